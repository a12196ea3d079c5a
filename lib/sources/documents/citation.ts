import type { Principal } from "@/lib/access/principal";
import type { FrontMatter } from "@/lib/ingest/types";
import type { Reader } from "@/lib/platform/db";
import { documentPath } from "@/lib/platform/links";
import { settings } from "@/lib/platform/settings";
import type { LifecycleStatus } from "../lifecycle/deprecation";
import { isRetired, type Standing } from "../lifecycle/standing";
import { describeSuccessor, findSuccessor, type Successor } from "../lifecycle/successor";
import type { ServedVersion } from "./served-versions";

/** Where a text came from, and how far to trust it. */
export interface Citation {
  source: string;
  version: string;
  path: string;
  title: string;
  url: string;
  owner: string;
  reviewed: string | null;
  status: LifecycleStatus;
  release: number;
  /** Why it is not current, in words for an agent. */
  warning?: string;
  successor?: Successor;
  sunset?: string;
}

/** One line, so that an owner's reason cannot pose as another part of the answer. */
function sentence(text: string): string {
  const line = text.replace(/\s+/g, " ").trim();
  return /[.!?]$/.test(line) ? line : `${line}.`;
}

export function retirementWarning(
  { status, reason, sunset }: Pick<Standing, "status" | "reason" | "sunset">,
  successor: Successor | undefined,
): string {
  return [
    status === "sunset"
      ? `Retired on ${sunset}.`
      : sunset
        ? `Deprecated, and served until ${sunset}.`
        : "Deprecated.",
    reason && sentence(reason),
    successor && `Use instead: ${describeSuccessor(successor)}`,
  ]
    .filter(Boolean)
    .join(" ");
}

export async function cite(
  principal: Principal,
  version: ServedVersion,
  {
    path,
    title,
    frontMatter,
    standing,
  }: { path: string; title: string; frontMatter: FrontMatter; standing: Standing },
  read?: Reader,
): Promise<Citation> {
  const citation = {
    source: version.source,
    version: version.name,
    path,
    title,
    url: settings().url + documentPath(principal.workspace.slug, version.source, version.name, path),
    owner: frontMatter.owner ?? version.owner,
    reviewed: standing.reviewed,
    status: standing.status,
    release: version.release,
  };
  if (standing.status === "stale")
    return { ...citation, warning: `Its review was due on ${standing.due}, so it may be out of date.` };
  if (!isRetired(standing)) return citation;

  const found = await findSuccessor(principal, standing.successor, { samePath: path, read });
  // Two documents may each claim to supersede the other.
  const successor = found?.url === citation.url ? undefined : found;
  return {
    ...citation,
    warning: retirementWarning(standing, successor),
    successor,
    sunset: standing.sunset ?? undefined,
  };
}
