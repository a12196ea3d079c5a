import type { PageChoice } from "./choose-page";
import type { ForgeApi, Page } from "./forge-api";
import type { PullRequest } from "./types";

/** A row of the forge's list, which on GitHub also holds pulls that were closed unmerged. */
export interface ListedPull {
  number: number;
  updatedAt: Date;
  mergedAt: Date | null;
  /** Fetches its commits and reviews. */
  read(mergedAt: Date): Promise<PullRequest>;
}

/** Lists pulls, the last updated first. It may leave out those updated before `floor`. */
export type ListPulls = (api: ForgeApi, page: PageChoice, floor: Date | null) => Promise<Page<ListedPull>>;
