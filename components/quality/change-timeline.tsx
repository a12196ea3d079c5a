import {
  Bug,
  Check,
  GitMerge,
  GitPullRequestArrow,
  type LucideIcon,
  MessageSquare,
  Undo2,
  Wrench,
} from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { DAY_MS, HOUR_MS } from "@/lib/platform/time-zones";
import type { ChangeStory, Related } from "@/lib/quality/changes/change-story";
import { formatSeconds } from "@/lib/quality/dashboard/format";
import { REPORT_LEEWAY_HOURS, REVERT_WINDOW_DAYS } from "@/lib/quality/rules/rules";
import { sentenceCase } from "../ui/format";
import { Time } from "../ui/time";

interface Moment {
  at: Date | null;
  icon: LucideIcon;
  text: ReactNode;
  note?: string | null | false;
}

function momentsOf(story: ChangeStory, hrefOf: (sha: string) => string): Moment[] {
  const { pull, blames, defect_window_days } = story;
  const named = (lead: string, { sha, title }: Related): ReactNode => (
    <>
      {lead}{" "}
      <Link className="link" scroll={false} href={hrefOf(sha)}>
        {title || "an untitled change"}
      </Link>
    </>
  );
  const later = (at: Date, days: number): string => {
    if (at.getTime() < story.at.getTime() - REPORT_LEEWAY_HOURS * HOUR_MS)
      return "Dated before the change landed.";
    const gap = Math.max(0, at.getTime() - story.at.getTime());
    return `${formatSeconds(gap / 1000)} later${gap > days * DAY_MS ? `, past the ${days} days that count` : ""}.`;
  };
  const undone = story.reverts.map((target) => ({
    at: story.at,
    icon: Undo2,
    text: named("Reverts", target),
    note: `Linked by ${target.by}.`,
  }));
  return [
    ...(pull?.created_at
      ? [{ at: pull.created_at, icon: GitPullRequestArrow, text: "Pull request opened", note: pull.branch }]
      : []),
    ...(pull?.reviews ?? []).map(({ state, at, counts }) => ({
      at: at ? new Date(at) : null,
      icon: state === "approved" ? Check : MessageSquare,
      text: `Review: ${sentenceCase(state).toLowerCase()}`,
      note:
        state === "approved" &&
        !counts &&
        "It does not count: it was the author's or a bot's, or did not stand at the merge.",
    })),
    { at: story.at, icon: GitMerge, text: "Landed" },
    ...undone,
    ...(blames
      ? [{ at: story.at, icon: Wrench, text: named("Fixes", blames), note: `Inferred from ${blames.by}.` }]
      : []),
    ...[
      ...story.reverted.map((by) => ({
        at: by.at,
        icon: Undo2,
        text: named("Reverted by", by),
        note: `${later(by.at, REVERT_WINDOW_DAYS)} Linked by ${by.by}.`,
      })),
      ...story.fixes.map((by) => ({
        at: by.at,
        icon: Wrench,
        text: named("Fixed by", by),
        note: `${later(by.at, defect_window_days)} Inferred from ${by.by}.`,
      })),
      ...story.reports.map(({ id, kind, title, url, at }) => ({
        at,
        icon: Bug,
        text: (
          <>
            {sentenceCase(kind)}{" "}
            {url ? (
              <a className="link" href={url} target="_blank" rel="noreferrer">
                {id}
              </a>
            ) : (
              id
            )}{" "}
            reported
          </>
        ),
        note: [at && later(at, defect_window_days), title].filter(Boolean).join(" "),
      })),
    ].sort((a, b) => (a.at?.getTime() ?? Infinity) - (b.at?.getTime() ?? Infinity)),
  ];
}

export function ChangeTimeline({
  story,
  hrefOf,
}: {
  story: ChangeStory;
  hrefOf(sha: string): string;
}): ReactNode {
  return (
    <ol className="flex flex-col gap-2.5">
      {momentsOf(story, hrefOf).map(({ at, icon: Icon, text, note }, index) => (
        <li key={index} className="flex gap-2">
          <Icon className="mt-0.5 text-muted" />
          <div className="min-w-0 flex-1 wrap-anywhere">
            {text}
            {note && <p className="text-small text-muted">{note}</p>}
          </div>
          <span className="text-small text-muted">{at && <Time value={at} />}</span>
        </li>
      ))}
    </ol>
  );
}
