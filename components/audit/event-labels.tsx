import type { ReactNode } from "react";
import type { EventView } from "@/lib/audit/list-events";
import { Badge, type Tone } from "../ui/badge";
import { formatNumber, sentenceCase } from "../ui/format";

const tones: Record<string, Tone> = {
  allowed: "success",
  held: "info",
  denied: "error",
  invalid: "warning",
  failed: "error",
};

export const surfaceLabels: Record<string, string> = {
  mcp: "MCP",
  rest: "REST",
  cli: "CLI",
  console: "Console",
  system: "System",
};

export const kindLabels: Record<string, string> = {
  tool: "Tool calls",
  command: "Changes",
  sign_in: "Sign-ins",
  read: "Reads",
  export: "Exports",
};

export function OutcomeBadge({ event: { outcome, repeats } }: { event: EventView }): ReactNode {
  return (
    <Badge tone={tones[outcome]}>
      {sentenceCase(outcome)}
      {repeats > 1 && ` ×${formatNumber(repeats)}`}
    </Badge>
  );
}

/** What was asked for, in a few words. */
export function askedIn({ details }: EventView): string | null {
  if (details?.erased) return "Details erased";
  const given = { ...details?.documents?.[0], ...(details?.arguments as object | undefined) };
  const { query, path, source } = given as Record<string, unknown>;
  if (typeof query === "string") return `“${query}”`;
  return typeof path === "string" && !path.startsWith("[") ? [source, path].filter(Boolean).join(":") : null;
}

export function subjectOf(event: EventView): string {
  const asked = askedIn(event);
  const isImplied = event.target_name !== null && asked?.startsWith(`${event.target_name}:`);
  return [!isImplied && event.target_name, asked, event.reason].filter(Boolean).join(" · ");
}
