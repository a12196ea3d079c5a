import { z } from "zod";
import { type Caller, canAny } from "@/lib/access/principal";
import type { Command } from "@/lib/commands/define-command";
import { runCommand } from "@/lib/commands/run-command";
import { AppError } from "@/lib/platform/errors";
import { readBody } from "@/lib/platform/http";
import { slugSchema } from "@/lib/platform/input";
import { plural } from "@/lib/platform/text";
import { MAX_COVERAGE_MEGABYTES, type StoredCoverage, uploadCoverage } from "../coverage/upload-coverage";
import type { Forge } from "../forge/types";
import { sendsReports } from "../permissions";
import { findRepository } from "../repositories/find-repository";
import { readDefects } from "./files/read-defects";
import { readTags } from "./files/read-tags";
import type { FileRows } from "./files/types";
import { reportDefects, type Reported, reportTags } from "./report-commands";

const MAX_REPORT_MEGABYTES = 20;
const PROBLEMS_TOLD = 20;

export const reportFileInput = z.strictObject({ repository: slugSchema });

/** The pipeline refuses a caller without the right, on record, and nothing that they sent is read. */
function bodyOf(caller: Caller, request: Request, maxMegabytes: number): Promise<Buffer> {
  return canAny(caller.principal, sendsReports)
    ? readBody(request, maxMegabytes)
    : Promise.resolve(Buffer.of());
}

export async function receiveCoverage(
  caller: Caller,
  input: unknown,
  request: Request,
): Promise<StoredCoverage> {
  return runCommand(uploadCoverage(await bodyOf(caller, request, MAX_COVERAGE_MEGABYTES)), caller, input);
}

/** All of a file or none of it, so that mending it and sending it again is always right. */
function rowsOf<Row>({ rows, problems }: FileRows<Row>): Row[] {
  const told = problems.slice(0, PROBLEMS_TOLD).map(({ line, message }) => `Line ${line}: ${message}`);
  const more = problems.length > told.length ? [`And ${problems.length - told.length} more.`] : [];
  if (problems.length > 0)
    throw new AppError(
      "invalid_input",
      [
        `Nothing was stored, because the file has ${plural(problems.length, "problem")}.`,
        ...told,
        ...more,
      ].join("\n"),
    );
  return rows.map(
    (row) => Object.fromEntries(Object.entries(row).filter(([name]) => name !== "line")) as Row,
  );
}

function fromFile<Schema extends z.ZodType>(
  { name, run }: Command<Schema, Reported>,
  inputOf: (repository: string, bytes: Buffer, project?: string) => Promise<z.output<Schema>>,
): (caller: Caller, input: unknown, request: Request) => Promise<Reported> {
  return async (caller, input, request) => {
    const bytes = await bodyOf(caller, request, MAX_REPORT_MEGABYTES);
    const command: Command<typeof reportFileInput, Reported> = {
      name,
      permission: sendsReports,
      input: reportFileInput,
      async run(context, { repository }) {
        const { forge } = await findRepository(context.tx, context.workspace.id, repository);
        return run(context, await inputOf(repository, bytes, (forge as unknown as Forge | null)?.project));
      },
    };
    return runCommand(command, caller, input);
  };
}

export const receiveDefects = fromFile(reportDefects, async (repository, bytes, project) => ({
  repository,
  defects: rowsOf(await readDefects(bytes, project)),
}));

export const receiveTags = fromFile(reportTags, async (repository, bytes, project) => ({
  repository,
  tags: rowsOf(await readTags(bytes, project)),
}));
