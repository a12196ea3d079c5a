CREATE TABLE "PolicyRecord" (
    "revisionId" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "values" JSONB NOT NULL,
    "lines" JSONB NOT NULL,
    "faults" JSONB NOT NULL,

    CONSTRAINT "PolicyRecord_pkey" PRIMARY KEY ("revisionId")
);

CREATE TABLE "TermName" (
    "revisionId" TEXT NOT NULL,
    "name" TEXT NOT NULL,

    CONSTRAINT "TermName_pkey" PRIMARY KEY ("revisionId","name")
);

CREATE TABLE "PolicyException" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "statement" TEXT NOT NULL,
    "teamId" TEXT,
    "service" TEXT,
    "reason" TEXT NOT NULL,
    "requestedBy" TEXT NOT NULL,
    "grantedBy" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "endsAt" TIMESTAMPTZ(3) NOT NULL,
    "endedBy" TEXT,
    "endRecorded" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "PolicyException_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Attestation" (
    "workspaceId" TEXT NOT NULL,
    "assembly" TEXT NOT NULL,
    "teamId" TEXT NOT NULL,
    "version" TEXT NOT NULL,
    "askedBy" TEXT NOT NULL,
    "askedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "dueAt" TIMESTAMPTZ(3) NOT NULL,
    "stopped" BOOLEAN NOT NULL DEFAULT false,
    "confirmedBy" TEXT,
    "confirmedAt" TIMESTAMPTZ(3),
    "comment" TEXT,

    CONSTRAINT "Attestation_pkey" PRIMARY KEY ("workspaceId","assembly","teamId","version")
);

CREATE TABLE "BundleKey" (
    "id" TEXT NOT NULL,
    "publicKey" TEXT NOT NULL,
    "secret" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "BundleKey_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "PolicyRecord_type_idx" ON "PolicyRecord"("type");

CREATE INDEX "TermName_name_idx" ON "TermName"("name");

CREATE INDEX "PolicyException_workspaceId_endsAt_idx" ON "PolicyException"("workspaceId", "endsAt");

ALTER TABLE "PolicyRecord" ADD CONSTRAINT "PolicyRecord_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "TermName" ADD CONSTRAINT "TermName_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "PolicyRecord"("revisionId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "PolicyException" ADD CONSTRAINT "PolicyException_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "PolicyException" ADD CONSTRAINT "PolicyException_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Group"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Attestation" ADD CONSTRAINT "Attestation_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Attestation" ADD CONSTRAINT "Attestation_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Group"("id") ON DELETE CASCADE ON UPDATE CASCADE;

