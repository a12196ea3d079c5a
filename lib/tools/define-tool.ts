import type { z } from "zod";
import type { Permission } from "@/lib/access/permissions";
import type { Principal } from "@/lib/access/principal";
import type { EventDetails, ServedDocument } from "@/lib/audit/event-record";

/** Where a text of an answer came from, so that a replay needs no copy of it. */
export interface Quote {
  text: string;
  revision: string;
  /** Default: the revision's whole text. */
  passage?: number;
  /** What it was cut from, and where. */
  whole: string;
  start: number;
}

export interface ToolResult<Output> {
  output: Output;
  /** The rest is for the audit trail. */
  documents: ServedDocument[];
  quotes?: Quote[];
  notes?: Pick<EventDetails, "useful" | "report">;
  /** Why parts of the request were answered as missing. */
  denials?: string[];
}

export interface Tool<Input extends z.ZodType = z.ZodType, Output extends z.ZodType = z.ZodType> {
  name: string;
  title: string;
  description: string;
  scope: Permission;
  /** It leaves something behind besides its event. */
  writes?: boolean;
  /** Its answer is made of its documents' fields, so a replay shows all of it or none. */
  indivisible?: boolean;
  input: Input;
  output: Output;
  run(principal: Principal, input: z.output<Input>): Promise<ToolResult<z.input<Output>>>;
  /** The same facts as text, for clients that show their model nothing else. */
  render(output: z.output<Output>): string;
}

export function defineTool<Input extends z.ZodType, Output extends z.ZodType>(
  tool: Tool<Input, Output>,
): Tool<Input, Output> {
  return tool;
}
