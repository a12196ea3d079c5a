import { z } from "zod";
import type { Served } from "../retrieval/score-case";

export const MAX_DETAIL = 1000;

export const checkSchema = z.strictObject({
  kind: z.enum(["agent", "command", "required", "banned", "citation", "read_in_order", "rubric"]),
  subject: z.string().max(4000),
  passed: z.boolean(),
  detail: z.string().max(MAX_DETAIL).optional(),
  unjudged: z.boolean().optional().describe("There was no judge, or it gave no verdict."),
  model_labelled: z.string().max(100).optional().describe("The judge model, where one gave the verdict."),
});
export type CheckResult = z.output<typeof checkSchema>;

export const blames = {
  retrieval: "Retrieval missed",
  source: "The source is wrong",
  agent: "The agent ignored it",
} as const;
export type Blame = keyof typeof blames;

/** One tool call of an agent under trial. */
export interface Call {
  tool: string;
  documents: Served[];
}

export interface AnswerRecord {
  passed: boolean;
  checks: CheckResult[];
  seconds: number;
  blame: Blame | null;
  reason: string | null;
  /** Those that it was served and should have followed. The watch list goes by them. */
  documents: Served[];
}
