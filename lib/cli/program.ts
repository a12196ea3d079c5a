import { Command } from "commander";
import type { Launcher } from "@/lib/runtime/start";
import { addExplorerCommands } from "./access/explorer-commands";
import { addGrantCommands } from "./access/grant-commands";
import { addKeyCommands } from "./access/key-commands";
import { addOperatorCommands } from "./access/operator-commands";
import { addPeopleCommands } from "./access/people-commands";
import { addReviewCommands } from "./access/review-commands";
import { addAgentCommands } from "./agent-commands";
import { addAuditCommands } from "./audit/audit-commands";
import { addUsageCommands } from "./audit/usage-commands";
import { addChannelCommands } from "./channel-commands";
import { addEvalCommands } from "./evals/eval-commands";
import { addPolicyCommands } from "./policy/policy-commands";
import { addProposalCommands } from "./proposal-commands";
import { addQualityCommands } from "./quality/quality-commands";
import { addRepoCommands } from "./quality/repo-commands";
import { addReportCommands } from "./quality/report-commands";
import { addServerCommands } from "./server-commands";
import { addSourceCommands } from "./source-commands";

export function createProgram(launcher: Launcher): Command {
  const program = new Command("colophon")
    .description("Publish engineering docs to AI coding agents.")
    .option("--json", "print only JSON on standard output")
    .option("--workspace <slug>", "the workspace to act in (default: the key's own)")
    .configureHelp({ showGlobalOptions: true })
    .exitOverride();
  addServerCommands(program, launcher);
  addSourceCommands(program);
  addProposalCommands(program);
  addEvalCommands(program);
  addPolicyCommands(program);
  addKeyCommands(program);
  addPeopleCommands(program);
  addGrantCommands(program);
  addExplorerCommands(program);
  addReviewCommands(program);
  addAuditCommands(program);
  addUsageCommands(program);
  addRepoCommands(program);
  addReportCommands(program);
  addQualityCommands(program);
  addOperatorCommands(program);
  addChannelCommands(program);
  addAgentCommands(program);
  return program;
}
