import type { Reply, SeenRequest } from "@/lib/ingest/connectors/testing/http-server";
import type { FakePull } from "./fake-pull";

export interface Quota {
  remaining: number;
  resetAt: Date;
}

/** One vendor's side of the test server. */
export interface FakeVendor {
  apiPath: string;
  project: string;
  /** Matches the path after `apiPath`, with groups `project`, `number` and `part`. */
  route: RegExp;
  defaultPageSize: number;
  /** Why the request is refused before it is routed, if it is. */
  refuse(request: SeenRequest, token: string): Reply | undefined;
  list(pulls: FakePull[], request: SeenRequest): unknown[];
  /** An array is paged. */
  part(pull: FakePull, part: string): unknown;
  quotaHeaders(quota: Quota): Record<string, string>;
  overQuota(quota: Quota): Reply;
  /** A limit on bursts, without its Retry-After. */
  tooFast: Reply;
  notFound: Reply;
}

export function epochSeconds(date: Date): string {
  return String(Math.ceil(date.getTime() / 1000));
}

/** Ties go to the higher number. */
export function sortPulls(pulls: FakePull[], timeOf: (pull: FakePull) => number, descending: boolean) {
  return pulls.toSorted((a, b) => (timeOf(a) - timeOf(b)) * (descending ? -1 : 1) || b.number - a.number);
}
