CREATE TYPE "EvalKind" AS ENUM ('retrieval', 'answers');

ALTER TABLE "Label" ADD COLUMN     "allowedOut" BOOLEAN NOT NULL DEFAULT false;

CREATE TABLE "RevisionTraits" (
    "revisionId" TEXT NOT NULL,
    "hasExample" BOOLEAN NOT NULL,
    "hasCheck" BOOLEAN NOT NULL,
    "brokenExamples" INTEGER NOT NULL,
    "lostHeadings" BOOLEAN NOT NULL,

    CONSTRAINT "RevisionTraits_pkey" PRIMARY KEY ("revisionId")
);

CREATE TABLE "VectorSpace" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "model" TEXT NOT NULL,
    "table" TEXT,
    "dimensions" INTEGER,
    "noise" DOUBLE PRECISION,
    "trainedRows" INTEGER NOT NULL DEFAULT 0,
    "completeAt" TIMESTAMPTZ(3),
    "error" TEXT,

    CONSTRAINT "VectorSpace_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "EmbeddedRevision" (
    "spaceId" TEXT NOT NULL,
    "revisionId" TEXT NOT NULL,

    CONSTRAINT "EmbeddedRevision_pkey" PRIMARY KEY ("spaceId","revisionId")
);

CREATE TABLE "Embedding" (
    "workspaceId" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "vector" BYTEA NOT NULL,
    "revisionId" TEXT NOT NULL,
    "usedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Embedding_pkey" PRIMARY KEY ("workspaceId","hash")
);

CREATE TABLE "EvalSuite" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "everyHours" INTEGER NOT NULL,
    "gate" BOOLEAN NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "EvalSuite_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "EvalCase" (
    "suiteId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "ordinal" INTEGER NOT NULL,
    "spec" JSONB NOT NULL,
    "groupIds" TEXT[],
    "authorId" TEXT NOT NULL,
    "guesses" TEXT[],

    CONSTRAINT "EvalCase_pkey" PRIMARY KEY ("suiteId","name")
);

CREATE TABLE "EvalRun" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "suite" TEXT NOT NULL,
    "kind" "EvalKind" NOT NULL,
    "proposalId" TEXT,
    "embeddings" TEXT,
    "model" TEXT,
    "prompt" TEXT,
    "saved" BOOLEAN NOT NULL,
    "starterType" TEXT NOT NULL,
    "starterId" TEXT NOT NULL,
    "starterName" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "finishedAt" TIMESTAMPTZ(3),

    CONSTRAINT "EvalRun_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "EvalResult" (
    "runId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "ordinal" INTEGER NOT NULL,
    "spec" JSONB NOT NULL,
    "groupIds" TEXT[],
    "authorId" TEXT NOT NULL,
    "guesses" TEXT[],
    "retrieved" JSONB NOT NULL,
    "before" JSONB,
    "calls" JSONB NOT NULL DEFAULT '[]',
    "answer" JSONB,
    "trialHash" TEXT,
    "trialEndsAt" TIMESTAMPTZ(3),

    CONSTRAINT "EvalResult_pkey" PRIMARY KEY ("runId","name")
);

CREATE UNIQUE INDEX "VectorSpace_workspaceId_model_key" ON "VectorSpace"("workspaceId", "model");

CREATE INDEX "EmbeddedRevision_revisionId_idx" ON "EmbeddedRevision"("revisionId");

CREATE INDEX "Embedding_revisionId_idx" ON "Embedding"("revisionId");

CREATE UNIQUE INDEX "EvalSuite_workspaceId_name_key" ON "EvalSuite"("workspaceId", "name");

CREATE INDEX "EvalRun_workspaceId_suite_createdAt_idx" ON "EvalRun"("workspaceId", "suite", "createdAt");

CREATE INDEX "EvalRun_proposalId_idx" ON "EvalRun"("proposalId");

CREATE UNIQUE INDEX "EvalResult_trialHash_key" ON "EvalResult"("trialHash");

ALTER TABLE "RevisionTraits" ADD CONSTRAINT "RevisionTraits_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "VectorSpace" ADD CONSTRAINT "VectorSpace_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "EmbeddedRevision" ADD CONSTRAINT "EmbeddedRevision_spaceId_fkey" FOREIGN KEY ("spaceId") REFERENCES "VectorSpace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "EmbeddedRevision" ADD CONSTRAINT "EmbeddedRevision_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Embedding" ADD CONSTRAINT "Embedding_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Embedding" ADD CONSTRAINT "Embedding_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "EvalSuite" ADD CONSTRAINT "EvalSuite_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "EvalCase" ADD CONSTRAINT "EvalCase_suiteId_fkey" FOREIGN KEY ("suiteId") REFERENCES "EvalSuite"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "EvalRun" ADD CONSTRAINT "EvalRun_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "EvalRun" ADD CONSTRAINT "EvalRun_proposalId_fkey" FOREIGN KEY ("proposalId") REFERENCES "Proposal"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "EvalResult" ADD CONSTRAINT "EvalResult_runId_fkey" FOREIGN KEY ("runId") REFERENCES "EvalRun"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- As in a new workspace, only what is public may go to an embeddings endpoint.
UPDATE "Label" SET "allowedOut" = true WHERE name = 'public' AND everyone;
