import type { Repository } from "@/lib/platform/generated/client";
import { plural } from "@/lib/platform/text";
import { DAY_MS } from "@/lib/platform/time-zones";
import { dayOf } from "@/lib/sources/lifecycle/deprecation";

const REWRITE_TOLD_FOR_DAYS = 30;

/** Something that the figures of a repository cannot see, or that happened to its history. */
export interface Notice {
  code: string;
  message: string;
}

export interface Gaps {
  /** When the oldest change is, if the history is cut off there. */
  endsAt: Date | null;
  untraceable: number;
  strayCoverage: number;
  strayReports: number;
  earlyReports: number;
  /** Other repositories that have its oldest change. */
  twins: string[];
}

export function noticesOf(repository: Repository, gaps: Gaps): Notice[] {
  const { rewrittenAt, rewrittenLost, unreadNotes } = repository;
  const { endsAt, untraceable, strayCoverage, strayReports, earlyReports, twins } = gaps;
  const unsized = repository.unsizedCount - (endsAt ? 1 : 0);
  const messages = {
    shallow:
      endsAt &&
      `The history is cut off at ${dayOf(endsAt)}: the clone is shallow, or a commit is missing. Earlier changes are unknown. They are read once it is complete, as after git fetch --unshallow.`,
    rewritten:
      rewrittenAt &&
      Date.now() - rewrittenAt.getTime() < REWRITE_TOLD_FOR_DAYS * DAY_MS &&
      (repository.rewrittenByMerge
        ? `On ${dayOf(rewrittenAt)} the branch had moved to a side branch that merged it. That merge is now one change, in place of ${plural(rewrittenLost, "change")}. Merging side branches into it with --no-ff avoids this.`
        : `The branch was rewritten, as by a force push, and this was seen on ${dayOf(rewrittenAt)}. It lost ${plural(rewrittenLost, "change")}, which the figures no longer count.`),
    shared_history:
      twins.length > 0 &&
      `It shares history with ${twins.join(", ")}. Figures over both count those changes twice, and seem surer than they are. Give one of them a first day after they part.`,
    missing_objects:
      unsized > 0 &&
      `Git lacks objects of ${plural(unsized, "change")}, whose size is therefore unknown. If this is a partial clone, use a full one, and read everything again.`,
    untraceable:
      untraceable > 0 &&
      `${plural(untraceable, "fix")} could not be traced, for want of objects or time. Recent changes to the same files are left out of the defect rate.`,
    unread_notes:
      unreadNotes > 0 && "Some git-ai notes are missing or too large, so their marks are not counted.",
    stray_coverage:
      strayCoverage > 0 &&
      `In ${plural(strayCoverage, "coverage report")}, no path matches a file of the commit. Check that the upload names the right repository.`,
    early_reports:
      earlyReports > 0 &&
      `The figures leave out ${plural(earlyReports, "defect")} found before the change landed. Name the change that caused a defect, not the one that fixed it.`,
    stray_reports:
      strayReports > 0 &&
      `No change that has been read matches ${plural(strayReports, "report")} of a defect or a tag. Each counts as soon as its change is read.`,
  };
  return Object.entries(messages).flatMap(([code, message]) => (message ? { code, message } : []));
}
