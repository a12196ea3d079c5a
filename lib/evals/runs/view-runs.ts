// A run as one viewer sees it: without the cases and the documents that they may not read, and scored on the rest.
import type { Principal } from "@/lib/access/principal";
import { db, type Prisma } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { EvalResult, EvalRun } from "@/lib/platform/generated/client";
import type { AnswerRecord, Call } from "../answers/answer-record";
import { caseFilterFor, readableRevisions, toStoredCase } from "../case-access";
import { type CaseChange, changeBetween, type Figures, figuresOf } from "../retrieval/figures";
import {
  type CaseScore,
  isNamedBy,
  narrowedTo,
  type Retrieved,
  revisionsIn,
  scoreCase,
} from "../retrieval/score-case";
import type { CaseSpec } from "../suite-format";

export interface ResultView {
  source: string;
  version: string;
  path: string;
  status: string;
  role: "expected" | "not_above" | "never" | null;
}

export type RetrievalView = CaseScore & { results: ResultView[] };

export interface CaseView {
  name: string;
  spec: CaseSpec;
  /** Null while an agent's answer is awaited. */
  passed: boolean | null;
  retrieval: RetrievalView;
  /** For the gate: the same without the proposal. */
  before?: RetrievalView;
  change?: CaseChange;
  answer?: Omit<AnswerRecord, "documents"> & { calls: { tool: string; documents: string[] }[] };
}

export interface RunSummary {
  id: string;
  suite: string;
  kind: EvalRun["kind"];
  saved: boolean;
  embeddings: string | null;
  model: string | null;
  prompt: string | null;
  started_by: string;
  started_at: Date;
  finished: boolean;
  /** It has cases that are hidden from the viewer. */
  partial: boolean;
  figures: Figures;
}

export type RunView = RunSummary & { cases: CaseView[] };

const retrievedOf = (stored: unknown): Retrieved => stored as Retrieved;
const callsOf = ({ calls }: EvalResult): Call[] => calls as unknown as Call[];
const servedIn = (result: EvalResult): string[] =>
  callsOf(result).flatMap(({ documents }) => documents.map(({ revision }) => revision));

function viewRetrieval(spec: CaseSpec, stored: unknown, readable: Set<string>): RetrievalView {
  const retrieved = narrowedTo(retrievedOf(stored), readable);
  const results = retrieved.results.map((result): ResultView => {
    const { source, version, path, status } = result;
    const named = (["never", "expect", "not_above"] as const).find((list) => isNamedBy(spec[list], result));
    return { source, version, path, status, role: named === "expect" ? "expected" : (named ?? null) };
  });
  return { ...scoreCase(spec, retrieved), results };
}

function viewAnswer(result: EvalResult, readable: Set<string>): CaseView["answer"] {
  const { documents, ...answer } = result.answer as unknown as AnswerRecord;
  const calls = callsOf(result).map(({ tool, documents: served }) => ({
    tool,
    documents: served.flatMap(({ revision, source, path }) =>
      readable.has(revision) ? `${source}:${path}` : [],
    ),
  }));
  if ([...servedIn(result), ...documents.map(({ revision }) => revision)].every((id) => readable.has(id)))
    return { ...answer, calls };
  // What the agent wrote, and what was said of it, may quote those documents.
  return {
    ...answer,
    calls,
    reason: null,
    checks: answer.checks.map((check) => ({ ...check, detail: undefined })),
  };
}

function viewCase(run: EvalRun, result: EvalResult, readable: Set<string>): CaseView {
  const { spec } = toStoredCase(result);
  const retrieval = viewRetrieval(spec, result.retrieved, readable);
  const view = { name: result.name, spec, passed: retrieval.passed, retrieval };
  if (run.kind === "answers") {
    const answer = result.answer ? viewAnswer(result, readable) : undefined;
    return { ...view, answer, passed: answer ? answer.passed && retrieval.leaks.length === 0 : null };
  }
  const before = result.before ? viewRetrieval(spec, result.before, readable) : undefined;
  return { ...view, before, change: before && changeBetween(before, retrieval) };
}

/** Newest first. The gate's runs are left out unless `where` names their proposal, which the caller must have checked. */
export async function viewRuns(
  viewer: Principal,
  where: Prisma.EvalRunWhereInput,
  take?: number,
): Promise<RunView[]> {
  const runs = await db().evalRun.findMany({
    where: { proposalId: null, ...where, workspaceId: viewer.workspace.id },
    include: { results: { orderBy: { ordinal: "asc" } } },
    orderBy: { createdAt: "desc" },
    take,
  });
  const results = runs.flatMap((run) => run.results);
  const isVisible = await caseFilterFor(db(), viewer, results.map(toStoredCase));
  const revisions = results.flatMap((result) => [
    ...[result.retrieved, result.before].flatMap((stored) =>
      stored ? revisionsIn(retrievedOf(stored)) : [],
    ),
    ...servedIn(result),
  ]);
  const readable = await readableRevisions(db(), viewer, revisions);
  return runs.map((run) => {
    const { id, suite, kind, saved, embeddings, model, prompt } = run;
    const cases = run.results.flatMap((result) =>
      isVisible(toStoredCase(result)) ? viewCase(run, result, readable) : [],
    );
    const started = {
      started_by: run.starterName,
      started_at: run.createdAt,
      finished: run.finishedAt !== null,
      partial: cases.length < run.results.length,
    };
    return {
      id,
      suite,
      kind,
      saved,
      embeddings,
      model,
      prompt,
      ...started,
      figures: figuresOf(cases),
      cases,
    };
  });
}

export async function viewRun(viewer: Principal, id: string): Promise<RunView> {
  const [run] = await viewRuns(viewer, { id });
  if (!run) throw new AppError("run_not_found");
  return run;
}

export function summaryOf({ cases: _cases, ...summary }: RunView): RunSummary {
  return summary;
}
