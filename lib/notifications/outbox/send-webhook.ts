import { describeStatus } from "@/lib/ingest/connectors/http/explain";
import {
  createHttpClient,
  displayUrl,
  isSuccess,
  type ResponseHead,
} from "@/lib/ingest/connectors/http/http-client";
import { isAppError, messageOf } from "@/lib/platform/errors";
import type { DeliveryFailure, Envelope } from "./message";
import { parseRetryAfter } from "./retry-schedule";
import { slackText } from "./slack-text";
import { signatureHeaders } from "./webhook-signature";
import type { Webhook } from "./webhook-target";

const limits = { timeLimitSeconds: 20, maxBytes: 1024 * 1024 };

/** These refuse the message itself, or say that the webhook is gone. Any other status may pass. */
const finalStatuses = new Set([400, 410, 413, 415, 422]);

function explainAnswer({ status, headers }: ResponseHead, now: Date): DeliveryFailure {
  const answer = `The webhook answered ${describeStatus(status)}.`;
  if (status < 400)
    return { reason: `${answer} Redirects are not followed, so add the new URL instead.`, final: true };
  const remedy = [403, 404, 410].includes(status) ? " If it was revoked, remove it and add the new one." : "";
  return {
    reason: answer + remedy,
    final: finalStatuses.has(status),
    retryAfterMs: parseRetryAfter(headers["retry-after"], now),
  };
}

/** The client's messages name the URL's path, which is a secret here, so only what follows it is kept. */
function explainError(error: unknown, url: string): DeliveryFailure {
  const code = isAppError(error) ? error.code : null;
  if (code === "location_not_allowed") return { reason: messageOf(error) };
  if (code === "limit_exceeded") return { reason: "The webhook's answer is larger than 1 MB.", final: true };
  const [, cause = "check its host name."] = messageOf(error).split(`${displayUrl(url)}: `);
  return { reason: `The webhook could not be reached: ${cause}` };
}

export interface WebhookBody {
  type: string;
  text: string;
}

export function chatBody(envelope: Envelope): WebhookBody {
  const { type, createdAt, data } = envelope;
  const text = JSON.stringify({ type, timestamp: createdAt, text: slackText(envelope), data });
  return { type: "application/json", text };
}

export async function sendWebhook(
  { url, secret, headers: own }: Webhook,
  id: string,
  { type, text: body }: WebhookBody,
  { privateHosts, now, signal }: { privateHosts: string[]; now: Date; signal: AbortSignal },
): Promise<DeliveryFailure | null> {
  const headers = { ...own, "content-type": type, ...signatureHeaders(secret, id, body, now) };
  const client = createHttpClient({ privateHosts, signal });
  try {
    const answer = await client.request(url, {
      ...limits,
      method: "POST",
      headers,
      body,
      follow: false,
      retries: 0,
    });
    return isSuccess(answer) ? null : explainAnswer(answer, now);
  } catch (error) {
    return explainError(error, url);
  } finally {
    await client.close();
  }
}
