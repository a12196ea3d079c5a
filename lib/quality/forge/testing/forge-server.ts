import { randomUUID } from "node:crypto";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Reply, SeenRequest } from "@/lib/ingest/connectors/testing/http-server";
import type { Forge } from "../types";
import { fakeGitHub } from "./fake-github";
import { fakeGitLab } from "./fake-gitlab";
import { fillPull, type PullSketch } from "./fake-pull";
import type { FakeVendor, Quota } from "./fake-vendor";

export type { PullSketch, ReviewSketch } from "./fake-pull";

export interface ForgeRequest extends SeenRequest {
  /** GitLab's approvals are `reviews` too. */
  asks: "list" | "commits" | "reviews" | "other";
}

/** Serves one private project on 127.0.0.1, as GitHub Enterprise Server or GitLab does. */
export async function startForge(kind: Forge["kind"], pulls: PullSketch[] = []): Promise<ForgeServer> {
  const server = new ForgeServer(kind, pulls);
  await server.listen();
  return server;
}

export class ForgeServer {
  readonly token = randomUUID();
  readonly privateHosts = ["127.0.0.1"];
  readonly requests: ForgeRequest[] = [];
  /** Lower it to page with few pulls. */
  maxPageSize = 100;
  /** The origin in Link headers, where it is not the server's own. */
  linkOrigin?: string;
  /** Runs before each request is answered. It may change pulls, answer instead, or drop the connection. */
  intercept?: (request: ForgeRequest) => Reply | "hang up" | undefined;

  private readonly vendor: FakeVendor;
  private readonly pulls: Map<number, PullSketch>;
  private readonly queued: Reply[] = [];
  private readonly server = createServer((incoming, response) => this.serve(incoming, response));
  private quota: Quota | null = null;
  private origin = "";

  constructor(
    private readonly kind: Forge["kind"],
    pulls: PullSketch[],
  ) {
    this.vendor = kind === "github" ? fakeGitHub : fakeGitLab;
    this.pulls = new Map(pulls.map((pull) => [pull.number, pull]));
  }

  get forge(): Forge {
    return { kind: this.kind, api: this.origin + this.vendor.apiPath, project: this.vendor.project };
  }

  /** Adds a pull, or changes the given fields of one. It counts as updated now, unless `updatedAt` is given. */
  put(sketch: PullSketch): void {
    const old = this.pulls.get(sketch.number);
    // GitHub's times are whole seconds, so a quicker update would not show.
    const updatedAt = new Date(Math.max(Date.now(), old ? fillPull(old).updatedAt.getTime() + 1000 : 0));
    this.pulls.set(sketch.number, { ...old, updatedAt, ...sketch });
  }

  remove(number: number): void {
    this.pulls.delete(number);
  }

  /** The primary limit: allows so many more requests until `resetAt`. `limit(null)` lifts it. */
  limit(remaining: number | null, resetAt = new Date(Date.now() + 3_600_000)): void {
    this.quota = remaining === null ? null : { remaining, resetAt };
  }

  /** The secondary limit: refuses the next request, with a Retry-After if one is given. */
  throttleNext(retryAfterSeconds?: number): void {
    const headers = retryAfterSeconds === undefined ? undefined : { "retry-after": `${retryAfterSeconds}` };
    this.queued.push({ ...this.vendor.tooFast, headers });
  }

  /** Answers the next requests with these statuses, one each. */
  failNext(...statuses: number[]): void {
    this.queued.push(...statuses.map((status) => ({ status, json: { message: "Failed" } })));
  }

  /** The requests since the last call, by what they asked for. */
  takeCounts(): Record<"list" | "commits" | "reviews", number> {
    const requests = this.requests.splice(0);
    const count = (asks: string) => requests.filter((request) => request.asks === asks).length;
    return { list: count("list"), commits: count("commits"), reviews: count("reviews") };
  }

  async listen(): Promise<void> {
    await new Promise<void>((resolve) => this.server.listen(0, "127.0.0.1", resolve));
    this.origin = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.server.close(resolve));
    this.server.closeAllConnections();
    await closed;
  }

  private serve(
    { method = "GET", url: path = "/", headers }: IncomingMessage,
    response: ServerResponse,
  ): void {
    const url = new URL(path, this.origin);
    const request = { method, path, url, headers, body: "", asks: this.subjectOf(url) };
    this.requests.push(request);
    const reply = this.intercept?.(request) ?? this.queued.shift() ?? this.answerWithinQuota(request);
    if (reply === "hang up") return void response.destroy();
    const { status = 200, json, body } = reply;
    response.writeHead(status, {
      "content-type": body ? "text/plain" : "application/json",
      ...reply.headers,
    });
    response.end(body ?? JSON.stringify(json));
  }

  private answerWithinQuota(request: SeenRequest): Reply {
    const { quota, vendor } = this;
    if (!quota || quota.resetAt <= new Date()) return this.answer(request);
    const reply = quota.remaining === 0 ? vendor.overQuota(quota) : this.answer(request);
    quota.remaining = Math.max(quota.remaining - 1, 0);
    return { ...reply, headers: { ...vendor.quotaHeaders(quota), ...reply.headers } };
  }

  private answer(request: SeenRequest): Reply {
    const { vendor } = this;
    const refusal = vendor.refuse(request, this.token);
    if (refusal) return refusal;
    const { project = "", number, part } = this.routeOf(request.url) ?? {};
    if (decodeURIComponent(project) !== vendor.project) return vendor.notFound;
    if (!part) return this.paged(vendor.list([...this.pulls.values()].map(fillPull), request), request.url);
    const pull = this.pulls.get(Number(number));
    if (!pull) return vendor.notFound;
    const json = vendor.part(fillPull(pull), part);
    return Array.isArray(json) ? this.paged(json, request.url) : { json };
  }

  private paged(items: unknown[], { pathname, searchParams }: URL): Reply {
    const size = Math.min(
      Number(searchParams.get("per_page") ?? this.vendor.defaultPageSize),
      this.maxPageSize,
    );
    const page = Number(searchParams.get("page") ?? 1);
    const last = Math.max(Math.ceil(items.length / size), 1);
    const pages = {
      ...(page > 1 && { prev: page - 1, first: 1 }),
      ...(page < last && { next: page + 1, last }),
    };
    const links = Object.entries(pages).map(([rel, number]) => {
      const query = new URLSearchParams({ ...Object.fromEntries(searchParams), page: `${number}` });
      return `<${this.linkOrigin ?? this.origin}${pathname}?${query}>; rel="${rel}"`;
    });
    const headers = links.length > 0 ? { link: links.join(", ") } : undefined;
    return { json: items.slice((page - 1) * size, page * size), headers };
  }

  private routeOf({ pathname }: URL): Record<string, string | undefined> | undefined {
    const { apiPath, route } = this.vendor;
    return pathname.startsWith(apiPath) ? route.exec(pathname.slice(apiPath.length))?.groups : undefined;
  }

  private subjectOf(url: URL): ForgeRequest["asks"] {
    const route = this.routeOf(url);
    if (!route) return "other";
    if (!route.part) return "list";
    return route.part === "commits" ? "commits" : "reviews";
  }
}
