import { stringify } from "yaml";
import { z } from "zod";
import { hashOf } from "@/lib/platform/crypto";
import { AppError } from "@/lib/platform/errors";
import type { LiveRecord } from "@/lib/policy/library";
import { defineTool, type Tool } from "../define-tool";

/** Clients cut or set aside a result of more than about 30,000 characters. */
const PAGE_CHARACTERS = 24_000;

const isSaid = (value: unknown): boolean =>
  value !== "" && value !== null && !(Array.isArray(value) && value.length === 0);

/** As YAML, in which no record's text can pose as another field. What is empty is left out, but at the top. */
export function renderRecords(output: object): string {
  const said = Object.entries(output).map(([name, value]: [string, unknown]) => [
    name,
    value &&
      (JSON.parse(
        JSON.stringify(value, (key, inner: unknown) => (key === "" || isSaid(inner) ? inner : undefined)),
      ) as unknown),
  ]);
  return stringify(Object.fromEntries(said), { lineWidth: 0 }).trimEnd();
}

export function definePolicyTool<Input extends z.ZodType, Output extends z.ZodType<object>>(
  tool: Omit<Tool<Input, Output>, "render"> & Partial<Pick<Tool<Input, Output>, "render">>,
): Tool<Input, Output> {
  return defineTool({ indivisible: true, render: renderRecords, ...tool });
}

export const wordArgument = z.string().trim().min(1).max(100);
export const textArgument = z.string().trim().max(2000).optional();

export function pagingArguments(limit: number): {
  limit: z.ZodDefault<z.ZodInt>;
  cursor: z.ZodOptional<z.ZodString>;
} {
  return {
    limit: z.int().min(1).max(200).default(limit),
    cursor: z.string().max(100).optional().describe("The last answer's next_cursor."),
  };
}

export const pagingFields = {
  total: z.number(),
  next_cursor: z.string().optional().describe("There are more. Pass it as cursor, with the same arguments."),
};

/** A cursor belongs to one list. If that changes between pages, going on could skip a record, so it is an error. */
export function pageOf<Each extends LiveRecord, Shown>(
  all: Each[],
  { limit, cursor }: { limit: number; cursor?: string },
  present: (record: Each) => Shown,
): { records: Each[]; shown: Shown[]; total: number; next_cursor?: string } {
  const list = hashOf(all.map(({ revisionId }) => revisionId)).slice(0, 12);
  const [, place, ofList] = /^(\d{1,7})-([\da-f]{12})$/.exec(cursor ?? `0-${list}`) ?? [];
  if (!place) throw new AppError("invalid_cursor");
  if (ofList !== list)
    throw new AppError(
      "document_changed",
      "The list has changed since the last page. Start again without the cursor.",
    );
  const [start, shown]: [number, Shown[]] = [Number(place), []];
  let characters = 0;
  for (const record of all.slice(start, start + limit)) {
    const item = present(record);
    characters += JSON.stringify(item).length;
    if (characters > PAGE_CHARACTERS && shown.length > 0) break;
    shown.push(item);
  }
  const end = start + shown.length;
  return {
    records: all.slice(start, end),
    shown,
    total: all.length,
    next_cursor: end < all.length ? `${end}-${list}` : undefined,
  };
}
