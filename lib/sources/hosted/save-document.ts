import { z } from "zod";
import { visibleTo } from "@/lib/access/visibility";
import { type Command, type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { readIsolated } from "@/lib/ingest/reader/read-isolated";
import type { Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { Document, SourceVersion } from "@/lib/platform/generated/client";
import { idSchema, invalidField, slugSchema } from "@/lib/platform/input";
import { type CheckFinding, isBlocked, needsPerson } from "../checks/check-catalog";
import { lockManagedSource, type SourceRecord, sourceTarget } from "../find-source";
import { type Change, createProposal } from "../proposals/create-proposal";
import { canReadAll } from "../proposals/find-proposal";
import { publish } from "../proposals/publish";
import type { PublishStep } from "../publish-step";
import { versionNameSchema } from "../source-fields";
import { accessClassifier } from "../sync/access-classes";
import { dateRevisions, hashesOf, storeRevisions } from "../sync/store-revisions";
import { withoutWithdrawn } from "../withdrawals/withdrawn";
import { hostedPathSchema } from "./hosted-path";
import { hostedVersion } from "./open-draft";

const input = z.strictObject({
  source: slugSchema,
  version: versionNameSchema.optional(),
  path: hostedPathSchema,
  content: z
    .string()
    .max(300_000, "Use at most 300,000 characters.")
    .nullable()
    .describe("Null deletes the document."),
  base_revision: idSchema
    .nullish()
    .describe(
      "The revision that was edited, or null for a new document. The save fails if another is live. Left out, it overwrites.",
    ),
  previous_path: hostedPathSchema.optional().describe("Moves the document from here."),
  message: z.string().trim().max(300).optional(),
});
type Edit = Pick<z.output<typeof input>, "path" | "content" | "base_revision" | "previous_path">;

export interface Saved {
  proposal: string;
  state: "published" | "pending" | "blocked";
  release: number | null;
  checks: CheckFinding[];
}

/** The document at a path, if it is as the editor last saw it and nobody else's edit of it waits. */
async function claimPath(
  { tx, actor }: CommandContext,
  versionId: string,
  path: string,
  base?: string | null,
): Promise<Document | null> {
  const document = await tx.document.findUnique({ where: { versionId_path: { versionId, path } } });
  const live = document?.liveRevisionId ?? null;
  if (
    document &&
    live &&
    !(await tx.document.count({ where: { ...visibleTo(actor).liveDocument, id: document.id } }))
  )
    throw new AppError("edit_conflict", "That path cannot be used. Choose another.", {
      denial: "May not read the document at that path.",
    });
  if (base !== undefined && base !== live) {
    const what =
      base === null
        ? `"${path}" already exists. Choose another path.`
        : `"${path}" has changed since you opened it. Copy your text, and open it again.`;
    throw new AppError("edit_conflict", what);
  }
  const rival = await tx.proposal.findFirst({
    where: {
      state: "pending",
      requesterId: { not: actor.identity },
      changes: { some: { document: { versionId, path } } },
    },
  });
  if (!rival) return document;
  throw new AppError(
    "edit_conflict",
    `An edit of "${path}" by ${rival.requesterName} waits for approval. It must be decided first.`,
  );
}

type Store = (path: string, content: string) => Promise<Omit<Change, "beforeId">>;

/** What is the same for every edit is read once, since an import has thousands. */
async function contentStore(
  tx: Tx,
  source: SourceRecord,
  version: SourceVersion,
  edits: Edit[],
): Promise<Store> {
  const unreadable = (message: string): AppError =>
    new AppError("unreadable_document", message, { fields: { content: message } });
  const classify = await accessClassifier(source, tx);
  const live = await tx.document.findMany({
    where: { versionId: version.id, liveRevisionId: { not: null } },
    select: { path: true },
  });
  const target = {
    id: version.id,
    slug: source.slug,
    paths: new Set([...live, ...edits].map((each) => each.path)),
  };

  return async (path, content) => {
    const result = await readIsolated(path, Buffer.from(content), {});
    if ("skipped" in result)
      throw unreadable(`${edits.length > 1 ? `${path}: ` : ""}${result.skipped.reason}`);
    const { document } = result;
    const access = await classify(document.frontMatter);
    if ("fault" in access) throw unreadable(access.fault);
    const draft = { path, document, ...access, ...hashesOf(document), fileHash: "", readKey: null };
    const [stored] = await storeRevisions(tx, target, [draft]);
    if (!stored) throw new Error("A draft was not stored.");
    await dateRevisions(tx, [[stored.revisionId, new Date()]]);
    return { documentId: stored.documentId, afterId: stored.revisionId };
  };
}

async function changesOf(
  context: CommandContext,
  source: SourceRecord,
  version: SourceVersion,
  edit: Edit,
  store: Store,
): Promise<Change[]> {
  const { path, content, previous_path: from = path } = edit;
  const edited = await claimPath(context, version.id, from, edit.base_revision);
  const changes: Change[] = [];
  if (content === null || from !== path) {
    if (!edited?.liveRevisionId)
      throw new AppError("document_not_found", `${source.slug} has no published document "${from}".`);
    changes.push({ documentId: edited.id, beforeId: edited.liveRevisionId, afterId: null });
  }
  if (content === null) return changes;

  const target = from === path ? edited : await claimPath(context, version.id, path, null);
  const change = {
    ...(await store(path, content)),
    beforeId: target?.liveRevisionId ?? null,
  };
  if (change.afterId === change.beforeId)
    throw new AppError("nothing_to_change", "This is the text that is published.");
  const [allowed] = await withoutWithdrawn(context.tx, source.id, [change]);
  if (!allowed?.afterId) throw invalidField("path", "This path or this text was withdrawn from the source.");
  return [...changes, change];
}

/** Makes one proposal of the edits, with the same checks and the same publication path as a sync. The caller holds the source's lock. */
export async function proposeEdits(
  context: CommandContext,
  version: SourceVersion & { source: SourceRecord },
  edits: Edit[],
  message: string,
  steps: PublishStep[],
): Promise<Saved> {
  const { tx, actor } = context;
  const store = await contentStore(tx, version.source, version, edits);
  const changes: Change[] = [];
  for (const edit of edits) changes.push(...(await changesOf(context, version.source, version, edit, store)));
  const { id, checks } = await createProposal(
    tx,
    { version, kind: "edit", changes, message, commit: null, requester: actor },
    steps,
  );
  if (!(await canReadAll(tx, actor, id)))
    throw new AppError(
      "missing_permission",
      "You could not read this document once it is saved. Check its sensitivity and readers.",
    );
  const release =
    version.source.publish === "auto" && !needsPerson(checks) ? await publish(tx, id, steps) : null;
  return {
    proposal: id,
    state: release ? "published" : isBlocked(checks) ? "blocked" : "pending",
    release,
    checks,
  };
}

export function saveDocument(steps: PublishStep[]): Command<typeof input, Saved> {
  return defineCommand({
    name: "document.save",
    permission: "source:manage",
    input,
    async run(context, edit) {
      const source = await lockManagedSource(context.tx, context.actor, edit.source);
      const version = { ...hostedVersion(context.actor, source, edit.version), source };
      // A message is seen by all who may see the proposal, so the default names no path.
      const message =
        edit.message || (edit.content === null ? "Deletion of a document" : "Edit of a document");
      const saved = await proposeEdits(context, version, [edit], message, steps);
      const { proposal, state, release } = saved;
      const after = { version: version.name, path: edit.path, proposal, state, release };
      return { result: saved, audit: { target: sourceTarget(source), after } };
    },
  });
}
