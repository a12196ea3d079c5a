import { can, type Principal } from "@/lib/access/principal";
import type { TallySum } from "@/lib/audit/derived/read-tallies";
import { refusalOfResult } from "@/lib/audit/event-vocabulary";

export interface Figures {
  /** Every tool call, answered or not. */
  calls: number;
  tokens: number;
  errors: number;
  denials: number;
  limit_hits: number;
}

const figureOf = { error: "errors", denial: "denials", limit: "limit_hits" } as const;

/** Without the right to the trail, a call that was answered "not found" is an error, whatever the cause. */
export function figuresOf(viewer: Principal, sums: TallySum[]): Figures {
  const figures = { calls: 0, tokens: 0, errors: 0, denials: 0, limit_hits: 0 };
  const seesDenials = can(viewer, "audit:read");
  for (const { result, calls, tokens } of sums) {
    figures.calls += calls;
    figures.tokens += tokens;
    const refusal = result === "concealed" && !seesDenials ? "error" : refusalOfResult[result];
    if (refusal) figures[figureOf[refusal]] += calls;
  }
  return figures;
}
