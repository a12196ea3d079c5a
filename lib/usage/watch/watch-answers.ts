import { can, type Principal } from "@/lib/access/principal";
import type { DocumentAddress } from "@/lib/audit/event-record";
import { db, Prisma } from "@/lib/platform/db";
import { documentPath, evaluationsPath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import type { SourceSummary } from "@/lib/sources/list-sources";
import { loadDocumentStates } from "./document-states";
import { WATCH_DAYS, type Watched, watchId } from "./watch-item";

interface Failure extends DocumentAddress {
  run: string;
  suite: string;
  model: string;
  prompt: string;
  blame: "source" | "agent";
}

/** Each document that failed to guide an agent, by the latest answer to each case under each model and prompt. */
export function failedAnswers(workspaceId: string): Prisma.Sql {
  return Prisma.sql`
    SELECT run, suite, model, prompt, answer->>'blame' AS blame, document.*
    FROM (
      SELECT DISTINCT ON (suite, name, model, prompt) run.id AS run, suite, model, prompt, answer
      FROM "EvalRun" run JOIN "EvalResult" result ON result."runId" = run.id
      WHERE run."workspaceId" = ${workspaceId} AND run.kind = 'answers' AND answer IS NOT NULL
        AND run."createdAt" > now() - make_interval(days => ${WATCH_DAYS})
      ORDER BY suite, name, model, prompt, run."createdAt" DESC) AS latest,
    jsonb_to_recordset(answer->'documents') AS document(revision text, source text, version text, path text)`;
}

/** Evaluation cases that an agent failed although retrieval did its part. They are listed by document, which is what can be mended. */
export async function watchAnswers(viewer: Principal, sources: SourceSummary[]): Promise<Watched[]> {
  if (!can(viewer, "eval:read")) return [];
  const { id, slug } = viewer.workspace;
  const failures = await db().$queryRaw<Failure[]>(failedAnswers(id));
  const stateOf = await loadDocumentStates(viewer, sources, failures);
  const idOf = ({ blame, source, version, path }: Failure): string =>
    watchId("failed_answer", blame, source, version, path);
  return [...new Map(failures.map((failure) => [idOf(failure), failure]))].flatMap(
    ([finding, failure]): Watched[] => {
      const { source, version, path, blame } = failure;
      const state = stateOf(failure);
      if (!state) return [];
      const own = failures.filter((other) => idOf(other) === finding);
      return [
        {
          id: finding,
          kind: "failed_answer",
          severity: blame === "source" ? "warning" : "info",
          title:
            blame === "source"
              ? `${source}:${path} leads agents to a wrong answer`
              : `Agents do not follow ${source}:${path}`,
          detail: `${plural(own.length, "answer")} failed in an evaluation, although search finds it.`,
          owner: state.source.rules.owner,
          action:
            blame === "source"
              ? "Correct the document"
              : "Make the rule plainer, or change the agent's prompt",
          href: documentPath(slug, source, version, path),
          evidence: [...new Map(own.map((each) => [each.run, each])).values()].map(
            ({ run, suite, model, prompt }) => ({
              text: `Suite ${suite}, with model ${model} and prompt ${prompt}`,
              href: evaluationsPath(slug, `/runs/${run}`),
            }),
          ),
          markable: state.source.managed,
          pressing: state.source.managed,
          markDays: WATCH_DAYS,
        },
      ];
    },
  );
}
