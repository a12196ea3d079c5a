import { setTimeout as sleep } from "node:timers/promises";
import type { ProposalJson, SyncJson } from "@/lib/api/present";
import { plural } from "@/lib/platform/text";
import { type CheckFinding, findingCatalog, gateCodes, isBlocked } from "@/lib/sources/checks/check-catalog";
import { describeCounts } from "@/lib/sources/proposals/change-counts";
import type { FlaggedDocument } from "@/lib/sources/proposals/list-changes";
import { isRunning, syncStateLabels } from "@/lib/sources/sync/sync-state";
import { versionLabel } from "@/lib/sources/versions";
import { type Invocation, pathOf } from "./action";
import { allPages, type Api } from "./client";
import { CliError, type Output } from "./output";

interface Skipped {
  path: string;
  reason: string;
  held_back: boolean;
}

interface SyncReport extends SyncJson {
  skipped: Skipped[];
  /** Of its proposal, as far as the key may read it. */
  counts: ProposalJson["counts"] | null;
  checks: CheckFinding[];
  warnings: { path: string; message: string }[];
}

const POLL_MS = 150;
const LINES_SHOWN = 15;

async function waitForSync(api: Api, output: Output, id: string): Promise<SyncReport> {
  for (; ; await sleep(POLL_MS)) {
    const sync = await api<SyncJson>("GET", pathOf`/syncs/${id}`);
    if (!isRunning(sync.state)) {
      const proposal = sync.proposal
        ? await api<ProposalJson>("GET", pathOf`/proposals/${sync.proposal}`)
        : null;
      const flagged = proposal
        ? await allPages<FlaggedDocument>(api, pathOf`/proposals/${proposal.id}/findings`, "documents")
        : [];
      return {
        ...sync,
        counts: proposal?.counts ?? null,
        checks: proposal?.checks ?? [],
        warnings: flagged.flatMap(({ path, warnings }) => warnings.map((message) => ({ path, message }))),
        skipped: await allPages<Skipped>(api, pathOf`/syncs/${id}/skipped`, "skipped"),
      };
    }
    const count = [sync.done, sync.total].filter((number) => number > 0 || sync.total > 0);
    output.progress(
      `${syncStateLabels[sync.state]} ${count.map((number) => number.toLocaleString("en")).join(" of ")}`.trim() +
        "…",
    );
  }
}

export function describeChecks(checks: CheckFinding[]): string[] {
  return checks.map(
    ({ code, effect, message }) =>
      `${effect === "block" ? "Blocks" : "Warning"}: ${findingCatalog[code].title}. ${message}`,
  );
}

export function describeWaiting(proposal: string | null, checks: CheckFinding[]): string {
  const approve = `  colophon proposal approve ${proposal}`;
  return isBlocked(checks)
    ? `A check blocks the changes. To publish them anyway:\n${approve} --override REASON`
    : `The changes wait in Approvals, or for:\n${approve}`;
}

function listed(heading: string, lines: string[]): string[] {
  if (lines.length === 0) return [];
  const rest = lines.length > LINES_SHOWN ? ["The console and --json list the rest."] : [];
  return [heading, ...[...lines.slice(0, LINES_SHOWN), ...rest].map((line) => `  ${line}`)];
}

function describeSync(report: SyncReport): string {
  const { state, skipped, total, counts, checks, warnings } = report;
  const read = `${plural(total, "document")}${counts ? ` (${describeCounts(counts).toLowerCase()})` : ""}`;
  const outcomes: Partial<Record<typeof state, string>> = {
    published: `Published release ${report.release}, with ${read}.`,
    in_review: `Read ${read}. ${describeWaiting(report.proposal, checks)}`,
    blocked: `Read ${read}. ${describeWaiting(report.proposal, checks)}`,
    unchanged: "No changes.",
    failed: `The sync failed, and nothing that agents get has changed. ${report.error}`,
  };
  const lines = [`${versionLabel(report)}:  ${outcomes[state]}`, ...describeChecks(checks)];
  if (checks.length > 0) lines.push(`  colophon proposal findings ${report.proposal}`);
  if (checks.some(({ code }) => gateCodes.includes(code)))
    lines.push(`  colophon proposal evaluation ${report.proposal}`);
  return [
    ...lines,
    ...listed(
      `Read with ${plural(warnings.length, "warning")}:`,
      warnings.map(({ path, message }) => `${path}: ${message}`),
    ),
    ...listed(
      `Skipped ${plural(skipped.length, "file")}:`,
      skipped.map((file) => `${file.path}${file.held_back ? " (held back)" : ""}: ${file.reason}`),
    ),
  ].join("\n");
}

/** Exits with 0 once every sync is searchable or in review, and with 1 if any failed or is blocked. */
export async function reportSyncs(
  { api, output, options }: Invocation<{ wait?: boolean }>,
  subject: { name: string },
  ids: string[],
): Promise<void> {
  if (!options.wait)
    return output.result(
      { ...subject, sync: ids[0], state: "queued" },
      `${subject.name} is syncing. --wait follows a sync to its end.`,
    );
  const reports = [];
  for (const id of ids) reports.push(await waitForSync(api, output, id));
  const stopped = reports.find(({ state }) => state === "failed" || state === "blocked");
  const { id: sync, ...main } = stopped ?? reports[0] ?? { id: undefined };
  const result = { ...subject, sync, ...main, ...(reports.length > 1 ? { syncs: reports } : {}) };
  const text = reports.map(describeSync).join("\n");
  if (!stopped) return output.result(result, text);
  const cause = stopped.error ?? describeChecks(stopped.checks).join(" ");
  throw new CliError(stopped.error_code ?? "proposal_blocked", output.json ? cause : text, result);
}
