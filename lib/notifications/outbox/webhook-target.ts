import { randomBytes } from "node:crypto";
import { seal, unseal } from "@/lib/platform/seal";

/** All are secrets: whoever has a Slack webhook's URL can post to its channel. */
export interface Webhook {
  url: string;
  secret: string;
  /** What a SIEM wants to be called with, such as its token. */
  headers?: Record<string, string>;
}

export const SECRET_PREFIX = "whsec_";

export function createWebhook(url: string): Webhook {
  return { url, secret: SECRET_PREFIX + randomBytes(32).toString("base64") };
}

export function sealWebhook(channelId: string, webhook: Webhook): string {
  return seal(webhook, `channel:${channelId}`);
}

export function openWebhook(channel: { id: string; webhook: string | null }): Webhook {
  return unseal<Webhook>(channel.webhook ?? "", `channel:${channel.id}`);
}

export function hostOf(url: string): string {
  return new URL(url).hostname;
}

/** The hosts that may be private for a webhook. One that the operator added needs no entry. */
export function privateHostsOf(url: string, trusted: boolean, allowedHosts: string[]): string[] {
  return trusted ? [hostOf(url)] : allowedHosts;
}
