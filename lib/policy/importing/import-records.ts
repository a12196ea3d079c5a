import { z } from "zod";
import { type Caller, can, requirePermission } from "@/lib/access/principal";
import { type Command, defineCommand } from "@/lib/commands/define-command";
import { runCommand } from "@/lib/commands/run-command";
import { AppError, messageOf } from "@/lib/platform/errors";
import { readBody } from "@/lib/platform/http";
import { slugSchema } from "@/lib/platform/input";
import { plural } from "@/lib/platform/text";
import { lockManagedSource, sourceTarget } from "@/lib/sources/find-source";
import { hostedVersion } from "@/lib/sources/hosted/open-draft";
import { proposeEdits, type Saved } from "@/lib/sources/hosted/save-document";
import type { PublishStep } from "@/lib/sources/publish-step";
import { versionNameSchema } from "@/lib/sources/source-fields";
import { loadLibrary } from "../library";
import type { Imported } from "./imported";
import { matchFramework } from "./match-framework";
import { planImport, type PlannedRecord } from "./plan-import";

const MAX_MEGABYTES = 20;
const MAX_RECORDS = 5000;

export const importInput = z.object({
  source: slugSchema.describe("A hosted source."),
  version: versionNameSchema.optional(),
  name: z.string().trim().min(1).max(255).describe("The file's name. The request's body is its content."),
  preview: z.stringbool().default(false).describe("Only say what it would do."),
  framework: slugSchema.optional().describe("For a catalog: the framework's code. Default: from its title."),
  language: z.string().trim().min(2).max(20).optional().describe("For a glossary. Default: en."),
  encoding: z.string().trim().max(40).optional().describe("For a text file that is not Unicode."),
});

export interface ImportReport extends Omit<Imported, "records"> {
  records: PlannedRecord[];
  /** Null unless it was proposed: for a preview, a file with errors, or one that changes nothing. */
  saved: Saved | null;
}

function importCommand(
  steps: PublishStep[],
  file: Buffer | AppError,
): Command<typeof importInput, ImportReport> {
  return defineCommand({
    name: "policy.import",
    permission: "source:manage",
    input: importInput,
    async run(context, input) {
      const { tx, actor } = context;
      requirePermission(actor, "doc:read");
      if (!Buffer.isBuffer(file)) throw file;
      const source = await lockManagedSource(tx, actor, input.source);
      const version = hostedVersion(actor, source, input.version);
      const { readImport } = await import("./read-import");
      const read = await readImport(file, input).catch((error: unknown) => {
        throw new AppError("unreadable_document", `${input.name} cannot be imported. ${messageOf(error)}`);
      });
      const imported = input.framework
        ? read
        : matchFramework(read, await loadLibrary(actor, ["framework"], tx));
      if (imported.records.length === 0)
        throw new AppError("no_documents", `${input.name} has no rows below its header.`);
      if (imported.records.length > MAX_RECORDS)
        throw new AppError("limit_exceeded", `${input.name} has more than 5,000 records. Split it.`);

      const planned = await planImport(tx, actor, version, imported);
      const faulty = planned.filter(({ errors }) => errors.length > 0);
      if (faulty.length > 0 && !input.preview)
        throw new AppError(
          "import_invalid",
          `Nothing was imported, since ${plural(faulty.length, "record")} of ${input.name} cannot be. A preview gives the errors of each.`,
          {
            fields: Object.fromEntries(
              faulty.slice(0, 100).map(({ place, errors }) => [place, errors.join(" ")]),
            ),
          },
        );
      const edits = planned.flatMap(({ action, path, content }) =>
        action === "keep" ? [] : { path, content, base_revision: action === "add" ? null : undefined },
      );
      const saved =
        input.preview || edits.length === 0
          ? null
          : await proposeEdits(context, { ...version, source }, edits, `Import of ${input.name}`, steps);
      const records = planned.map(({ place, type, code, title, action, errors }) => ({
        place,
        type,
        code,
        title,
        action,
        errors,
      }));
      const after = {
        preview: input.preview,
        records: records.length,
        proposal: saved?.proposal,
        state: saved?.state,
      };
      return { result: { ...imported, records, saved }, audit: { target: sourceTarget(source), after } };
    },
  });
}

/** The body is read first, so that a slow sender holds no transaction open. */
export async function receiveImport(
  steps: PublishStep[],
  caller: Caller,
  input: unknown,
  request: Request,
): Promise<ImportReport> {
  const file = can(caller.principal, "source:manage")
    ? await readBody(request, MAX_MEGABYTES).catch((error: AppError) => error)
    : Buffer.alloc(0);
  return runCommand(importCommand(steps, file), caller, input);
}
