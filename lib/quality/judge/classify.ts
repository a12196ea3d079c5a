import { unique } from "@/lib/platform/collections";
import type { Commit } from "../history/types";
import { builtInBots } from "../rules/marks";
import { marksInForce, type Rules } from "../rules/rules";
import type { ChangeClass } from "../vocabulary";
import { type Evidence, markFinder } from "./find-marks";

export interface Marked {
  commits: (Commit & { viaPull: boolean })[];
  pull: { branch: string; labels: string[] } | null;
  notes: { sha: string; agents: string[] }[];
  /** Corrections of commits that were changes of their own before a merge took them in. */
  corrected: { sha: string; tools: string[]; reason: string }[];
  tags: { title: string | null; origin: string | null; commit: string | null }[];
}

export interface Classified {
  class: ChangeClass;
  tools: string[];
  evidence: Evidence[];
}

export function classifier(rules: Rules): (change: Marked) => Classified {
  const finder = markFinder(marksInForce(rules));
  const bots = new Set([...builtInBots, ...rules.bots].map((bot) => bot.toLowerCase()));
  const isByBot = ({ authorName, authorEmail }: Commit): boolean =>
    /\[bot\]$/i.test(authorName) || bots.has(authorName.toLowerCase()) || bots.has(authorEmail.toLowerCase());
  const named = (kind: Evidence["kind"], name: string, text: string, commit: string | null): Evidence[] =>
    finder.toolsOf(name).map((tool) => ({ tool, kind, text, commit }));

  return ({ commits, pull, notes, tags, corrected }) => {
    const found = [
      ...commits.flatMap(finder.inCommit),
      ...(pull ? finder.inPull(pull) : []),
      ...notes.flatMap(({ sha, agents }) => agents.flatMap((agent) => named("note", agent, agent, sha))),
      ...tags.flatMap(({ title, origin, commit }) =>
        named("tag", title ?? "", `${origin}: ${title}`, commit),
      ),
    ];
    const evidence = [
      ...found.filter(({ commit }) => !corrected.some(({ sha }) => sha === commit)),
      ...corrected.flatMap(({ sha, tools, reason }) =>
        tools.map((tool): Evidence => ({ tool, kind: "correction", text: reason, commit: sha })),
      ),
    ];
    const written = commits.filter(({ isMerge, viaPull }) => !isMerge && !viaPull);
    const unmarked = written.length > 0 && written.every(isByBot) ? "bot" : "none";
    const tools = unique(evidence.map(({ tool }) => tool)).sort();
    return { class: tools.length > 0 ? "ai" : unmarked, tools, evidence };
  };
}
