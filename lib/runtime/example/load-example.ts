import { cp, readdir, readFile, rm } from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { authenticateKey } from "@/lib/access/authenticate-key";
import { daysFromNow } from "@/lib/access/end-time";
import { createKey } from "@/lib/access/keys/create-key";
import { type Caller, systemCaller } from "@/lib/access/principal";
import { runCommand } from "@/lib/commands/run-command";
import { runSuite } from "@/lib/evals/runs/run-suite";
import { parseSuite } from "@/lib/evals/suite-yaml";
import { saveSuite } from "@/lib/evals/suites/suite-commands";
import { db } from "@/lib/platform/db";
import { isAppError } from "@/lib/platform/errors";
import { systemContext } from "@/lib/platform/request-context";
import { packageRoot, settings } from "@/lib/platform/settings";
import { addSource } from "@/lib/sources/add-source";
import { saveDocument } from "@/lib/sources/hosted/save-document";
import { deprecate } from "@/lib/sources/lifecycle/deprecate";
import { dayOf } from "@/lib/sources/lifecycle/deprecation";
import { markReviewed } from "@/lib/sources/lifecycle/mark-reviewed";
import { requestSync } from "@/lib/sources/sync/request-sync";
import { updateSource } from "@/lib/sources/update-source";
import { callTool } from "@/lib/tools/call-tool";
import { chargeCall } from "@/lib/tools/limit-calls";
import { publishSteps } from "../catalog";
import {
  exampleCalls,
  exampleDeprecations,
  exampleHosted,
  exampleKeys,
  exampleSources,
  exampleUpdate,
} from "./example-company";
import { loadExampleHistory } from "./load-example-history";
import { loadExamplePolicies } from "./load-example-policies";

async function syncsFinished(workspaceId: string, signal: AbortSignal): Promise<void> {
  const running = { finishedAt: null, version: { source: { workspaceId } } };
  while (await db().sync.count({ where: running })) await sleep(100, undefined, { signal });
}

/** Gives their secrets, which nobody is shown. */
async function addKeys(caller: Caller): Promise<string[]> {
  const operator = { ...caller, principal: { ...caller.principal, isOperator: true } };
  const secrets = [];
  for (const { ageInDays, ...key } of exampleKeys) {
    const { id, secret } = await runCommand(createKey, operator, { ...key, scopes: ["doc:read"] });
    await db().apiKey.update({ where: { id }, data: { createdAt: daysFromNow(-ageInDays) } });
    secrets.push(secret);
  }
  return secrets;
}

/** Real calls with a real key, so that Audit and Usage have something true to show. */
async function playAgent(secret?: string): Promise<void> {
  for (const [tool, args] of exampleCalls) {
    const context = {
      ...systemContext(),
      surface: "mcp",
      client: "Example set-up",
      startedAt: performance.now(),
    } as const;
    const agent = await authenticateKey(new Headers({ authorization: `Bearer ${secret}` }), context);
    await callTool(tool, await chargeCall(agent, tool, new Headers()), args).catch((error: unknown) => {
      if (!isAppError(error) || !error.extras.denial) throw error;
    });
  }
}

async function writeHosted(caller: Caller, folder: string): Promise<void> {
  await runCommand(addSource, caller, { ...exampleHosted, hosted: true, publish: "auto" });
  for (const name of await readdir(folder)) {
    const content = await readFile(path.join(folder, name), "utf8");
    await runCommand(saveDocument(publishSteps), caller, { source: exampleHosted.name, path: name, content });
  }
}

/** Takes examples/ through the same commands and syncs as any other source. */
export async function loadExample(workspaceId: string, signal: AbortSignal): Promise<void> {
  const workspace = await db().workspace.findUnique({ where: { id: workspaceId } });
  if (!workspace) return;
  const caller = systemCaller(workspace, "Example set-up");
  // Whatever an interrupted attempt left.
  await db().source.deleteMany({ where: { workspaceId } });
  await db().repository.deleteMany({ where: { workspaceId } });
  await db().evalSuite.deleteMany({ where: { workspaceId } });
  await db().apiKey.deleteMany({ where: { workspaceId, createdBy: caller.principal.name } });

  // A copy, so that it can be edited, and does not move when the package is upgraded.
  const folder = path.join(settings().home, "example");
  await rm(folder, { recursive: true, force: true });
  await cp(path.join(packageRoot(), "examples"), folder, { recursive: true });
  for (const source of exampleSources) {
    await runCommand(addSource, caller, {
      ...source,
      location: path.join(folder, source.location),
      publish: "auto",
    });
  }
  await syncsFinished(workspaceId, signal);
  await writeHosted(caller, path.join(folder, exampleHosted.name));
  for (const { daysLeft, ...deprecation } of exampleDeprecations) {
    const sunset = dayOf(daysFromNow(daysLeft));
    await runCommand(deprecate, caller, { ...deprecation, sunset });
  }

  await loadExamplePolicies(caller, path.join(folder, "policies"));

  const { name: suite, ...contents } = parseSuite(
    await readFile(path.join(folder, "core.yaml"), "utf8"),
    "core",
  );
  await runCommand(saveSuite, caller, { suite, ...contents });
  await runCommand(runSuite, caller, { suite });

  for (const source of ["freight-sdk", "payments-api"]) {
    await runCommand(updateSource, caller, { source, publish: "review" });
    await runCommand(markReviewed, caller, { source });
  }
  await cp(path.join(folder, exampleUpdate.folder), path.join(folder, exampleUpdate.source), {
    recursive: true,
  });
  await runCommand(requestSync, caller, { source: exampleUpdate.source });
  await syncsFinished(workspaceId, signal);
  await loadExampleHistory(caller, path.join(folder, "freight.git"), signal);
  await playAgent((await addKeys(caller))[0]);
}
