import { storable } from "@/lib/ingest/formats/decode";
import { db, type Prisma, toJson, transaction } from "@/lib/platform/db";
import { toAppError } from "@/lib/platform/failure";
import type { Repository } from "@/lib/platform/generated/client";
import { systemContext } from "@/lib/platform/request-context";
import { requireAllowed } from "@/lib/sources/location/location-policy";
import { readPulls } from "../forge/read-pulls";
import type { Cursor, Forge, PullRequest, ReadingEnd } from "../forge/types";
import { judgeChanges } from "../judge/judge-changes";
import { lockChanges } from "../repositories/find-repository";
import { queueWork, SLICE_MS } from "../repositories/queue-work";
import { secretOf } from "../repositories/reach-repository";

const asStorable = <Value>(value: Value): Value =>
  JSON.parse(
    JSON.stringify(value, (_, item: unknown) => (typeof item === "string" ? storable(item) : item)),
  ) as Value;

/** The row as long as it still has this token. What was read with one that has been replaced is dropped. */
const unchanged = ({ id, forgeToken }: Repository): Prisma.RepositoryWhereInput => ({ id, forgeToken });

function savePulls(repository: Repository, pulls: PullRequest[], cursor: Cursor): Promise<void> {
  const repositoryId = repository.id;
  return transaction(async (tx) => {
    await lockChanges(tx, repositoryId);
    const { count } = await tx.repository.updateMany({
      where: unchanged(repository),
      data: { pullsCursor: cursor },
    });
    if (count === 0) return;
    await tx.pull.deleteMany({ where: { repositoryId, number: { in: pulls.map(({ number }) => number) } } });
    await tx.pull.createMany({
      data: asStorable(pulls).map(({ commits, reviews, ...pull }) => ({
        ...pull,
        repositoryId,
        commits: toJson(commits),
        reviews: toJson(reviews),
      })),
      skipDuplicates: true,
    });
  });
}

async function readSlice(repository: Repository, signal: AbortSignal): Promise<ReadingEnd> {
  const { id: repositoryId, workspaceId, since } = repository;
  const forge = repository.forge as unknown as Forge;
  const deadline = Date.now() + SLICE_MS;
  return readPulls(forge, {
    token: secretOf(repository, "forgeToken") ?? "",
    privateHosts: await requireAllowed(db(), workspaceId, { location: forge.api }, repository.forgeTrusted),
    signal,
    since,
    cursor: repository.pullsCursor as Cursor | null,
    shouldYield: () => Date.now() > deadline,
    async known(numbers) {
      const where = { repositoryId, number: { in: numbers } };
      const stored = await db().pull.findMany({ where, select: { number: true, updatedAt: true } });
      return new Map(stored.map(({ number, updatedAt }) => [number, updatedAt]));
    },
    save: (pulls, cursor) => savePulls(repository, pulls, cursor),
  });
}

/** Reads pull requests for a while, and queues itself again until it has them all. */
export async function importPulls(id: string, signal: AbortSignal): Promise<void> {
  const repository = await db().repository.findUnique({ where: { id } });
  if (!repository?.forgeToken) return;
  const secondsUntil = (time: Date): number => (time.getTime() - Date.now()) / 1000;
  // A webhook or the schedule must not cut short a wait that the forge asked for.
  const wait = secondsUntil(repository.pullsResumeAt ?? new Date(0));
  if (wait > 0) return queueWork(db(), "import_pulls", id, wait);

  const data: Prisma.RepositoryUpdateManyMutationInput = { pullsError: null, pullsResumeAt: null };
  let again: number | null = null;
  try {
    const end = await readSlice(repository, signal);
    if (end.state === "complete") data.pullsUntil = end.until;
    else again = end.state === "throttled" ? secondsUntil(end.resumeAt) : 0;
    if (end.state === "throttled") data.pullsResumeAt = end.resumeAt;
  } catch (thrown) {
    signal.throwIfAborted();
    data.pullsError = storable(toAppError(thrown, systemContext().requestId).message);
  }
  // First, or until then the new ones would count as pushed without a pull request.
  await judgeChanges(id, signal);
  await transaction(async (tx) => {
    await tx.repository.updateMany({ where: unchanged(repository), data });
    if (again !== null) await queueWork(tx, "import_pulls", id, again);
    await queueWork(tx, "settle_changes", id);
  });
}
