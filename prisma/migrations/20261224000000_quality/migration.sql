-- AlterTable
ALTER TABLE "Channel" ADD COLUMN     "subject" TEXT,
ADD COLUMN     "topic" TEXT NOT NULL DEFAULT 'sources';

-- CreateTable
CREATE TABLE "Repository" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "slug" TEXT NOT NULL,
    "teamId" TEXT NOT NULL,
    "location" TEXT NOT NULL,
    "ref" TEXT,
    "since" TIMESTAMPTZ(3),
    "trusted" BOOLEAN NOT NULL,
    "credentials" TEXT,
    "forge" JSONB,
    "forgeToken" TEXT,
    "forgeTrusted" BOOLEAN NOT NULL DEFAULT false,
    "webhookSecret" TEXT,
    "serviceRules" JSONB NOT NULL DEFAULT '[]',
    "syncEveryHours" INTEGER NOT NULL DEFAULT 1,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "state" TEXT NOT NULL DEFAULT 'queued',
    "requestedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "startsOver" BOOLEAN NOT NULL DEFAULT false,
    "done" INTEGER NOT NULL DEFAULT 0,
    "total" INTEGER NOT NULL DEFAULT 0,
    "error" TEXT,
    "errorCode" TEXT,
    "head" TEXT,
    "readAt" TIMESTAMPTZ(3),
    "observedUntil" TIMESTAMPTZ(3),
    "untracedFrom" TIMESTAMPTZ(3),
    "untracedUntil" TIMESTAMPTZ(3),
    "reportsFrom" TIMESTAMPTZ(3),
    "rewrittenAt" TIMESTAMPTZ(3),
    "rewrittenByMerge" BOOLEAN NOT NULL DEFAULT false,
    "rewrittenLost" INTEGER NOT NULL DEFAULT 0,
    "notesHead" TEXT,
    "branch" TEXT,
    "unreadNotes" INTEGER NOT NULL DEFAULT 0,
    "codeowners" TEXT,
    "guides" JSONB NOT NULL DEFAULT '[]',
    "changeCount" INTEGER NOT NULL DEFAULT 0,
    "aiCount" INTEGER NOT NULL DEFAULT 0,
    "unsizedCount" INTEGER NOT NULL DEFAULT 0,
    "judgedWith" TEXT,
    "pullsCursor" JSONB,
    "pullsUntil" TIMESTAMPTZ(3),
    "pullsResumeAt" TIMESTAMPTZ(3),
    "pullsError" TEXT,

    CONSTRAINT "Repository_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Change" (
    "id" SERIAL NOT NULL,
    "repositoryId" TEXT NOT NULL,
    "sha" TEXT NOT NULL,
    "parent" TEXT,
    "position" INTEGER NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "title" TEXT NOT NULL,
    "number" INTEGER,
    "branch" TEXT,
    "size" INTEGER,
    "paths" TEXT[],
    "touchesTests" BOOLEAN,
    "isBoundary" BOOLEAN NOT NULL,
    "pullNumber" INTEGER,
    "endsPull" BOOLEAN NOT NULL DEFAULT false,
    "stale" BOOLEAN NOT NULL DEFAULT true,
    "role" TEXT,
    "trace" TEXT,
    "blamesSha" TEXT,
    "blamedLine" JSONB,

    CONSTRAINT "Change_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ChangeCommit" (
    "changeId" INTEGER NOT NULL,
    "sha" TEXT NOT NULL,
    "isMerge" BOOLEAN NOT NULL,
    "authorName" TEXT NOT NULL,
    "authorEmail" TEXT NOT NULL,
    "message" TEXT NOT NULL,
    "viaPull" BOOLEAN NOT NULL,

    CONSTRAINT "ChangeCommit_pkey" PRIMARY KEY ("changeId","sha")
);

-- CreateTable
CREATE TABLE "Revert" (
    "changeId" INTEGER NOT NULL,
    "targetId" INTEGER NOT NULL,
    "foundBy" TEXT NOT NULL,

    CONSTRAINT "Revert_pkey" PRIMARY KEY ("changeId","targetId")
);

-- CreateTable
CREATE TABLE "Verdict" (
    "changeId" INTEGER NOT NULL,
    "band" INTEGER NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "kin" BIGINT NOT NULL,
    "unlinkedRevert" BOOLEAN NOT NULL,
    "reverted" BOOLEAN NOT NULL,
    "reported" BOOLEAN NOT NULL,
    "defect" BOOLEAN,
    "touchesTests" BOOLEAN,
    "size" INTEGER,
    "mergeSeconds" INTEGER,
    "coverageDelta" DOUBLE PRECISION,
    "class" TEXT NOT NULL,
    "review" TEXT,
    "repositoryId" TEXT NOT NULL,
    "tools" TEXT[],
    "services" TEXT[],
    "teams" TEXT[],
    "coverageDeltas" JSONB,

    CONSTRAINT "Verdict_pkey" PRIMARY KEY ("changeId")
);

-- CreateTable
CREATE TABLE "Pull" (
    "repositoryId" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "url" TEXT NOT NULL,
    "branch" TEXT NOT NULL,
    "labels" TEXT[],
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "mergedAt" TIMESTAMPTZ(3) NOT NULL,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL,
    "sha" TEXT,
    "commits" JSONB NOT NULL,
    "reviews" JSONB NOT NULL,
    "linked" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "Pull_pkey" PRIMARY KEY ("repositoryId","number")
);

-- CreateTable
CREATE TABLE "CommitNote" (
    "repositoryId" TEXT NOT NULL,
    "sha" TEXT NOT NULL,
    "blob" TEXT NOT NULL,
    "agents" TEXT[],

    CONSTRAINT "CommitNote_pkey" PRIMARY KEY ("repositoryId","sha")
);

-- CreateTable
CREATE TABLE "ChangeReport" (
    "repositoryId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "commit" TEXT,
    "pull" INTEGER,
    "title" TEXT,
    "url" TEXT,
    "origin" TEXT,
    "at" TIMESTAMPTZ(3),
    "changeId" INTEGER,

    CONSTRAINT "ChangeReport_pkey" PRIMARY KEY ("repositoryId","key")
);

-- CreateTable
CREATE TABLE "Coverage" (
    "repositoryId" TEXT NOT NULL,
    "sha" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "reportPath" TEXT,
    "lines" BYTEA NOT NULL,
    "files" INTEGER NOT NULL,
    "located" INTEGER,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Coverage_pkey" PRIMARY KEY ("repositoryId","sha","name")
);

-- CreateTable
CREATE TABLE "Correction" (
    "workspaceId" TEXT NOT NULL,
    "sha" TEXT NOT NULL,
    "class" TEXT NOT NULL,
    "tools" TEXT[],
    "reason" TEXT NOT NULL,
    "byName" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Correction_pkey" PRIMARY KEY ("workspaceId","sha")
);

-- CreateTable
CREATE TABLE "QualityRules" (
    "workspaceId" TEXT NOT NULL,
    "rules" JSONB NOT NULL,

    CONSTRAINT "QualityRules_pkey" PRIMARY KEY ("workspaceId")
);

-- CreateIndex
CREATE UNIQUE INDEX "Repository_workspaceId_slug_key" ON "Repository"("workspaceId", "slug");

-- CreateIndex
CREATE INDEX "Change_repositoryId_stale_position_idx" ON "Change"("repositoryId", "stale", "position");

-- CreateIndex
CREATE INDEX "Change_repositoryId_trace_at_idx" ON "Change"("repositoryId", "trace", "at");

-- CreateIndex
CREATE INDEX "Change_repositoryId_number_idx" ON "Change"("repositoryId", "number");

-- CreateIndex
CREATE INDEX "Change_repositoryId_pullNumber_idx" ON "Change"("repositoryId", "pullNumber");

-- CreateIndex
CREATE INDEX "Change_repositoryId_title_idx" ON "Change"("repositoryId", "title");

-- CreateIndex
CREATE INDEX "Change_blamesSha_idx" ON "Change"("blamesSha");

-- CreateIndex
CREATE UNIQUE INDEX "Change_repositoryId_sha_key" ON "Change"("repositoryId", "sha");

-- CreateIndex
CREATE UNIQUE INDEX "Change_repositoryId_position_key" ON "Change"("repositoryId", "position");

-- CreateIndex
CREATE INDEX "ChangeCommit_sha_idx" ON "ChangeCommit"("sha");

-- CreateIndex
CREATE INDEX "Revert_targetId_idx" ON "Revert"("targetId");

-- CreateIndex
CREATE INDEX "Verdict_repositoryId_at_idx" ON "Verdict"("repositoryId", "at");

-- CreateIndex
CREATE INDEX "Pull_repositoryId_linked_idx" ON "Pull"("repositoryId", "linked");

-- CreateIndex
CREATE INDEX "ChangeReport_changeId_repositoryId_idx" ON "ChangeReport"("changeId", "repositoryId");

-- CreateIndex
CREATE INDEX "Coverage_repositoryId_located_idx" ON "Coverage"("repositoryId", "located");

-- AddForeignKey
ALTER TABLE "Repository" ADD CONSTRAINT "Repository_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Repository" ADD CONSTRAINT "Repository_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Group"("id") ON DELETE NO ACTION ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Change" ADD CONSTRAINT "Change_repositoryId_fkey" FOREIGN KEY ("repositoryId") REFERENCES "Repository"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ChangeCommit" ADD CONSTRAINT "ChangeCommit_changeId_fkey" FOREIGN KEY ("changeId") REFERENCES "Change"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Revert" ADD CONSTRAINT "Revert_changeId_fkey" FOREIGN KEY ("changeId") REFERENCES "Change"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Revert" ADD CONSTRAINT "Revert_targetId_fkey" FOREIGN KEY ("targetId") REFERENCES "Change"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Verdict" ADD CONSTRAINT "Verdict_changeId_fkey" FOREIGN KEY ("changeId") REFERENCES "Change"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Pull" ADD CONSTRAINT "Pull_repositoryId_fkey" FOREIGN KEY ("repositoryId") REFERENCES "Repository"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "CommitNote" ADD CONSTRAINT "CommitNote_repositoryId_fkey" FOREIGN KEY ("repositoryId") REFERENCES "Repository"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ChangeReport" ADD CONSTRAINT "ChangeReport_repositoryId_fkey" FOREIGN KEY ("repositoryId") REFERENCES "Repository"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ChangeReport" ADD CONSTRAINT "ChangeReport_changeId_fkey" FOREIGN KEY ("changeId") REFERENCES "Change"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Coverage" ADD CONSTRAINT "Coverage_repositoryId_fkey" FOREIGN KEY ("repositoryId") REFERENCES "Repository"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Correction" ADD CONSTRAINT "Correction_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "QualityRules" ADD CONSTRAINT "QualityRules_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

UPDATE "Channel" SET "topic" = 'audit' WHERE "teamId" IS NULL;
