import Link from "next/link";
import type { ReactNode } from "react";
import { repositoryPath } from "@/lib/platform/links";
import type { RepositorySummary } from "@/lib/quality/repositories/list-repositories";
import { describeProgress, isBusy } from "@/lib/quality/repositories/repository-state";
import { AutoRefresh } from "../ui/auto-refresh";
import { Callout } from "../ui/callout";

const NAMED = 5;

/** Says, above the figures, which repositories they do not have the whole of. */
export function ImportNotices({
  workspace,
  repositories,
}: {
  workspace: string;
  repositories: RepositorySummary[];
}): ReactNode {
  const named = (some: RepositorySummary[], suffix: (each: RepositorySummary) => string): ReactNode => (
    <>
      {some.slice(0, NAMED).map((each, index) => (
        <span key={each.id}>
          {index > 0 && ", "}
          <Link className="underline" href={repositoryPath(workspace, each.name)}>
            {each.name}
          </Link>
          {suffix(each)}
        </span>
      ))}
      {some.length > NAMED && ` and ${some.length - NAMED} more`}.
    </>
  );
  // The hourly look at a repository that has been read is not worth a notice.
  const busy = repositories.filter((each) => isBusy(each) && (each.observed_until === null || each.progress));
  const gapped = repositories.filter(
    ({ error, pulls, notices }) => error ?? pulls.error ?? notices.length > 0,
  );
  return (
    <>
      {busy.length > 0 && (
        <Callout>
          The figures are still filling in:{" "}
          {named(busy, (each) => ` (${describeProgress(each).toLowerCase()})`)}
          <AutoRefresh />
        </Callout>
      )}
      {gapped.length > 0 && (
        <Callout tone="warning">
          The figures may be incomplete. See the notices of {named(gapped, () => "")}
        </Callout>
      )}
    </>
  );
}
