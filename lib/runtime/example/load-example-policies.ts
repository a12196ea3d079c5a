import { readFile } from "node:fs/promises";
import path from "node:path";
import type { Caller } from "@/lib/access/principal";
import { runCommand } from "@/lib/commands/run-command";
import { db } from "@/lib/platform/db";
import { receiveImport } from "@/lib/policy/importing/import-records";
import { commands, publishSteps } from "../catalog";

const source = "policies";

export async function loadExamplePolicies(caller: Caller, folder: string): Promise<void> {
  const where = { workspaceId: caller.principal.workspace.id };
  // Whatever an interrupted attempt left.
  await db().policyException.deleteMany({ where });
  await db().attestation.deleteMany({ where });

  const rules = {
    owner: "security",
    class: "policy",
    description: "Rules with codes, and the glossary.",
  } as const;
  await runCommand(commands.addSource, caller, { ...rules, name: source, hosted: true, publish: "auto" });
  for (const name of ["baseline.json", "statements.csv", "glossary.csv"]) {
    const request = new Request("http://example.invalid", {
      method: "POST",
      body: await readFile(path.join(folder, name)),
    });
    await receiveImport(publishSteps, caller, { source, name, framework: "baseline" }, request);
  }
  const content = await readFile(path.join(folder, "data-handling.md"), "utf8");
  await runCommand(commands.saveDocument, caller, { source, path: "assemblies/pol-data.md", content });
  await runCommand(commands.updateSource, caller, { source, publish: "review" });

  // As the operator's key, whose commands are not held, and which is in every team.
  const groupIds = (await db().group.findMany({ where })).map(({ id }) => id);
  const operator: Caller = {
    ...caller,
    principal: { ...caller.principal, type: "api_key", isOperator: true, groupIds },
  };
  const reason = "The old ledger cannot hold encrypted columns, and is being replaced.";
  await runCommand(commands.grantException, operator, {
    statement: "DATA-1",
    team: "payments",
    service: "ledger",
    reason,
    ends: "10d",
  });
  await runCommand(commands.askAttestation, operator, {
    assembly: "POL-DATA",
    teams: ["payments", "platform", "sre"],
    due: "30d",
  });
  await runCommand(commands.confirmAttestation, operator, {
    assembly: "POL-DATA",
    team: "platform",
    version: "1.0",
  });
}
