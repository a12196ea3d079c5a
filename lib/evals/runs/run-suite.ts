import { z } from "zod";
import { requirePermission } from "@/lib/access/principal";
import { type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { invalidField, slugSchema } from "@/lib/platform/input";
import { caseFilterFor, requireCover, type StoredCase } from "../case-access";
import { HIDDEN_CASES } from "../describe-case";
import { retrieve } from "../retrieval/retrieve";
import { casesSchema } from "../suite-format";
import { authoredBy, findSuite, suiteTarget } from "../suites/find-suite";
import { type CaseOutcome, storeRun } from "./store-run";

const label = z.string().trim().min(1).max(100);

const input = z.strictObject({
  suite: slugSchema,
  cases: casesSchema.optional().describe("Run these, under the suite's name, without saving them."),
  agent: z
    .strictObject({ model: label, prompt: label })
    .optional()
    .describe("Start a run of an agent, under these labels. It ends when each case has its answer."),
});

async function casesToRun(
  { tx, actor, workspace }: CommandContext,
  { suite, cases, agent }: z.output<typeof input>,
): Promise<{ cases: StoredCase[]; warnings?: string[] }> {
  if (cases) return authoredBy(tx, actor, cases);
  const saved = (await findSuite(tx, workspace.id, suite)).cases;
  if (!agent) return { cases: saved };
  // The agent runs on the caller's machine, and is served real text.
  const visible = saved.filter(await caseFilterFor(tx, actor, saved));
  await requireCover(tx, actor, visible);
  return { cases: visible, warnings: visible.length < saved.length ? [HIDDEN_CASES] : [] };
}

export const runSuite = defineCommand({
  name: "suite.run",
  permission: "eval:run",
  input,
  async run(context, wanted) {
    const { tx, actor, workspace } = context;
    const { suite, agent } = wanted;
    requirePermission(actor, "doc:read");
    const { cases, warnings = [] } = await casesToRun(context, wanted);
    if (cases.length === 0) throw invalidField("suite", `${suite} has no cases.`);
    const outcomes: CaseOutcome[] = [];
    for (const each of cases) outcomes.push({ ...each, retrieved: await retrieve(workspace, each) });
    const kind = agent ? "answers" : "retrieval";
    const id = await storeRun(tx, actor, { suite, kind, saved: !wanted.cases, ...agent }, outcomes);
    return { result: { id, warnings }, audit: { target: suiteTarget(suite), after: { run: id, kind } } };
  },
});
