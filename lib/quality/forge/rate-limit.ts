import type { HttpResponse, ResponseHead } from "@/lib/ingest/connectors/http/http-client";
import type { Dialect } from "./dialects";

const minute = 60_000;
const longestBackOff = 60 * minute;
/** Keeps a garbled header from ending all reading. */
const longestPause = 24 * 60 * minute;

export class Throttled extends Error {
  /** `resumeAt` is null where the forge does not say. */
  constructor(readonly resumeAt: Date | null) {
    super("The forge's rate limit is reached.");
  }
}

/** Null unless the answer is a refusal that waiting cures. */
export function throttleOf(response: HttpResponse, dialect: Dialect): Throttled | null {
  const resumeAt = retryAfter(response) ?? quotaResetsAt(response, dialect);
  if (response.status === 429) return new Throttled(resumeAt);
  if (response.status === 503 && retryAfter(response)) return new Throttled(resumeAt);
  if (response.status !== 403) return null;
  // GitHub's secondary limit can come with no header at all.
  const isLimit = resumeAt !== null || /rate limit|abuse detection/i.test(response.body.toString());
  return isLimit ? new Throttled(resumeAt) : null;
}

/** Null while there are requests left. */
export function quotaResetsAt({ headers }: ResponseHead, { limitHeaderPrefix }: Dialect): Date | null {
  if (headers[`${limitHeaderPrefix}remaining`] !== "0") return null;
  return inFuture(Number(headers[`${limitHeaderPrefix}reset`]) * 1000);
}

/** A minute, doubled for each earlier refusal in a row, as GitHub asks. */
export function backOff(refusals: number): Date {
  return new Date(Date.now() + Math.min(minute * 2 ** refusals, longestBackOff));
}

function retryAfter({ headers }: ResponseHead): Date | null {
  const text = headers["retry-after"]?.trim() ?? "";
  return inFuture(/^\d+$/.test(text) ? Date.now() + Number(text) * 1000 : Date.parse(text));
}

function inFuture(time: number): Date | null {
  const now = Date.now();
  return time > now ? new Date(Math.min(time, now + longestPause)) : null;
}
