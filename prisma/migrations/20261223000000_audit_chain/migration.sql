ALTER TABLE "Channel" ADD COLUMN     "format" TEXT,
ADD COLUMN     "postedSeq" BIGINT,
ALTER COLUMN "teamId" DROP NOT NULL;

ALTER TABLE "Event" ADD COLUMN     "endpoint" TEXT,
ADD COLUMN     "repeats" INTEGER NOT NULL DEFAULT 1,
ADD COLUMN     "run" TEXT,
ADD COLUMN     "salt" TEXT,
ADD COLUMN     "stamp" TEXT;

CREATE TABLE "Answer" (
    "eventId" BIGINT NOT NULL,
    "body" BYTEA NOT NULL,

    CONSTRAINT "Answer_pkey" PRIMARY KEY ("eventId")
);

CREATE TABLE "Flood" (
    "key" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "sample" TEXT NOT NULL,
    "count" INTEGER NOT NULL,
    "firstAt" TIMESTAMPTZ(3) NOT NULL,
    "lastAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Flood_pkey" PRIMARY KEY ("key")
);

CREATE TABLE "Handshake" (
    "key" TEXT NOT NULL,
    "client" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Handshake_pkey" PRIMARY KEY ("key")
);

CREATE TABLE "Chain" (
    "workspaceId" TEXT NOT NULL,
    "retentionDays" INTEGER,
    "base" JSONB,
    "verification" JSONB,
    "askedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Chain_pkey" PRIMARY KEY ("workspaceId")
);

CREATE TABLE "UnsealedEvent" (
    "workspaceId" TEXT NOT NULL,
    "eventId" BIGINT NOT NULL,

    CONSTRAINT "UnsealedEvent_pkey" PRIMARY KEY ("workspaceId","eventId")
);

CREATE TABLE "EventLink" (
    "workspaceId" TEXT NOT NULL,
    "seq" BIGINT NOT NULL,
    "eventId" BIGINT NOT NULL,
    "origin" TEXT NOT NULL,
    "digest" BYTEA NOT NULL,
    "prev" BYTEA NOT NULL,
    "hash" BYTEA NOT NULL,
    "checkpoint" JSONB,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "team" TEXT,
    "runId" TEXT,
    "sources" TEXT[],
    "terms" BIGINT[],

    CONSTRAINT "EventLink_pkey" PRIMARY KEY ("workspaceId","seq")
);

CREATE TABLE "LinkBlock" (
    "workspaceId" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "firstAt" TIMESTAMPTZ(3) NOT NULL,
    "lastAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "LinkBlock_pkey" PRIMARY KEY ("workspaceId","number")
);

CREATE TABLE "Tally" (
    "workspaceId" TEXT NOT NULL,
    "dimension" TEXT NOT NULL,
    "grain" INTEGER NOT NULL,
    "start" INTEGER NOT NULL,
    "value" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "surface" TEXT NOT NULL,
    "result" TEXT NOT NULL,
    "events" INTEGER NOT NULL,
    "calls" BIGINT NOT NULL,
    "tokens" BIGINT NOT NULL,
    "peak" INTEGER NOT NULL,
    "latencies" JSONB NOT NULL,

    CONSTRAINT "Tally_pkey" PRIMARY KEY ("workspaceId","dimension","grain","start","value","kind","surface","result")
);

CREATE TABLE "Actor" (
    "workspaceId" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "lastActiveAt" TIMESTAMPTZ(3),

    CONSTRAINT "Actor_pkey" PRIMARY KEY ("workspaceId","id")
);

CREATE TABLE "Run" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "actorId" TEXT NOT NULL,
    "actorName" TEXT NOT NULL,
    "client" TEXT,
    "name" TEXT,
    "firstAt" TIMESTAMPTZ(3) NOT NULL,
    "lastAt" TIMESTAMPTZ(3) NOT NULL,
    "calls" INTEGER NOT NULL,
    "refused" INTEGER NOT NULL,
    "tokens" BIGINT NOT NULL,

    CONSTRAINT "Run_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Signal" (
    "workspaceId" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "day" DATE NOT NULL,
    "key" TEXT NOT NULL,
    "facts" JSONB NOT NULL,
    "count" INTEGER NOT NULL,

    CONSTRAINT "Signal_pkey" PRIMARY KEY ("workspaceId","kind","day","key")
);

CREATE TABLE "FindingMark" (
    "workspaceId" TEXT NOT NULL,
    "findingId" TEXT NOT NULL,
    "mark" TEXT NOT NULL,
    "reason" TEXT NOT NULL,
    "markedBy" TEXT NOT NULL,
    "markedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "FindingMark_pkey" PRIMARY KEY ("workspaceId","findingId")
);

CREATE TABLE "AccessHistory" (
    "id" BIGSERIAL NOT NULL,
    "tableName" TEXT NOT NULL,
    "rowKey" TEXT NOT NULL,
    "row" JSONB NOT NULL,
    "since" TIMESTAMPTZ(3) NOT NULL,
    "until" TIMESTAMPTZ(3),

    CONSTRAINT "AccessHistory_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "EventLink_eventId_key" ON "EventLink"("eventId");

CREATE INDEX "EventLink_terms_idx" ON "EventLink" USING GIN ("terms");

CREATE INDEX "Run_workspaceId_lastAt_idx" ON "Run"("workspaceId", "lastAt");

CREATE INDEX "Run_actorId_lastAt_idx" ON "Run"("actorId", "lastAt");

CREATE INDEX "AccessHistory_tableName_rowKey_idx" ON "AccessHistory"("tableName", "rowKey");

ALTER TABLE "Answer" ADD CONSTRAINT "Answer_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Flood" ADD CONSTRAINT "Flood_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Chain" ADD CONSTRAINT "Chain_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "EventLink" ADD CONSTRAINT "EventLink_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "LinkBlock" ADD CONSTRAINT "LinkBlock_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Tally" ADD CONSTRAINT "Tally_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Actor" ADD CONSTRAINT "Actor_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Run" ADD CONSTRAINT "Run_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Signal" ADD CONSTRAINT "Signal_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "FindingMark" ADD CONSTRAINT "FindingMark_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Earlier events join the chain first, in the order of their ids.
UPDATE "Event" SET "salt" = replace(gen_random_uuid()::text, '-', '');
INSERT INTO "UnsealedEvent" SELECT "workspaceId", "id" FROM "Event";

ALTER TABLE "UnsealedEvent" SET (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 1000);
ALTER TABLE "Tally" SET (fillfactor = 85);

-- Against mistakes. Whoever owns the tables can get round it, which is what the chain is for.
CREATE FUNCTION refuse_rewrite() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP <> 'TRUNCATE' AND current_setting('colophon.upkeep', true) = 'on' THEN
        RETURN coalesce(NEW, OLD);
    END IF;
    IF TG_OP = 'DELETE' THEN
        IF NOT EXISTS (SELECT FROM "Workspace" WHERE "id" = OLD."workspaceId") THEN RETURN OLD; END IF;
    END IF;
    RAISE EXCEPTION 'The audit trail is append-only: % on "%" is refused.', TG_OP, TG_TABLE_NAME;
END $$;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE ON "Event" FOR EACH ROW EXECUTE FUNCTION refuse_rewrite();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE ON "EventLink" FOR EACH ROW EXECUTE FUNCTION refuse_rewrite();
CREATE TRIGGER no_truncate BEFORE TRUNCATE ON "Event" EXECUTE FUNCTION refuse_rewrite();
CREATE TRIGGER no_truncate BEFORE TRUNCATE ON "EventLink" EXECUTE FUNCTION refuse_rewrite();

-- A block's number above 40 bits of each term's hash. No look-up in the index then reads more than a block.
CREATE FUNCTION link_terms(workspace text, block bigint, terms text[]) RETURNS bigint[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT array_agg((block << 40) | (hashtextextended(workspace || term, 0) & 1099511627775)) FROM unnest(terms) AS term
$$;

CREATE FUNCTION kept_columns(whole jsonb, names text) RETURNS jsonb LANGUAGE sql IMMUTABLE AS $$
    SELECT jsonb_object_agg(name, whole -> name) FROM unnest(string_to_array(names, ' ')) AS name
$$;

-- Its arguments: the columns of the row's key, and all the columns to keep.
CREATE FUNCTION keep_access_history() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    moment timestamptz := date_trunc('milliseconds', clock_timestamp());
    was jsonb := CASE WHEN TG_OP <> 'INSERT' THEN kept_columns(to_jsonb(OLD), TG_ARGV[1]) END;
    becomes jsonb := CASE WHEN TG_OP <> 'DELETE' THEN kept_columns(to_jsonb(NEW), TG_ARGV[1]) END;
BEGIN
    IF was = becomes THEN RETURN NULL; END IF;
    IF was IS NOT NULL THEN
        UPDATE "AccessHistory" SET "until" = moment
        WHERE "tableName" = TG_TABLE_NAME AND "rowKey" = kept_columns(was, TG_ARGV[0])::text AND "until" IS NULL;
    END IF;
    IF becomes IS NOT NULL THEN
        INSERT INTO "AccessHistory" ("tableName", "rowKey", "row", "since")
        VALUES (TG_TABLE_NAME, kept_columns(becomes, TG_ARGV[0])::text, becomes, moment);
    END IF;
    RETURN NULL;
END $$;

DO $$
DECLARE
    kept record;
BEGIN
    FOR kept IN SELECT * FROM (VALUES
        ('ApiKey', 'id', 'id workspaceId name scopes groupIds ownerId reach addresses expiresAt awaitsApproval isOperator rateLimit revokedAt'),
        ('Grant', 'id', 'id workspaceId userId keyId groupId labelId sourceId value endsAt'),
        ('Membership', 'workspaceId userId', 'workspaceId userId role providerRoles endsAt'),
        ('GroupMember', 'groupId userId', 'groupId userId'),
        ('Group', 'id', 'id workspaceId name'),
        ('User', 'id', 'id name isOperator'),
        ('Label', 'id', 'id workspaceId everyone'),
        ('_clearance', 'A B', 'A B'),
        ('Source', 'id', 'id workspaceId slug labelId readerIds'),
        ('SourceVersion', 'id', 'id sourceId name liveRelease'),
        ('PathRule', 'id', 'id sourceId path labelId readerIds'),
        ('Workspace', 'id', 'id slug planSlug parentId'),
        ('Plan', 'slug', 'slug name agentAccess callsPerMinute')
    ) AS tables (name, key, columns) LOOP
        EXECUTE format(
            'CREATE TRIGGER keep_history AFTER INSERT OR UPDATE OR DELETE ON %I FOR EACH ROW EXECUTE FUNCTION keep_access_history(%L, %L)',
            kept.name, kept.key, kept.columns);
        EXECUTE format(
            'INSERT INTO "AccessHistory" ("tableName", "rowKey", "row", "since") SELECT %L, kept_columns(to_jsonb(t), %L)::text, kept_columns(to_jsonb(t), %L), now() FROM %I t',
            kept.name, kept.key, kept.columns, kept.name);
    END LOOP;
END $$;

-- Which release was live is known from the start. Who could read it is known only from here on.
INSERT INTO "AccessHistory" ("tableName", "rowKey", "row", "since") VALUES ('', 'start', '{}', now());

UPDATE "AccessHistory" h SET "since" = s."createdAt" FROM "Source" s WHERE h."tableName" = 'Source' AND h."row" ->> 'id' = s."id";

INSERT INTO "AccessHistory" ("tableName", "rowKey", "row", "since", "until")
SELECT h."tableName", h."rowKey", h."row" || jsonb_build_object('liveRelease', r."number"), r."publishedAt",
    lead(r."publishedAt", 1, h."since") OVER (PARTITION BY p."versionId" ORDER BY r."number")
FROM "Release" r JOIN "Proposal" p ON p."id" = r."proposalId"
JOIN "AccessHistory" h ON h."tableName" = 'SourceVersion' AND h."row" ->> 'id' = p."versionId";
