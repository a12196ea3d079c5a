import Link from "next/link";
import type { ReactNode } from "react";
import { can, type Principal } from "@/lib/access/principal";
import { viewerTimeZone } from "@/lib/console/viewer-zone";
import { workspacePath } from "@/lib/platform/links";
import type { CatalogEntry } from "@/lib/sources/health/catalog";
import type { Problem } from "@/lib/sources/health/problems";
import { weekFigures } from "@/lib/usage/summarize-usage";
import { Facts } from "../ui/facts";
import { formatNumber } from "../ui/format";

type Figure = [label: string, value: number, path: string];

async function figuresFor(principal: Principal, sources: CatalogEntry[]): Promise<Figure[]> {
  const having = (label: string, problem: Problem["code"]): Figure => [
    label,
    sources.filter(({ problems }) => problems.some(({ code }) => code === problem)).length,
    `/sources?health=${problem}`,
  ];
  const count: Figure = ["Sources", sources.length, "/sources"];
  const readable = sources.reduce((sum, source) => sum + source.documents, 0);
  const documents: Figure = ["Documents you can read", readable, "/sources?sort=documents&order=desc"];
  const [overdue, failing] = [having("Overdue for review", "stale"), having("Failing to sync", "failing")];
  if (!can(principal, "usage:read")) return [count, documents, overdue, failing];

  const week = await weekFigures(principal, await viewerTimeZone());
  const used = (label: string, metric: keyof typeof week): Figure => [
    `${label} in 7 days`,
    week[metric],
    `/usage?days=7&metric=${metric}`,
  ];
  const calls = used("Calls", "calls");
  if (principal.role === "security")
    return [calls, used("Denials", "denials"), used("Limit hits", "limit_hits"), count];
  if (principal.role === "manager") return [calls, used("Tokens", "tokens"), count, overdue];
  return [documents, overdue, failing, calls];
}

/** The four figures that this person's role watches. */
export async function RoleFigures({
  principal,
  sources,
}: {
  principal: Principal;
  sources: CatalogEntry[];
}): Promise<ReactNode> {
  const items = (await figuresFor(principal, sources)).map(([label, value, path]) => [
    label,
    <Link key={label} href={workspacePath(principal.workspace.slug, path)} className="hover:underline">
      {formatNumber(value)}
    </Link>,
  ]);
  return <Facts layout="figures" items={Object.fromEntries(items) as Record<string, ReactNode>} />;
}
