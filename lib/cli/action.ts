import { type Command, InvalidArgumentError } from "commander";
import type { Held } from "@/lib/commands/define-command";
import { searchParamsOf } from "@/lib/platform/links";
import { type Api, createApi } from "./client";
import { createOutput, type Output, table } from "./output";

export interface Invocation<Options> {
  api: Api;
  output: Output;
  args: string[];
  options: Options & { workspace?: string };
}

/** Adapts a function to commander, giving it the API and the output that the global options ask for. */
export function action<Options = object>(
  run: (invocation: Invocation<Options>) => Promise<void>,
): (this: Command) => Promise<void> {
  return function () {
    const options = this.optsWithGlobals<{ json?: boolean; workspace?: string }>();
    const invocation = {
      api: createApi(options.workspace),
      output: createOutput(options.json === true),
      args: this.args,
      options,
    };
    return run(invocation as Invocation<Options>);
  };
}

/** Parses `--groups a,b`, which may also be repeated. */
export function commaList(value: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...value
      .split(",")
      .map((item) => item.trim())
      .filter(Boolean),
  ];
}

/** For globs, which may hold commas themselves. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError("Use a whole number.");
  return Number(value);
}

export function pathOf(parts: TemplateStringsArray, ...values: (string | undefined)[]): string {
  return String.raw(parts, ...values.map((value) => encodeURIComponent(value ?? "")));
}

export function doneOrHeld(result: object, done: string): string {
  return "held" in result ? `Held for approval: ${(result as Held).summary}.` : done;
}

export function queryOf(values: Record<string, string | undefined>): string {
  return `?${searchParamsOf(values)}`;
}

/** A command that sends one change, and says whether it was made or held. */
export function change<Options = object>(
  done: string,
  send: (invocation: Invocation<Options>) => Promise<object>,
): ReturnType<typeof action> {
  return action<Options>(async (invocation) => {
    const result = await send(invocation);
    invocation.output.result(result, doneOrHeld(result, done));
  });
}

/** A command that prints the list that a route gives in `field`. */
export function listing<Row>(
  path: string | ((args: string[]) => string),
  field: string,
  columns: Record<string, (row: Row) => string | number>,
): ReturnType<typeof action> {
  return action(async ({ api, output, args }) => {
    const rows =
      (await api<Record<string, Row[]>>("GET", typeof path === "string" ? path : path(args)))[field] ?? [];
    const cells = rows.map((row) => Object.values(columns).map((cell) => cell(row)));
    output.result(rows, table(Object.keys(columns), cells, `No ${field}.`));
  });
}
