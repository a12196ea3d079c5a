import { allowsPath, type PathLimits } from "@/lib/access/paths";
import type { DocumentFormat, FrontMatter } from "@/lib/ingest/types";
import { Prisma, type Reader, runPrepared } from "@/lib/platform/db";
import type { Deprecation } from "../lifecycle/deprecation";
import { liveDocuments, type Standing, standingAt } from "../lifecycle/standing";

export interface LiveRevision {
  revisionId: string;
  title: string;
  text: string;
  format: DocumentFormat;
  frontMatter: FrontMatter;
  frontMatterLines: number;
  warnings: string[];
  standing: Standing;
  /** Of this very document. `standing` also counts its version's, its source's and its text's. */
  deprecation: Deprecation | null;
  /** Read with the text, so that the two agree even during a publication. */
  release: number;
}

export async function liveDocumentAt(
  accessClassIds: string[],
  version: PathLimits & { id: string },
  path: string,
  read: Reader = runPrepared,
): Promise<LiveRevision | undefined> {
  if (!allowsPath(version, path)) return undefined;
  const [row] = await read<LiveRevision>(Prisma.sql`
    SELECT r.id AS "revisionId", r.title, r.text, r.format, r."frontMatter", r."frontMatterLines",
      r.warnings, d.deprecation, v."liveRelease" AS release, ${standingAt(new Date())} AS standing
    FROM ${liveDocuments}
    WHERE d."versionId" = ${version.id} AND d.path = ${path} AND d."accessClassId" = ANY(${accessClassIds})`);
  return row;
}
