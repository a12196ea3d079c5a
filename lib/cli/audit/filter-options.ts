import type { Command } from "commander";
import { queryOf } from "../action";

const filters = {
  from: "a date or time, in UTC unless it says otherwise",
  to: "a date or time that is not included",
  kind: "tool, command, sign_in, read or export",
  outcome: "allowed, held, denied, invalid or failed",
  actor: "the id of a key or person",
  action: "such as search_docs or key.revoke",
  source: "a source's name",
  path: "a document of that source",
  run: "a run's id, or the one that an agent sent",
  text: "whole words, all of which must be there",
};

export type FilterOptions = Partial<Record<keyof typeof filters, string>>;

export function withFilters(command: Command): Command {
  for (const [name, description] of Object.entries(filters))
    command.option(`--${name} <${name}>`, description);
  return command;
}

export function filterQuery(options: FilterOptions, more: Record<string, string | undefined> = {}): string {
  const { from, to, kind, outcome, actor, action, source, path, run, text } = options;
  return queryOf({ from, to, kind, outcome, actor_id: actor, action, source, path, run, q: text, ...more });
}
