import { type Caller, can } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import { recordEvent } from "@/lib/audit/record-event";
import { db } from "@/lib/platform/db";
import { isAppError } from "@/lib/platform/errors";
import { parseInput } from "@/lib/platform/input";
import { searchDocs } from "@/lib/tools/search-docs";
import { obstacleOf } from "./explain";
import { type DocumentAddress, findSubject } from "./explore";

export interface SeenResult extends DocumentAddress {
  /** Null where the reviewer may not read it. */
  shown: { title: string; heading: string; text: string } | null;
}

export interface SeenAs {
  results: SeenResult[];
  /** What the principal would be told in place of results. */
  notice: string | null;
}

/** Runs search_docs as another principal, on the reviewer's record and not on theirs. */
export async function viewAs(
  caller: Caller,
  { id, ...args }: { id: string; query: string; source?: string },
): Promise<SeenAs> {
  const { principal: reviewer } = caller;
  const subject = await findSubject(reviewer, id);
  const input = parseInput(searchDocs.input, args);
  const nothing = (notice: string): Awaited<ReturnType<typeof searchDocs.run>> => ({
    output: { results: [], notice },
    documents: [],
  });
  const obstacle = obstacleOf(subject);
  const { output, documents } = obstacle
    ? nothing(obstacle)
    : await searchDocs.run(subject.principal, input).catch((error: unknown) => {
        if (isAppError(error) && error.status === 404) return nothing(error.message);
        throw error;
      });

  const readable = await db().revision.findMany({
    where: {
      id: { in: can(reviewer, "doc:read") ? documents.flatMap(({ revision }) => revision ?? []) : [] },
      ...visibleTo(reviewer).revision,
    },
    select: { id: true },
  });
  const results = output.results.flatMap(
    ({ source, version, path, title, heading = "", text }, index): SeenResult[] => {
      if (readable.some((revision) => revision.id === documents[index]?.revision))
        return [{ source, version, path, shown: { title, heading, text } }];
      return can(reviewer, "doc:oversee") ? [{ source, version, path, shown: null }] : [];
    },
  );
  await recordEvent(caller, {
    kind: "read",
    action: "access.view_as",
    outcome: "allowed",
    target: { type: subject.kind === "key" ? "key" : "user", id, name: subject.principal.name },
    details: {
      arguments: args,
      results: results.map(({ shown, ...address }) => ({ ...address, text_shown: shown !== null })),
    },
  });
  // The same words whether nothing matched or nothing that matched may be shown, lest the difference tell.
  const notice =
    can(reviewer, "doc:oversee") || obstacle
      ? output.notice
      : "No document that both of you may read matches.";
  return { results, notice: results.length === 0 ? (notice ?? null) : null };
}
