import type { Command } from "commander";
import type { Moment } from "@/lib/investigation/moment";
import type { Recall } from "@/lib/investigation/recall";
import type { Replay } from "@/lib/investigation/replay";
import { action, pathOf, queryOf } from "../action";
import { facts, minuteOf, table } from "../output";

const ALL_RUNS = "10000";

function describeReplay({ event, intact, state, notice, text, output, permissions }: Replay): string {
  const about = facts({
    Call: `${event.source} by ${event.actor_name}, ${minuteOf(event.at)}`,
    Arguments: JSON.stringify(event.details?.arguments) ?? "",
    Scopes: permissions?.scopes.join(", ") ?? "",
    Groups: permissions?.groups.join(", ") ?? "",
    "Limited to": permissions?.limited_to.join(", ") ?? "",
    Hash: state === "matches" ? `matches ${event.details?.result_hash}` : "",
    Warning: intact ? "" : "The event no longer matches the chain.",
  });
  return [about, notice, text ?? (output && JSON.stringify(output, null, 2))].filter(Boolean).join("\n\n");
}

function describeRecall({ revisions, recipients, runs }: Recall): string {
  if (revisions.length === 0) return "The trail shows nobody who received it.";
  return [
    table(
      ["REVISION", "VERSION", "RELEASE", "STATE", "TIMES"],
      revisions.map((each) => [each.revision, each.version, each.release ?? "", each.state, each.times]),
      "",
    ),
    table(
      ["RECEIVED BY", "TYPE", "OWNER", "TIMES", "LAST"],
      recipients.map((each) => [each.name, each.type, each.owner ?? "", each.times, minuteOf(each.last_at)]),
      "Nobody received that revision.",
    ),
    table(
      ["RUN", "AGENT", "STARTED"],
      runs.map((run) => [run.id, run.actor_name, minuteOf(run.first_at)]),
      "No runs.",
    ),
  ].join("\n\n");
}

function describeMoment({ key, versions }: Moment): string {
  const rows = versions.map(({ source, version, release, documents, readable }) => [
    ...[source, version, release, documents ?? "deleted since"],
    ...(key ? [readable ?? ""] : []),
  ]);
  const header = ["SOURCE", "VERSION", "RELEASE", "DOCUMENTS", ...(key ? ["READABLE"] : [])];
  const about =
    key &&
    facts({
      Key: key.name,
      Scopes: key.scopes.join(", "),
      Groups: key.groups.join(", "),
      Obstacle: key.obstacle ?? "",
    });
  const paths = versions.flatMap(({ version, paths: own = [] }) => own.map((path) => `${version}  ${path}`));
  return [about, table(header, rows, "Nothing was published."), paths.join("\n")]
    .filter(Boolean)
    .join("\n\n");
}

export function addInvestigationCommands(audit: Command): void {
  audit
    .command("replay <id>")
    .description("show what a tool call gave, checked against its hash")
    .action(
      action(async ({ api, output, args }) => {
        const replay = await api<Replay>("GET", pathOf`/events/${args[0]}/replay`);
        output.result(replay, describeReplay(replay));
        if (replay.state === "differs" || !replay.intact) process.exitCode = 1;
      }),
    );
  audit
    .command("recall <source> <path>")
    .description("list the keys, people and runs that received a document")
    .option("--revision <id>", "only this revision")
    .action(
      action<{ revision?: string }>(async ({ api, output, args: [source, path], options: { revision } }) => {
        const recall = await api<Recall>(
          "GET",
          `/audit/recall${queryOf({ source, path, revision, runs: ALL_RUNS })}`,
        );
        output.result(recall, [describeRecall(recall), ...recall.gaps].join("\n\n"));
      }),
    );
  audit
    .command("at <time>")
    .description("show the releases that were live at a time, such as 2026-03-01T09:00:00Z")
    .option("--key <id>", "and how much of each this key could read")
    .option("--source <slug>", "and which documents of this source")
    .action(
      action<{ key?: string; source?: string }>(
        async ({ api, output, args: [at], options: { key, source } }) => {
          const moment = await api<Moment>("GET", `/audit/moment${queryOf({ at, key, source })}`);
          output.result(moment, describeMoment(moment));
        },
      ),
    );
}
