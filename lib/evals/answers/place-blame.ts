// Where a failed answer went wrong, by rules that go down the path: was it served, is it right, was it followed?
import { unique } from "@/lib/platform/collections";
import { names, referenceTo } from "../references";
import { hasText, isNamedBy, type Retrieved, type Served } from "../retrieval/score-case";
import type { CaseSpec } from "../suite-format";
import type { AnswerRecord, Call, CheckResult } from "./answer-record";

export interface Trial {
  spec: CaseSpec;
  /** What searching for the task itself gives. */
  retrieved: Retrieved;
  calls: Call[];
  checks: CheckResult[];
}

type Verdict = Pick<AnswerRecord, "blame" | "reason" | "documents">;

const warningWords = /\b(never|not|avoid|instead|deprecated|no longer|obsolete|wrong|bad)\b|n't/i;
const isSearch = ({ tool }: Call): boolean => tool === "search_docs" || tool === "get_standard";
const neededBy = ({ expect, checks }: CaseSpec): string[] =>
  unique([...expect, ...checks.citations, ...checks.read_in_order]);

/** Those that the case needs, or all that were served if it names none. */
export function guidingDocuments({ spec, calls }: Trial): Served[] {
  const needed = neededBy(spec);
  const served = new Map(
    calls.flatMap(({ documents }) => documents.map((each) => [each.revision, each] as const)),
  );
  return [...served.values()].filter(
    (each) => needed.length === 0 || needed.some((reference) => names(reference, each)),
  );
}

/** A search result is a glimpse. A document counts as read when read_doc or get_standard gave it. */
export function readInOrder(references: string[], calls: Call[]): CheckResult {
  const read = calls.flatMap(({ tool, documents }) => (tool === "search_docs" ? [] : documents));
  const left = [...references];
  for (const document of read) if (left[0] && names(left[0], document)) left.shift();
  const detail =
    read.length > 0 ? `It read ${read.map(referenceTo).join(", ")}.`.slice(0, 1000) : "It read no document.";
  return { kind: "read_in_order", subject: references.join(", "), passed: left.length === 0, detail };
}

function beforeTheSource({ spec, retrieved, calls }: Trial, guiding: Served[]): Verdict | null {
  const needed = neededBy(spec);
  const unserved = needed.filter((reference) => !guiding.some((each) => names(reference, each)));
  if (unserved.length === 0 && guiding.length > 0) return null;
  const what = unserved.join(", ") || "a document";
  if (calls.some(isSearch))
    return { blame: "retrieval", reason: `The agent searched, and was never served ${what}.`, documents: [] };

  const findable = retrieved.results.filter((result) => needed.length === 0 || isNamedBy(unserved, result));
  const wouldFind =
    needed.length === 0
      ? retrieved.useful
      : unserved.every((reference) => findable.some((result) => isNamedBy([reference], result)));
  if (!wouldFind)
    return { blame: "retrieval", reason: `A search for the task does not find ${what}.`, documents: [] };
  const documents = findable
    .slice(0, Math.max(1, unserved.length))
    .map(({ revision, source, version, path }) => ({ revision, source, version, path }));
  return {
    blame: "agent",
    reason: `The agent never searched. A search for the task finds ${what}.`,
    documents,
  };
}

/** Whether a text shows something without warning of it, in that paragraph or in the one that leads up to it. */
function recommends(text: string, banned: string): boolean {
  const paragraphs = text.split(/\n\s*\n/);
  const mentions = paragraphs.flatMap((paragraph, index) =>
    hasText(paragraph, banned) ? `${paragraphs[index - 1] ?? ""} ${paragraph}` : [],
  );
  return mentions.length > 0 && !mentions.some((mention) => warningWords.test(mention));
}

/** `textOf` gives a served revision's whole text. */
export function placeBlame(trial: Trial, textOf: (revision: string) => string): Verdict {
  const failed = (kind: CheckResult["kind"]): string[] =>
    trial.checks.flatMap((check) => (check.kind === kind && !check.passed ? check.subject : []));
  if (failed("agent").length > 0)
    return { blame: "agent", reason: "The agent did not finish.", documents: [] };
  if (trial.checks.every(({ passed, unjudged }) => passed || unjudged))
    return { blame: null, reason: null, documents: [] };
  const documents = guidingDocuments(trial);
  const early = beforeTheSource(trial, documents);
  if (early) return early;

  for (const banned of failed("banned")) {
    const teacher = documents.find(({ revision }) => recommends(textOf(revision), banned));
    if (teacher)
      return {
        blame: "source",
        reason: `${referenceTo(teacher)} itself shows “${banned}”.`,
        documents: [teacher],
      };
  }
  // Where the case names no document, only the first can be supposed to have led the agent.
  const isNamed = neededBy(trial.spec).length > 0;
  const leading = documents.slice(0, isNamed ? 3 : 1);
  const served = leading.map(referenceTo).join(", ");
  const untaught = failed("required").find(
    (required) => !documents.some(({ revision }) => hasText(textOf(revision), required)),
  );
  if (untaught && !isNamed)
    return { blame: "retrieval", reason: `Nothing that was served has “${untaught}”.`, documents: [] };
  if (untaught)
    return {
      blame: "source",
      reason: `“${untaught}” is nowhere in ${served}.`,
      documents: leading,
    };
  return {
    blame: "agent",
    reason: `The agent was served ${served}, and did otherwise.`,
    documents: leading,
  };
}
