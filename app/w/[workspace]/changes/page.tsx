import { GitPullRequestArrow } from "lucide-react";
import type { ReactNode } from "react";
import { FlagCard } from "@/components/quality/flag-card";
import { GroupsTable } from "@/components/quality/groups-table";
import { ImportNotices } from "@/components/quality/import-notices";
import { MeasureCard } from "@/components/quality/measure-card";
import { QualityFrame } from "@/components/quality/quality-frame";
import { asParameters, changesHref, filterOf } from "@/components/quality/quality-view";
import { ScopeFilters } from "@/components/quality/scope-filters";
import { ShareCard } from "@/components/quality/share-card";
import { describeStep, FEWEST_DRAWN } from "@/components/quality/trend-points";
import { ButtonLink } from "@/components/ui/button";
import { DownloadMenu } from "@/components/ui/download-menu";
import { EmptyState } from "@/components/ui/page";
import { type PageProps, readQuery } from "@/lib/console/search-params";
import { orNotFound, requireCaller } from "@/lib/console/session";
import { viewerTimeZone } from "@/lib/console/viewer-zone";
import { qualityPath, workspacePath } from "@/lib/platform/links";
import { measureNames } from "@/lib/quality/dashboard/measures";
import { scopeShape } from "@/lib/quality/dashboard/scope";
import { summarizeQuality } from "@/lib/quality/dashboard/summarize-quality";
import { listRepositories } from "@/lib/quality/repositories/list-repositories";

export default async function QualityPage({ params, searchParams }: PageProps): Promise<ReactNode> {
  const caller = await requireCaller(params, "quality:read");
  const { principal: viewer } = caller;
  const workspace = viewer.workspace.slug;
  const query = await readQuery(searchParams);
  const scope = filterOf(scopeShape, query, await viewerTimeZone());
  const [summary, repositories] = await Promise.all([
    orNotFound(caller, summarizeQuality(viewer, scope)),
    listRepositories(viewer, scope.repository),
  ]);
  if (repositories.length === 0)
    return (
      <QualityFrame viewer={viewer} tab="Dashboard">
        <EmptyState
          icon={GitPullRequestArrow}
          title="No repository yet"
          action={
            <ButtonLink variant="primary" href={workspacePath(workspace, "/repositories")}>
              Add a repository
            </ButtonLink>
          }
        >
          A git URL or a path is enough. Its history shows which changes were AI-assisted, and which were
          reverted or fixed.
        </EmptyState>
      </QualityFrame>
    );

  const view = { workspace, scope, summary };
  const { period, share, flags } = summary;
  const hasData = (name: (typeof measureNames)[number]): number =>
    Number(summary.measures[name].verdict !== "no_data");
  const files = [
    {
      label: "Figures",
      note: "Each measure, with its trend",
      href: qualityPath(workspace, "/figures.csv", asParameters(scope)),
    },
    { label: "Changes", note: "A row for each", href: changesHref(view).replace("/list?", "/list.csv?") },
  ];
  return (
    <QualityFrame
      viewer={viewer}
      tab="Dashboard"
      scope={asParameters(scope)}
      actions={<DownloadMenu label="CSV" files={files} />}
    >
      <ScopeFilters scope={scope} summary={summary} />
      <ImportNotices workspace={workspace} repositories={repositories} />
      {share.count + share.changes.bot === 0 ? (
        <EmptyState
          icon={GitPullRequestArrow}
          title="No changes in this period"
          action={
            scope.days !== 0 && (
              <ButtonLink href={query.with({ days: 0, from: null, to: null })}>
                Show all of the history
              </ButtonLink>
            )
          }
        >
          Nothing that matches the filters landed in {describeStep(period)}.
        </EmptyState>
      ) : (
        <>
          <p className="-mt-1 text-small text-muted">
            {describeStep(period)}. Ranges and bands are 95% intervals, and a trend skips steps of under{" "}
            {FEWEST_DRAWN} changes. The figures show what goes together, not what causes what.
          </p>
          {flags.map((flag) => (
            <FlagCard key={`${flag.kind} ${flag.name}`} view={view} flag={flag} />
          ))}
          <ShareCard view={view} />
          <div className="mb-4 grid gap-4 xl:grid-cols-2">
            {measureNames
              .toSorted((a, b) => hasData(b) - hasData(a))
              .map((name) => (
                <MeasureCard key={name} view={view} name={name} />
              ))}
          </div>
          <GroupsTable view={view} query={query} />
        </>
      )}
    </QualityFrame>
  );
}
