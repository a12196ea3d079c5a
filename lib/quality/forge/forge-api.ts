import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { fieldError } from "@/lib/ingest/connectors/field-error";
import { displayUrl, isCutShort, isSuccess } from "@/lib/ingest/connectors/http/explain";
import {
  createHttpClient,
  type HttpClient,
  type HttpResponse,
} from "@/lib/ingest/connectors/http/http-client";
import { retryDelay } from "@/lib/ingest/connectors/http/retry-delay";
import { isAppError, type AppError } from "@/lib/platform/errors";
import { maxPageSize, type PageChoice } from "./choose-page";
import { dialects, type Dialect } from "./dialects";
import { explainRefusal } from "./explain-refusal";
import { quotaResetsAt, Throttled, throttleOf } from "./rate-limit";
import type { Forge, PullReading } from "./types";

export interface Page<T> {
  items: T[];
  hasNext: boolean;
  /** A time, by both our clock and the forge's, that the page is no older than. */
  asOf: Date;
}

/** One resource of the project. */
export interface Resource<T> {
  /** After the project's own path. */
  path: string;
  query?: Record<string, string>;
  /** Of the answer, or of each item of a list. */
  schema: z.ZodType<T>;
  /** Statuses that mean that the list is empty. */
  emptyOn?: number[];
}

export const timestamp = z.iso.datetime({ offset: true }).transform((text) => new Date(text));
/** It becomes a link in the console. */
export const webUrl = z.url({ protocol: /^https?$/ });

const maxPagesOfOnePull = 100;
const retries = 3;
const passingFailures = new Set([500, 502, 503, 504]);

/** JSON calls about one project, one at a time, as GitHub asks. A rate limit throws `Throttled`. */
export class ForgeApi {
  private readonly client: HttpClient;
  private readonly dialect: Dialect;
  private readonly what: string;
  private quotaResetsAt: Date | null = null;

  constructor(
    private readonly forge: Forge,
    { token, privateHosts, signal }: Pick<PullReading, "token" | "privateHosts" | "signal">,
  ) {
    this.client = createHttpClient({
      privateHosts,
      signal,
      credentials: { token },
      credentialOrigin: forge.api,
    });
    this.dialect = dialects[forge.kind];
    this.what = `the ${this.dialect.pullNoun}s of ${forge.project}`;
  }

  async get<T>({ path, query, schema }: Resource<T>): Promise<T> {
    return this.parse(await this.request(path, query), schema);
  }

  async page<T>(
    { path, query, schema, emptyOn }: Resource<T>,
    { size, number }: PageChoice,
  ): Promise<Page<T>> {
    const askedAt = Date.now();
    const response = await this.request(path, { ...query, per_page: `${size}`, page: `${number}` });
    const items = emptyOn?.includes(response.status) ? [] : this.parse(response, z.array(schema));
    // The header is cut to the second.
    const answeredBy = Date.parse(response.headers.date ?? "") + 1000;
    return {
      items,
      hasNext: items.length > 0 && this.hasPageAfter(number, response),
      asOf: new Date(answeredBy < askedAt ? answeredBy : askedAt),
    };
  }

  async list<T>(resource: Resource<T>): Promise<T[]> {
    const all: T[] = [];
    for (let number = 1; number <= maxPagesOfOnePull; number++) {
      const { items, hasNext } = await this.page(resource, { size: maxPageSize, number });
      all.push(...items);
      if (!hasNext) break;
    }
    return all;
  }

  close(): Promise<void> {
    return this.client.close();
  }

  private async request(path: string, query?: Record<string, string>): Promise<HttpResponse> {
    const url = new URL(this.forge.api + this.dialect.projectPath(this.forge.project) + path);
    url.search = new URLSearchParams(query).toString();
    for (let attempt = 0; ; attempt++) {
      const isLast = attempt === retries;
      try {
        const response = await this.send(url);
        if (isLast || !passingFailures.has(response.status)) return response;
      } catch (error) {
        if (isLast || !isAppError(error) || !isCutShort(error.cause)) throw error;
      }
      await sleep(retryDelay(attempt, undefined, Date.now()));
    }
  }

  private async send(url: URL): Promise<HttpResponse> {
    if (this.quotaResetsAt && this.quotaResetsAt > new Date()) throw new Throttled(this.quotaResetsAt);
    // The client's own retries would sleep through a rate limit.
    const response = await this.client.request(url, { headers: this.dialect.headers, retries: 0 });
    // A renamed project redirects within the origin. Any other origin was asked without the token.
    if (new URL(response.url).origin !== url.origin) {
      throw this.invalid(`the API redirects to ${new URL(response.url).origin}`);
    }
    const throttle = throttleOf(response, this.dialect);
    if (throttle) throw throttle;
    this.quotaResetsAt = quotaResetsAt(response, this.dialect);
    return response;
  }

  private parse<T>(response: HttpResponse, schema: z.ZodType<T>): T {
    if (!isSuccess(response)) throw explainRefusal(response, this.dialect, this.what);
    const answer = `the answer from ${displayUrl(response.url)}`;
    let json: unknown;
    try {
      json = JSON.parse(response.body.toString());
    } catch {
      throw this.invalid(`${answer} is not JSON`);
    }
    const parsed = schema.safeParse(json);
    if (parsed.success) return parsed.data;
    const field = parsed.error.issues[0]?.path.findLast((key) => typeof key === "string");
    throw this.invalid(`${answer} is not shaped as ${this.dialect.name}'s are${field ? ` (${field})` : ""}`);
  }

  /** The link is never followed: behind a proxy it names another origin, which must not get the token. */
  private hasPageAfter(page: number, { headers }: HttpResponse): boolean {
    const next = /<([^>]*)>\s*;\s*rel="?next\b/.exec(headers.link ?? "")?.[1];
    if (next === undefined) return false;
    const nextPage = /[?&]page=(\d+)/.exec(next)?.[1];
    if (Number(nextPage) <= page) throw this.invalid("its paging goes in a circle");
    return true;
  }

  private invalid(cause: string): AppError {
    const message = `Could not read ${this.what}: ${cause}. Check the API's address, and any proxy in front of it.`;
    return fieldError("location_invalid", "location", message);
  }
}
