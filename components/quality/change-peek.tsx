import { ExternalLink } from "lucide-react";
import type { ReactNode } from "react";
import type { Query } from "@/lib/console/search-params";
import { unique } from "@/lib/platform/collections";
import { plural } from "@/lib/platform/text";
import type { ChangeStory } from "@/lib/quality/changes/change-story";
import { formatPoints, formatSeconds } from "@/lib/quality/dashboard/format";
import type { Evidence } from "@/lib/quality/judge/find-marks";
import { builtInMarks } from "@/lib/quality/rules/marks";
import { classTitles, reviewTitles, shortSha } from "@/lib/quality/vocabulary";
import { Badges } from "../ui/badge";
import { Callout } from "../ui/callout";
import { CommandButton } from "../ui/command-button";
import { Peek } from "../ui/dialog";
import { Facts } from "../ui/facts";
import { Time } from "../ui/time";
import { ClassBadge, OutcomeBadges } from "./change-badges";
import { ChangeTimeline } from "./change-timeline";
import { CorrectButton } from "./correct-button";

const evidenceWords: Record<Evidence["kind"], string> = {
  address: "an address",
  trailer: "a trailer",
  footer: "a footer",
  branch: "the branch",
  author: "the author's name",
  label: "a label",
  note: "a git-ai note",
  tag: "a tag",
  correction: "a correction",
};

function Part({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section aria-label={title} className="flex flex-col gap-2 border-t pt-4">
      <h3 className="font-semibold">{title}</h3>
      {children}
    </section>
  );
}

function Marks({ story: { found, commits } }: { story: ChangeStory }): ReactNode {
  if (found.class === "bot")
    return <p className="text-muted">No AI mark, and every commit is by a bot: {found.bots.join(", ")}.</p>;
  if (found.class === "none")
    return (
      <p className="text-muted">
        No AI mark in its {commits === 1 ? "commit" : plural(commits, "commit")}. Marks are voluntary, so AI
        may still have helped.
      </p>
    );
  const distinct = new Map(found.evidence.map((each) => [`${each.tool} ${each.text}`, each]));
  return (
    <ul className="flex flex-col gap-2">
      {[...distinct].map(([key, { tool, kind, text, commit }]) => (
        <li key={key} className="rounded-md border bg-panel px-2.5 py-1.5 text-small">
          <code className="wrap-anywhere">{text}</code>
          <p className="text-muted">
            Marks {tool}, by {evidenceWords[kind]}
            {commit && ` in ${shortSha(commit)}`}.
          </p>
        </li>
      ))}
    </ul>
  );
}

function caveatOf({ role, trace, blames, defects_unknown }: ChangeStory): string | null {
  if (role === "unlinked") return "It is titled as a revert, but names no change that could be found.";
  if (role === "reapply") return "It brings a reverted change back. That change still counts as reverted.";
  if (trace === "waiting") return "It is a fix, and has yet to be traced.";
  if (trace === "failed") return "It is a fix, but git could not trace it.";
  if (trace === "done" && !blames)
    return "It is a fix, but takes out no line of code that a known change wrote.";
  return defects_unknown ? "Its defects cannot be traced, so it is left out of the defect rate." : null;
}

function outward(url: string | null | undefined, text: string): ReactNode {
  if (!url) return text;
  return (
    <a className="link inline-flex items-center gap-1" href={url} target="_blank" rel="noreferrer">
      {text} <ExternalLink className="size-3" />
    </a>
  );
}

export function ChangePeek({
  story,
  query,
  mayCorrect,
}: {
  story: ChangeStory;
  query: Query;
  mayCorrect: boolean;
}): ReactNode {
  const {
    repository,
    sha,
    pull,
    correction,
    size,
    review,
    merge_seconds,
    coverage_delta,
    paths,
    path_count,
  } = story;
  const caveat = caveatOf(story);
  return (
    <Peek title={story.title || "An untitled change"} closeHref={query.with({ change: null })}>
      <div className="flex flex-wrap gap-1">
        <ClassBadge of={story} />
        <OutcomeBadges change={story} />
      </div>
      <Facts
        layout="rows"
        items={{
          Repository: repository,
          Commit: <code>{outward(story.url, shortSha(sha))}</code>,
          "Pull request": pull && outward(pull.url, `#${story.number}`),
          Labels: pull && pull.labels.length > 0 && <Badges items={pull.labels} none="" />,
          Services: <Badges items={story.services} none="" />,
          Teams: <Badges items={story.teams} none="" />,
          Size: size === null ? "Unknown" : plural(size, "line"),
          Review: review && reviewTitles[review],
          "Time to merge": merge_seconds !== null && formatSeconds(merge_seconds),
          Coverage: coverage_delta !== null && `${formatPoints(coverage_delta)} points`,
        }}
      />
      <Part title="Marks">
        {correction && (
          <Callout>
            {correction.by} corrected this from “{classTitles[story.found.class]}”{" "}
            <Time value={correction.at} />: {correction.reason}
          </Callout>
        )}
        <Marks story={story} />
        {mayCorrect && (
          <div className="flex gap-2">
            <CorrectButton
              {...{ repository, sha }}
              current={story.class}
              knownTools={unique(builtInMarks.map(({ tool }) => tool))}
            />
            {correction && (
              <CommandButton
                command="uncorrectChange"
                input={{ repository, sha }}
                variant="ghost"
                done="The marks decide again."
              >
                Take the correction back
              </CommandButton>
            )}
          </div>
        )}
      </Part>
      <Part title="What happened">
        <ChangeTimeline story={story} hrefOf={(other) => query.with({ change: `${repository}/${other}` })} />
        {caveat && <p className="text-small text-muted">{caveat}</p>}
      </Part>
      {paths.length > 0 && (
        <Part title="Files">
          <ul className="font-mono text-small text-muted wrap-anywhere">
            {paths.map((path) => (
              <li key={path}>{path}</li>
            ))}
          </ul>
          {path_count > paths.length && <p className="text-small text-muted">And more.</p>}
        </Part>
      )}
    </Peek>
  );
}
