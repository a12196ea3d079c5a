import { z } from "zod";
import { type Command, defineCommand } from "@/lib/commands/define-command";
import { storable } from "@/lib/ingest/formats/decode";
import { slugSchema } from "@/lib/platform/input";
import { sendsReports } from "../permissions";
import { findRepository, lockRepository, repositoryTarget } from "../repositories/find-repository";
import { queueWork } from "../repositories/queue-work";
import { readCoverage } from "./formats/read-coverage";
import { packLines } from "./pack-lines";

export const MAX_COVERAGE_MEGABYTES = 100;

export const coverageInput = z.strictObject({
  repository: slugSchema,
  commit: z
    .string()
    .trim()
    .toLowerCase()
    .regex(/^([\da-f]{40}|[\da-f]{64})$/, "Give the commit's whole hash, as git rev-parse HEAD prints it."),
  name: z
    .string()
    .trim()
    .min(1)
    .max(300)
    .default("default")
    .describe("Tells a commit's reports apart. Keep it the same from one commit to the next."),
  path: z.string().max(1000).optional().describe("Where the report lay, relative to the repository."),
});

export interface StoredCoverage {
  repository: string;
  commit: string;
  name: string;
  format: string;
  files: number;
  lines: number;
  covered: number;
}

/** A second report of the same commit and name replaces the first. */
export function uploadCoverage(bytes: Uint8Array): Command<typeof coverageInput, StoredCoverage> {
  return defineCommand({
    name: "coverage.upload",
    permission: sendsReports,
    input: coverageInput,
    async run({ tx, workspace }, { repository: slug, commit: sha, name, path }) {
      // Not locked yet, since a large report takes a while to read.
      await findRepository(tx, workspace.id, slug);
      const { format, files } = await readCoverage(bytes);
      const lines = packLines(new Map([...files].map(([file, ran]) => [storable(file), ran])));
      const repository = await lockRepository(tx, workspace.id, slug);
      const key = { repositoryId: repository.id, sha, name };
      const data = {
        lines,
        files: files.size,
        located: null,
        reportPath: path ?? null,
        createdAt: new Date(),
      };
      await tx.coverage.upsert({
        where: { repositoryId_sha_name: key },
        create: { ...key, ...data },
        update: data,
        select: { sha: true },
      });
      await queueWork(tx, "settle_changes", repository.id);
      const ran = [...files.values()].flatMap((file) => [...file.values()]);
      const totals = { files: files.size, lines: ran.length, covered: ran.filter(Boolean).length };
      const after = { commit: sha, name, format, ...totals };
      return {
        result: { repository: slug, ...after },
        audit: { target: repositoryTarget(repository), after },
      };
    },
  });
}
