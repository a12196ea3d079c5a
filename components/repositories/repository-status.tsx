import type { ReactNode } from "react";
import { qualityPath } from "@/lib/platform/links";
import type { RepositorySummary } from "@/lib/quality/repositories/list-repositories";
import { describeProgress, isBusy } from "@/lib/quality/repositories/repository-state";
import { shortSha } from "@/lib/quality/vocabulary";
import { FigureLink } from "../quality/figure-link";
import { AutoRefresh } from "../ui/auto-refresh";
import { Callout } from "../ui/callout";
import { Facts } from "../ui/facts";
import { formatNumber } from "../ui/format";
import { ProgressCard } from "../ui/progress-card";
import { Time } from "../ui/time";

/** Reading and tracing each fill half of the bar. */
function percentOf({ state, progress }: RepositorySummary): number {
  const part = progress ? progress.done / progress.total : Number(state === "tracing");
  return Math.round(50 * part + (state === "tracing" ? 50 : 0));
}

export function RepositoryStatus({
  workspace,
  repository,
}: {
  workspace: string;
  repository: RepositorySummary;
}): ReactNode {
  const { name, error, pulls, notices, counts, head, read_at } = repository;
  const counted = (count: number, only?: "ai"): ReactNode => (
    <FigureLink href={qualityPath(workspace, "/list", { repository: name, class: only })}>
      {formatNumber(count)}
    </FigureLink>
  );
  return (
    <>
      {isBusy(repository) && (
        <ProgressCard label={`Import of ${name}`} percent={percentOf(repository)}>
          {describeProgress(repository)} <AutoRefresh />
        </ProgressCard>
      )}
      {error && (
        <Callout tone="error">
          {error.message} {read_at && "The figures stay as they were when it was last read."}
        </Callout>
      )}
      {pulls.error && <Callout tone="error">Pull requests could not be read. {pulls.error}</Callout>}
      {pulls.resumes_at && (
        <Callout>
          The forge's rate limit is used up. Reading pull requests goes on <Time value={pulls.resumes_at} />.
        </Callout>
      )}
      {notices.map(({ code, message }) => (
        <Callout key={code} tone="warning">
          {message}
        </Callout>
      ))}
      {read_at && (
        <div className="mb-4">
          <Facts
            layout="strip"
            items={{
              Team: repository.team,
              Changes: counted(counts.changes),
              "AI-assisted": counted(counts.ai, "ai"),
              Head: head && <code>{shortSha(head)}</code>,
              "Last read": <Time value={read_at} />,
            }}
          />
        </div>
      )}
    </>
  );
}
