import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { Connections } from "@/components/repositories/connections";
import { RepositoryStatus } from "@/components/repositories/repository-status";
import { RepositoryForm, ServicesForm } from "@/components/repositories/settings-forms";
import { StateBadge } from "@/components/repositories/state-badge";
import { ButtonLink } from "@/components/ui/button";
import { CommandButton } from "@/components/ui/command-button";
import { Page, Section } from "@/components/ui/page";
import { listGroups } from "@/lib/access/groups";
import { can } from "@/lib/access/principal";
import type { PageProps } from "@/lib/console/search-params";
import { orNotFound, requireCaller } from "@/lib/console/session";
import { qualityPath, workspacePath } from "@/lib/platform/links";
import { getRepository, type RepositorySummary } from "@/lib/quality/repositories/list-repositories";
import { isBusy } from "@/lib/quality/repositories/repository-state";

function Management({
  repository,
  teams,
  list,
}: {
  repository: RepositorySummary;
  teams: string[];
  list: string;
}): ReactNode {
  const { name, has_codeowners } = repository;
  const otherwise = has_codeowners
    ? "Its CODEOWNERS gives other paths their teams, and each folder that it names is a service."
    : `It has no CODEOWNERS, so other paths belong to the service ${name}.`;
  return (
    <>
      <Section
        title="Connections"
        description="Git alone gives the share, reverts and inferred defects. Each of these adds more."
      >
        <Connections repository={repository} />
      </Section>
      <Section title="Services" description={`The first rule that matches a path decides. ${otherwise}`}>
        <div className="card p-4">
          <ServicesForm repository={repository} teams={teams} />
        </div>
      </Section>
      <Section title="Settings">
        <div className="card p-4">
          <RepositoryForm repository={repository} teams={teams} />
        </div>
      </Section>
      <div className="flex flex-wrap gap-2">
        <CommandButton
          command="syncRepository"
          input={{ repository: name, full: true }}
          done="All of the history is being read again."
        >
          Read everything again
        </CommandButton>
        <CommandButton
          command="deleteRepository"
          input={{ repository: name }}
          variant="danger"
          done={`Deleted ${name}.`}
          then={list}
          confirm={{
            title: `Delete ${name}?`,
            consequence:
              "Its changes leave the dashboard, and its coverage, reported defects and tags are lost. The git repository is not touched.",
            label: "Delete",
          }}
        >
          Delete repository
        </CommandButton>
      </div>
    </>
  );
}

export default async function RepositoryPage({
  params,
}: PageProps<{ repository: string }>): Promise<ReactNode> {
  const caller = await requireCaller(params, "quality:read");
  const { principal } = caller;
  const workspace = principal.workspace.slug;
  const repository = await orNotFound(caller, getRepository(principal, (await params).repository));
  const { name, location } = repository;
  const ref = repository.ref ?? repository.branch;
  const [list, manages] = [workspacePath(workspace, "/repositories"), can(principal, "repo:manage")];
  return (
    <Page
      title={name}
      badges={!isBusy(repository) && <StateBadge repository={repository} />}
      description={ref ? `${location} at ${ref}` : location}
      trail={[{ label: "Repositories", href: list }]}
      narrow
      actions={
        <>
          {manages && (
            <CommandButton command="syncRepository" input={{ repository: name }} done="Reading what is new.">
              <RefreshCw /> Read now
            </CommandButton>
          )}
          <ButtonLink variant="primary" href={qualityPath(workspace, "", { repository: name })}>
            Open its dashboard
          </ButtonLink>
        </>
      }
    >
      <RepositoryStatus workspace={workspace} repository={repository} />
      {manages && (
        <Management
          repository={repository}
          teams={(await listGroups(principal)).map((group) => group.name)}
          list={list}
        />
      )}
    </Page>
  );
}
