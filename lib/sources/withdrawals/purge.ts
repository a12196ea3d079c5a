import { z } from "zod";
import { defineCommand } from "@/lib/commands/define-command";
import { AppError } from "@/lib/platform/errors";
import { slugSchema } from "@/lib/platform/input";
import { enqueue } from "@/lib/platform/jobs";
import { sourceTarget } from "../find-source";
import { documentPathSchema } from "../source-fields";
import { lockWithdrawal } from "./find-withdrawals";

/** Empties a withdrawn document's revisions. Their rows stay, so that releases still say that it was there. */
export const purgeDocument = defineCommand({
  name: "document.purge",
  permission: "doc:withdraw",
  input: z.strictObject({ source: slugSchema, path: documentPathSchema }),
  async run({ tx, actor, workspace }, input) {
    const { source, withdrawal } = await lockWithdrawal(tx, actor, input);
    const { id, path, textHashes, purgedAt } = withdrawal;
    if (purgedAt) throw new AppError("nothing_to_change", `"${path}" is already purged.`);

    const purged = await tx.$queryRaw<{ id: string; uploadId: string | null }[]>`
      UPDATE "Revision" r SET purged = true, withdrawn = true, hash = 'purged:' || r.id, "fileHash" = '', title = '',
        text = '', "frontMatter" = '{}', "frontMatterLines" = 0, warnings = '{}', findings = '[]', bytes = 0
      FROM "Document" d JOIN "SourceVersion" v ON v.id = d."versionId"
      WHERE d.id = r."documentId" AND v."sourceId" = ${source.id} AND (d.path = ${path} OR r."textHash" = ANY(${textHashes}::text[]))
      RETURNING r.id, v."uploadId"`;
    const ofPurged = { in: purged.map((revision) => revision.id) };
    await tx.passage.deleteMany({ where: { revisionId: ofPurged } });
    await tx.policyRecord.deleteMany({ where: { revisionId: ofPurged } });
    await tx.relation.deleteMany({ where: { revisionId: ofPurged } });
    await tx.proposalChange.updateMany({ where: { afterId: ofPurged }, data: { findings: [] } });
    // The archive that it came in holds it too.
    await tx.upload.deleteMany({ where: { id: { in: purged.flatMap(({ uploadId }) => uploadId ?? []) } } });
    await tx.withdrawal.update({ where: { id }, data: { purgedBy: actor.name, purgedAt: new Date() } });
    await enqueue(tx, "purge_remains", { workspaceId: workspace.id, sourceId: source.id });

    const after = { path, revisions: purged.length };
    return { result: { source: source.slug, ...after }, audit: { target: sourceTarget(source), after } };
  },
});
