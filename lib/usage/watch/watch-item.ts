import type { Finding } from "@/lib/audit/finding";
import { hashOf } from "@/lib/platform/crypto";

export const WATCH_DAYS = 30;

/** In the order in which the list shows them. */
export const watchKinds = [
  "key",
  "denial",
  "conflict",
  "misled",
  "failed_answer",
  "unanswered",
  "outdated",
  "neglected",
  "never_read",
  "most_read",
] as const;
export type WatchKind = (typeof watchKinds)[number];

export const marks = ["dismissed", "expected", "unexpected"] as const;

export interface Evidence {
  text: string;
  /** A console path. */
  href?: string;
  /** What was asked, where the evidence is a query. It can become an evaluation case. */
  asked?: { query: string; source?: string };
}

export interface Watched extends Finding {
  kind: WatchKind;
  owner: string;
  action: string;
  evidence: Evidence[];
  /** The events behind it, for a viewer who may see them. */
  trail?: string;
  /** The viewer may mark it. */
  markable: boolean;
  /** It belongs on the viewer's Overview. */
  pressing: boolean;
  /** Other ids that it may have been marked under, as when a group of queries has a new leader. */
  aliases?: string[];
  /** A mark lapses after this many days. Default: never. */
  markDays?: number;
}

export interface WatchItem extends Omit<Watched, "aliases" | "markDays"> {
  mark: { id: string; mark: (typeof marks)[number]; reason: string; by: string; at: string } | null;
}

/** It names no document or query, since ids go into the trail, which more people read. */
export function watchId(kind: WatchKind, ...subject: unknown[]): string {
  return `${kind}-${hashOf(subject).slice(0, 16)}`;
}
