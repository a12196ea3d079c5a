// Calls to an OpenAI-compatible API: for embeddings on the server, and for a judge in the CLI.
import { messageOf } from "./errors";

export interface ModelEndpoint {
  /** The API's base, such as https://api.example.com/v1, or the operation's own address. */
  url: string;
  key: string | null;
}

export class EndpointError extends Error {
  constructor(
    message: string,
    readonly status?: number,
    readonly retryAfterSeconds?: number,
  ) {
    super(message);
  }
}

/** A bare host gets the usual `/v1`. A query is kept, since Azure's API version is one. */
export function operationUrl(base: string, operation: string): URL {
  const url = new URL(base);
  const folder = url.pathname.replace(/\/+$/, "") || "/v1";
  url.pathname = folder.endsWith(`/${operation}`) ? folder : `${folder}/${operation}`;
  return url;
}

function authorization(url: URL, key: string | null): Record<string, string> {
  if (key) return { authorization: `Bearer ${key}` };
  if (!url.username) return {};
  const login = `${decodeURIComponent(url.username)}:${decodeURIComponent(url.password)}`;
  return { authorization: `Basic ${Buffer.from(login).toString("base64")}` };
}

const hints: Record<number, string> = {
  401: "Check its key.",
  403: "Check its key.",
  404: "Check its address and the model's name.",
  429: "Its rate limit or quota is used up.",
};

/** An error's body is left out of the message, since it may quote the key or the text that was sent. */
export async function callModel(
  { url: base, key }: ModelEndpoint,
  operation: string,
  body: object,
  timeoutMs: number,
): Promise<unknown> {
  const url = operationUrl(base, operation);
  const headers = { "content-type": "application/json", ...authorization(url, key) };
  const signal = AbortSignal.timeout(timeoutMs);
  const request = {
    method: "POST",
    headers,
    body: JSON.stringify(body),
    redirect: "manual" as const,
    signal,
  };
  const response = await fetch(url.origin + url.pathname + url.search, request).catch((error: Error) => {
    const cause = signal.aborted ? `no answer in ${timeoutMs / 1000} s` : messageOf(error.cause ?? error);
    throw new EndpointError(`${url.host} cannot be reached: ${cause}.`);
  });
  if (!response.ok) {
    await response.body?.cancel();
    const message = `${url.host} answered ${response.status}. ${hints[response.status] ?? ""}`.trim();
    throw new EndpointError(
      message,
      response.status,
      Number(response.headers.get("retry-after")) || undefined,
    );
  }
  return response.json().catch(() => {
    throw new EndpointError(`${url.host} did not answer with JSON. Check its address.`);
  });
}
