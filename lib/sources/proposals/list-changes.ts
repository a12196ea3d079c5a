import type { Caller, Principal } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import { recordEvent } from "@/lib/audit/record-event";
import { db } from "@/lib/platform/db";
import { diffText, type TextDiff } from "@/lib/platform/diff";
import { type Page, pageWindow } from "@/lib/platform/paging";
import type { ChangeFinding } from "../checks/check-catalog";
import { sourceTarget } from "../find-source";
import { findProposal } from "./find-proposal";

const CHANGES_PER_PAGE = 20;
const FINDINGS_PER_PAGE = 1000;

export interface DocumentChange {
  path: string;
  kind: "added" | "changed" | "removed";
  /** Set when the document's own restrictions change, which a converted format's text would not show. */
  access: { before: string; after: string } | null;
  warnings: string[];
  findings: ChangeFinding[];
  diff: TextDiff;
}

function restrictionsOf(frontMatter: unknown): string {
  const { sensitivity = [], readers = [] } = (frontMatter ?? {}) as {
    sensitivity?: string[];
    readers?: string[];
  };
  const parts = readers.length > 0 ? [...sensitivity, `readers: ${readers.join(", ")}`] : sensitivity;
  return parts.join("; ") || "as the source";
}

/** A page of a proposal's changes, or of those that one check marked, as far as the caller may read them. Showing text is an event. */
export async function listChanges(
  caller: Caller,
  proposalId: string,
  page: number,
  check?: string,
): Promise<Page<DocumentChange>> {
  const { version } = await findProposal(db(), caller.principal, proposalId);
  const where = {
    proposalId,
    findings: check ? { array_contains: [{ check }] } : undefined,
    ...visibleTo(caller.principal).change,
  };
  const side = { select: { id: true, text: true, frontMatter: true, warnings: true } };
  const changes = await db().proposalChange.findMany({
    where,
    select: { document: { select: { path: true } }, before: side, after: side, findings: true },
    orderBy: { document: { path: "asc" } },
    ...pageWindow(page, CHANGES_PER_PAGE),
  });
  const rows = changes.map(({ document, before, after, findings }): DocumentChange => {
    const access = { before: restrictionsOf(before?.frontMatter), after: restrictionsOf(after?.frontMatter) };
    return {
      path: document.path,
      kind: !before ? "added" : !after ? "removed" : "changed",
      access: after && access.before !== access.after ? access : null,
      warnings: after?.warnings ?? [],
      findings: findings as unknown as ChangeFinding[],
      diff: diffText(before?.text ?? "", after?.text ?? ""),
    };
  });
  if (rows.length > 0) {
    // A diff shows some of both sides, so a recall of either finds its reader.
    const documents = changes.flatMap(({ document: { path }, before, after }) =>
      [after, before].flatMap((shown) =>
        shown ? { source: version.source.slug, version: version.name, path, revision: shown.id } : [],
      ),
    );
    const details = { proposal: proposalId, paths: rows.map((row) => row.path), documents };
    await recordEvent(caller, {
      kind: "read",
      action: "proposal.read",
      outcome: "allowed",
      target: sourceTarget(version.source),
      details,
    });
  }
  return { rows, total: await db().proposalChange.count({ where }), page, pageSize: CHANGES_PER_PAGE };
}

export interface FlaggedDocument {
  path: string;
  findings: ChangeFinding[];
  /** What the reader noticed in the file, such as a guessed encoding or an odd date. */
  warnings: string[];
}

/** The findings and warnings of a page of documents, without their text. */
export async function listChangeFindings(
  principal: Principal,
  proposalId: string,
  page: number,
): Promise<{ documents: FlaggedDocument[]; total: number }> {
  await findProposal(db(), principal, proposalId);
  const flagged = [{ findings: { not: [] } }, { after: { warnings: { isEmpty: false } } }];
  const where = { proposalId, OR: flagged, ...visibleTo(principal).change };
  const changes = await db().proposalChange.findMany({
    where,
    select: { document: { select: { path: true } }, findings: true, after: { select: { warnings: true } } },
    orderBy: { document: { path: "asc" } },
    ...pageWindow(page, FINDINGS_PER_PAGE),
  });
  return {
    documents: changes.map(({ document, findings, after }) => ({
      ...document,
      warnings: after?.warnings ?? [],
      findings: findings as unknown as ChangeFinding[],
    })),
    total: await db().proposalChange.count({ where }),
  };
}
