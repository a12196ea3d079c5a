import type { Command } from "commander";
import type { PolicyWebhook } from "@/lib/notifications/policy/policy-webhooks";
import type { AttestationJson } from "@/lib/policy/attestations/list-attestations";
import type { ExceptionJson } from "@/lib/policy/exceptions/list-exceptions";
import { action, change, commaList, listing, pathOf } from "../action";
import { minuteOf, table } from "../output";
import { addBundleCommands } from "./bundle-commands";
import { addImportCommand } from "./import-command";

function addExceptionCommands(exception: Command): void {
  exception
    .command("list")
    .description("list the live exceptions, the next to lapse first")
    .action(
      listing<ExceptionJson>("/policy/exceptions", "exceptions", {
        ID: ({ id }) => id,
        STATEMENT: ({ statement }) => statement,
        TEAM: ({ team }) => team ?? "",
        SERVICE: ({ service }) => service ?? "",
        ENDS: ({ expires_at }) => minuteOf(expires_at),
      }),
    );
  exception
    .command("request <statement>")
    .description("ask for a statement to be waived")
    .option("--team <team>", "for this team")
    .option("--service <name>", "for this service")
    .requiredOption("--reason <text>", "why")
    .requiredOption("--ends <time>", "a span such as 90d, or a date")
    .action(
      change<Record<"team" | "service" | "reason" | "ends", string>>(
        "Granted.",
        ({ api, args, options: { team, service, reason, ends } }) =>
          api("POST", "/policy/exceptions", { statement: args[0], team, service, reason, ends }),
      ),
    );
  exception
    .command("end <id>")
    .description("end an exception early")
    .action(change("Ended.", ({ api, args }) => api("DELETE", pathOf`/policy/exceptions/${args[0]}`)));
}

function addAttestationCommands(attestation: Command): void {
  attestation
    .command("list")
    .description("list which teams have confirmed each assembly's current version")
    .action(
      action(async ({ api, output }) => {
        const { attestations } = await api<{ attestations: AttestationJson[] }>(
          "POST",
          "/tools/get_compliance_status",
          {},
        );
        const rows = attestations.map(({ team, assembly, version, state, due_at }) => [
          team,
          assembly,
          version,
          state,
          minuteOf(due_at),
        ]);
        output.result(
          attestations,
          table(["TEAM", "ASSEMBLY", "VERSION", "STATE", "DUE"], rows, "No team has been asked."),
        );
      }),
    );
  attestation
    .command("ask <assembly>")
    .description("ask teams to confirm an assembly, and each later version")
    .requiredOption("--teams <teams>", "separated by commas", commaList)
    .requiredOption("--due <time>", "a span such as 30d, or a date")
    .action(
      change<{ teams: string[]; due: string }>("Asked.", ({ api, args, options: { teams, due } }) =>
        api("POST", pathOf`/policy/assemblies/${args[0]}/attestations`, { teams, due }),
      ),
    );
  attestation
    .command("confirm <assembly> <version>")
    .description("confirm a version for your team")
    .requiredOption("--team <team>", "one that you are in")
    .option("--comment <text>", "a note for the record")
    .action(
      change<{ team: string; comment?: string }>("Confirmed.", ({ api, args, options: { team, comment } }) =>
        api("POST", pathOf`/policy/assemblies/${args[0]}/attestations/${team}`, {
          version: args[1],
          comment,
        }),
      ),
    );
  attestation
    .command("stop <assembly>")
    .description("stop asking a team")
    .requiredOption("--team <team>", "the team")
    .action(
      change<{ team: string }>("Stopped.", ({ api, args, options }) =>
        api("DELETE", pathOf`/policy/assemblies/${args[0]}/attestations/${options.team}`),
      ),
    );
}

function addWebhookCommands(webhook: Command): void {
  webhook
    .command("list")
    .description("list the receivers of policy events")
    .action(
      listing<PolicyWebhook>("/policy/webhooks", "webhooks", {
        ID: ({ id }) => id,
        RECEIVER: ({ label }) => label,
        "HEARS AS": ({ team }) => team ?? "any member",
        STATUS: ({ status, last_error }) => last_error ?? status,
      }),
    );
  webhook
    .command("add <url>")
    .description("send policy events to a webhook")
    .option("--team <team>", "it hears of what this team may read (default: what any member may)")
    .action(
      action<{ team?: string }>(async ({ api, output, args, options }) => {
        const added = await api<{ id: string; secret: string }>("POST", "/policy/webhooks", {
          url: args[0],
          team: options.team,
        });
        output.result(added, `Added ${added.id}. Its signing secret is shown only now:\n${added.secret}`);
      }),
    );
  webhook
    .command("remove <id>")
    .description("stop sending them")
    .action(change("Removed.", ({ api, args }) => api("DELETE", pathOf`/policy/webhooks/${args[0]}`)));
}

export function addPolicyCommands(program: Command): void {
  const policy = program
    .command("policy")
    .description("import into the policy library, and manage its exceptions, attestations and webhooks");
  addImportCommand(policy);
  addExceptionCommands(policy.command("exception").description("waive statements"));
  addAttestationCommands(policy.command("attestation").description("have teams confirm assemblies"));
  addWebhookCommands(policy.command("webhook").description("send policy events elsewhere"));
  addBundleCommands(program);
}
