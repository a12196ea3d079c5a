import { choosePage, startOf } from "./choose-page";
import { ForgeApi } from "./forge-api";
import { listGitHubPulls } from "./github";
import { listGitLabPulls } from "./gitlab";
import { advance, floorOf, joinsOn, placeOf, type Place } from "./place";
import { backOff, Throttled } from "./rate-limit";
import type { Forge, PullReading, PullRequest, ReadingEnd } from "./types";
import type { ListedPull, ListPulls } from "./vendor";

type MergedPull = ListedPull & { mergedAt: Date };

/** What has been read and not yet saved. */
interface Progress {
  place: Place;
  pulls: PullRequest[];
}

const listers: Record<Forge["kind"], ListPulls> = { github: listGitHubPulls, gitlab: listGitLabPulls };

/**
 * Saves the merged pulls that are new or updated since the cursor, newest first, a page at a time.
 * It yields only after reading a pull or a page, so even the shortest readings get to the end.
 */
export async function readPulls(forge: Forge, reading: PullReading): Promise<ReadingEnd> {
  const api = new ForgeApi(forge, reading);
  let place = placeOf(reading.cursor, reading.since);
  try {
    do {
      const progress: Progress = { place, pulls: [] };
      const end = await readPage(api, listers[forge.kind], reading, progress).catch((error: unknown) =>
        endEarly(error, reading, progress),
      );
      await reading.save(progress.pulls, progress.place);
      if (end) return end;
      place = progress.place;
    } while (!reading.shouldYield());
    return { state: "yielded" };
  } finally {
    await api.close();
  }
}

/** Null if there is more to read. The place stays on a page that is read in part; `known` skips that part. */
async function readPage(
  api: ForgeApi,
  listPulls: ListPulls,
  reading: PullReading,
  progress: Progress,
): Promise<ReadingEnd | null> {
  const { place, pulls } = progress;
  const floor = floorOf(place);
  const choice = choosePage(place.offset, place.pageSize);
  const page = await listPulls(api, choice, floor);
  if (!joinsOn(place, choice, page.items)) {
    progress.place = { ...place, offset: startOf(choice) };
    return null;
  }

  for (const pull of await unread(page.items, floor, reading)) {
    if (pulls.length > 0 && reading.shouldYield()) return { state: "yielded" };
    pulls.push(await pull.read(pull.mergedAt));
    progress.place = { ...place, refusals: 0 };
  }

  const { next, isComplete } = advance(place, choice, page);
  progress.place = next;
  return isComplete ? { state: "complete", until: page.asOf } : null;
}

async function unread(listed: ListedPull[], floor: Date | null, reading: PullReading): Promise<MergedPull[]> {
  const wanted = listed.filter(
    (pull): pull is MergedPull =>
      pull.mergedAt !== null &&
      (reading.since === null || pull.mergedAt >= reading.since) &&
      (floor === null || pull.updatedAt >= floor),
  );
  if (wanted.length === 0) return [];
  const known = await reading.known(wanted.map((pull) => pull.number));
  return wanted.filter(({ number, updatedAt }) => known.get(number)?.getTime() !== updatedAt.getTime());
}

async function endEarly(error: unknown, reading: PullReading, progress: Progress): Promise<ReadingEnd> {
  const { place, pulls } = progress;
  if (error instanceof Throttled) {
    progress.place = { ...place, refusals: place.refusals + 1 };
    return { state: "throttled", resumeAt: error.resumeAt ?? backOff(place.refusals) };
  }
  // They cost quota, so they are kept.
  if (pulls.length > 0 && !reading.signal?.aborted) await reading.save(pulls, place);
  throw error;
}
