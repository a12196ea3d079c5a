import type { Command } from "commander";
import type { ProposalJson } from "@/lib/api/present";
import type { GateView } from "@/lib/evals/gate";
import type { FlaggedDocument } from "@/lib/sources/proposals/list-changes";
import { action, pathOf } from "./action";
import { allPages } from "./client";
import { table } from "./output";

export function addProposalCommands(program: Command): void {
  const proposal = program.command("proposal").description("decide on proposals");

  proposal
    .command("list")
    .description("list the proposals that wait")
    .action(
      action(async ({ api, output }) => {
        const proposals = await allPages<ProposalJson>(api, "/proposals", "proposals");
        const rows = proposals.map(({ id, source, version, counts, requested_by }) => [
          id,
          source,
          version,
          `+${counts.added} ~${counts.changed} -${counts.removed}`,
          requested_by,
        ]);
        output.result(
          proposals,
          table(["ID", "SOURCE", "VERSION", "CHANGES", "REQUESTED BY"], rows, "Nothing is waiting."),
        );
      }),
    );

  proposal
    .command("findings <id>")
    .description("list what the checks found in each document")
    .action(
      action(async ({ api, output, args }) => {
        const documents = await allPages<FlaggedDocument>(
          api,
          pathOf`/proposals/${args[0]}/findings`,
          "documents",
        );
        const rows = documents.flatMap(({ path, findings, warnings }) => [
          ...findings.map(({ check, message }) => [path, check, message]),
          ...warnings.map((warning) => [path, "reading", warning]),
        ]);
        output.result(documents, table(["DOCUMENT", "CHECK", "FINDING"], rows, "No document has a finding."));
      }),
    );

  proposal
    .command("evaluation <id>")
    .description("list the evaluation cases that it would improve or break")
    .action(
      action(async ({ api, output, args }) => {
        const gate = await api<GateView>("GET", pathOf`/proposals/${args[0]}/evaluation`);
        const rows = gate.cases.flatMap(({ suite, name, change = "same", retrieval }) =>
          change === "same" ? [] : [[suite, name, change, retrieval.faults.join(" ")]],
        );
        const none = gate.evaluated_at ? "It changes no case that you may see." : "No suite is on the gate.";
        output.result(gate, table(["SUITE", "CASE", "CHANGE", "FAULTS"], rows, none));
      }),
    );

  proposal
    .command("approve <id>")
    .description("approve a proposal, which publishes it")
    .option("--comment <text>", "a note for the history")
    .option("--override <reason>", "why to publish although a check blocks it")
    .action(
      action<{ comment?: string; override?: string }>(async ({ api, output, args, options }) => {
        const result = await api<{ source: string; release: number }>(
          "POST",
          pathOf`/proposals/${args[0]}/approve`,
          { comment: options.comment, override: options.override },
        );
        output.result(result, `Published release ${result.release} of ${result.source}.`);
      }),
    );

  proposal
    .command("reject <id>")
    .description("reject a proposal")
    .requiredOption("--comment <text>", "why")
    .action(
      action<{ comment: string }>(async ({ api, output, args, options }) => {
        output.result(
          await api("POST", pathOf`/proposals/${args[0]}/reject`, { comment: options.comment }),
          "Rejected.",
        );
      }),
    );
}
