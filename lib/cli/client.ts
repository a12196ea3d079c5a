import { pipeline } from "node:stream/promises";
import type { ReadableStream as NodeStream } from "node:stream/web";
import { messageOf, systemCodeOf } from "@/lib/platform/errors";
import { readSecret } from "@/lib/platform/keyring";
import { CLI_USER_AGENT, WORKSPACE_HEADER } from "@/lib/platform/request-context";
import { settings } from "@/lib/platform/settings";
import { findRunningServer } from "@/lib/runtime/home";
import { CliError } from "./output";

export interface Connection {
  url: string;
  headers: Record<string, string>;
  usesOperatorKey: boolean;
}

/** COLOPHON_URL and COLOPHON_KEY where set; else the server that runs on the home, and its operator key. */
export function findConnection(workspace?: string): Connection {
  const { url, urlIsExplicit, key, home } = settings();
  const running = findRunningServer();
  // The operator key is sent only to the server that it belongs to.
  const local = running && (!urlIsExplicit || [running.url, running.localUrl].includes(url)) ? running : null;
  const secret = key ?? (local && readSecret("operator-key"));
  if (!secret && urlIsExplicit && running !== local)
    throw new CliError("unauthenticated", `Set COLOPHON_KEY to a key of ${url}.`);
  if (!secret) {
    const remote = urlIsExplicit
      ? `set COLOPHON_KEY to reach ${url}`
      : "set COLOPHON_URL and COLOPHON_KEY to reach another";
    throw new CliError(
      "not_running",
      `Colophon is not running on ${home}. Start it with \`colophon start\`, or ${remote}.`,
    );
  }
  return {
    url: local?.localUrl ?? url,
    headers: { authorization: `Bearer ${secret}`, ...(workspace ? { [WORKSPACE_HEADER]: workspace } : {}) },
    usesOperatorKey: key === null,
  };
}

export type Api = <Result>(method: string, path: string, body?: object) => Promise<Result>;

async function send(
  workspace: string | undefined,
  method: string,
  path: string,
  body?: object,
): Promise<Response> {
  const { url, headers } = findConnection(workspace);
  const isFile = body instanceof Blob;
  return fetch(`${url}/api/v1${path}`, {
    method,
    headers: {
      ...headers,
      "content-type": isFile ? "application/octet-stream" : "application/json",
      "user-agent": CLI_USER_AGENT,
    },
    body: isFile ? body : body && JSON.stringify(body),
    redirect: "error",
  }).catch((error: Error) => {
    throw new CliError(
      "not_running",
      `Colophon does not answer at ${url}: ${(error.cause as Error | undefined)?.message ?? error.message}`,
    );
  });
}

async function readAnswer<Result>(response: Response): Promise<Result> {
  if (!response.headers.get("content-type")?.includes("json")) {
    throw new CliError(
      "unavailable",
      `${new URL(response.url).origin} answered ${response.status}: ${(await response.text()).slice(0, 200).trim()}`,
    );
  }
  const answer = (await response.json()) as { code: string; detail: string; request_id: string };
  if (!response.ok) throw new CliError(answer.code, answer.detail, { request_id: answer.request_id });
  return answer as Result;
}

export function createApi(workspace?: string): Api {
  return async (method, path, body) => readAnswer(await send(workspace, method, path, body));
}

/** Copies a file from the server to standard output, at the pace of whoever reads that. */
export async function printDownload(workspace: string | undefined, path: string): Promise<void> {
  const response = await send(workspace, "GET", path);
  if (!response.ok || !response.body) return readAnswer(response);
  await pipeline(response.body as NodeStream, process.stdout, { end: false }).catch((error: unknown) => {
    // As when it is piped into `head`.
    if (systemCodeOf(error) === "EPIPE") return;
    throw new CliError("unavailable", `The download broke off, and is incomplete: ${messageOf(error)}`);
  });
}

/** Every row of a paged list, which each answer holds in `field`, beside a `total`. */
export async function allPages<Row>(api: Api, path: string, field: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (let page = 1; ; page++) {
    const answer = await api<Record<string, unknown>>("GET", `${path}?page=${page}`);
    const more = answer[field] as Row[];
    rows.push(...more);
    if (more.length === 0 || rows.length >= Number(answer.total)) return rows;
  }
}
