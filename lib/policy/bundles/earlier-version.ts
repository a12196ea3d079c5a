import type { Principal } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import { db } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { historyOf } from "../history";
import { Library, type LiveRecord } from "../library";
import { servedVersionIds } from "../pipeline/stored-records";
import { comparable } from "../records/codes";
import type { ValuesOf } from "../records/record-types";

/** The statements of these codes as they were just before a moment, those that the principal may read. */
async function statementsBefore(
  principal: Principal,
  codes: string[],
  moment: Date,
): Promise<LiveRecord<"statement">[]> {
  const versionIds = [...(await servedVersionIds(db(), principal.workspace.id)).values()];
  const published = { proposal: { release: { publishedAt: { lt: moment } } } };
  const record = { type: "statement", key: { in: codes.map((code) => comparable("statement", code)) } };
  const documents = await db().document.findMany({
    where: { versionId: { in: versionIds }, revisions: { some: { record } } },
    select: {
      changes: {
        where: published,
        orderBy: { proposal: { release: { number: "desc" } } },
        take: 1,
        include: { proposal: { include: { release: true } } },
      },
    },
  });
  const releases = new Map(
    documents.flatMap(({ changes: [last] }) =>
      last?.afterId ? [[last.afterId, last.proposal.release?.number ?? 0]] : [],
    ),
  );
  const revisions = await db().revision.findMany({
    where: { ...visibleTo(principal).revision, id: { in: [...releases.keys()] }, record },
    select: {
      id: true,
      record: true,
      document: { include: { version: { include: { source: { include: { owner: true } } } } } },
    },
  });
  return revisions.map(({ id, record: stored, document: { id: documentId, path, version } }) => ({
    type: "statement",
    key: stored?.key ?? "",
    values: stored?.values as ValuesOf["statement"],
    ...{
      revisionId: id,
      documentId,
      path,
      source: version.source.slug,
      version: version.name,
      owner: version.source.owner.name,
    },
    release: releases.get(id) ?? 0,
    standing: superseded,
  }));
}

/** Whatever became of them since, they are not what is in force as part of this version. */
const superseded = {
  status: "deprecated",
  reviewed: null,
  due: "",
  onLapse: "warn",
  reason: null,
  successor: null,
  sunset: null,
} as const;

/** A library of an assembly's earlier version and its statements, as they last stood. */
export async function earlierVersion(
  library: Library,
  live: LiveRecord<"assembly">,
  version: string,
): Promise<Library> {
  const history = await historyOf(library.principal, live);
  const place = history.findIndex(({ values }) => values.version === version);
  const [state, next] = [history[place], history[place - 1]];
  if (!state || !next) {
    const versions = [...new Set(history.map(({ values }) => values.version))].join(", ");
    throw new AppError(
      "version_not_found",
      `${live.values.code} has no version "${version}". It has had: ${versions}.`,
    );
  }
  const assembly = {
    ...live,
    values: state.values as ValuesOf["assembly"],
    release: state.release,
    revisionId: state.revisionId,
    standing: superseded,
  };
  const statements = await statementsBefore(library.principal, assembly.values.statements, next.at);
  return new Library(library.principal, [
    { ...assembly, key: live.key },
    ...statements,
    ...library.all("control"),
  ]);
}
