import type { Command } from "commander";

export interface ScopeOptions {
  team?: string;
  service?: string;
  tool?: string;
  from?: string;
  to?: string;
  days?: string;
  timeZone?: string;
}

export function withScopeOptions(command: Command): Command {
  return command
    .option("--team <team>", "only this team's changes")
    .option("--service <service>", "only this service's changes")
    .option("--tool <tool>", "count only this tool's changes as AI-assisted")
    .option("--from <day>", "the first day, such as 2026-01-31")
    .option("--to <day>", "the last day")
    .option("--days <days>", "the period's length; 0 is all of the history")
    .option("--time-zone <zone>", "in which days begin (default: UTC)");
}

export function scopeQuery({
  team,
  service,
  tool,
  from,
  to,
  days,
  timeZone,
}: ScopeOptions): Record<string, string | undefined> {
  return { team, service, tool, from, to, days, time_zone: timeZone };
}
