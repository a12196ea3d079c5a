import { FolderGit2 } from "lucide-react";
import type { ReactNode } from "react";
import { FigureLink } from "@/components/quality/figure-link";
import { AddRepositoryButton } from "@/components/repositories/add-repository";
import { StateBadge } from "@/components/repositories/state-badge";
import { AutoRefresh } from "@/components/ui/auto-refresh";
import { Badges } from "@/components/ui/badge";
import { DataTable } from "@/components/ui/data-table";
import { formatNumber } from "@/components/ui/format";
import { EmptyState, Page } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import { listGroups } from "@/lib/access/groups";
import { can } from "@/lib/access/principal";
import type { PageProps } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { qualityPath, repositoryPath } from "@/lib/platform/links";
import { listRepositories, type RepositorySummary } from "@/lib/quality/repositories/list-repositories";
import { isBusy } from "@/lib/quality/repositories/repository-state";

function connectionsOf({ forge, counts }: RepositorySummary): string[] {
  const has = {
    "Pull requests": forge?.has_token,
    Coverage: counts.coverage_reports,
    Defects: counts.defect_reports,
  };
  return Object.entries(has).flatMap(([name, connected]) => (connected ? name : []));
}

export default async function RepositoriesPage({ params }: PageProps): Promise<ReactNode> {
  const { principal } = await requireCaller(params, "quality:read");
  const workspace = principal.workspace.slug;
  const [repositories, groups] = await Promise.all([listRepositories(principal), listGroups(principal)]);
  const add = can(principal, "repo:manage") && <AddRepositoryButton teams={groups.map(({ name }) => name)} />;
  const counted = (repository: string, count: number, only?: "ai"): ReactNode => (
    <FigureLink href={qualityPath(workspace, "/list", { repository, class: only })}>
      {formatNumber(count)}
    </FigureLink>
  );
  return (
    <Page
      title="Repositories"
      description="The code whose history is read for AI changes."
      actions={repositories.length > 0 && add}
    >
      <DataTable
        label="Repositories"
        rows={repositories}
        rowKey={({ id }) => id}
        href={({ name }) => repositoryPath(workspace, name)}
        columns={[
          {
            label: "Repository",
            grow: true,
            cell: ({ name }) => <span className="font-semibold">{name}</span>,
          },
          { label: "Team", from: "sm", cell: ({ team }) => team },
          { label: "Changes", numeric: true, cell: ({ name, counts }) => counted(name, counts.changes) },
          {
            label: "AI-assisted",
            numeric: true,
            from: "md",
            cell: ({ name, counts }) => counted(name, counts.ai, "ai"),
          },
          {
            label: "Connected",
            from: "lg",
            cell: (each) => (
              <div className="w-max">
                <Badges items={connectionsOf(each)} none="Git alone" />
              </div>
            ),
          },
          {
            label: "Last read",
            from: "md",
            cell: ({ read_at }) => (read_at ? <Time value={read_at} /> : "Never"),
          },
          { label: "State", cell: (each) => <StateBadge repository={each} /> },
        ]}
        empty={
          <EmptyState icon={FolderGit2} title="No repository yet" action={add}>
            A git URL or a path is enough. It takes no token, and nothing on anyone's laptop.
          </EmptyState>
        }
      />
      {repositories.some(isBusy) && <AutoRefresh />}
    </Page>
  );
}
