import type { ReactNode } from "react";
import { Checklist } from "@/components/overview/checklist";
import { FindingsList } from "@/components/overview/findings-list";
import { RoleFigures } from "@/components/overview/role-figures";
import { AutoRefresh } from "@/components/ui/auto-refresh";
import { ButtonLink } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { Page, Section } from "@/components/ui/page";
import { listWorkspacesOf } from "@/lib/access/workspaces/list-workspaces";
import { firstRunProgress } from "@/lib/console/first-run";
import type { PageProps } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { workspacePath } from "@/lib/platform/links";
import { finders } from "@/lib/runtime/catalog";
import { exampleIsLoading } from "@/lib/runtime/example/example-commands";
import { listCatalog } from "@/lib/sources/health/catalog";

export default async function OverviewPage({ params }: PageProps): Promise<ReactNode> {
  const { principal } = await requireCaller(params);
  const { slug } = principal.workspace;
  const [progress, findings, sources, workspaces] = await Promise.all([
    firstRunProgress(principal),
    Promise.all(finders.map((find) => find(principal))),
    listCatalog(principal),
    listWorkspacesOf(principal.id),
  ]);
  const example = workspaces.find(({ isExample }) => isExample);
  const inExample = example?.slug === slug;
  const needing = findings.flat();
  const attention = (
    <Section title="Needs attention">
      <FindingsList findings={needing} role={principal.role} />
    </Section>
  );

  return (
    <Page title="Overview" description="What is yours to act on, and how things stand." narrow>
      {inExample && (await exampleIsLoading()) && (
        <Callout>
          The example sources are syncing. <AutoRefresh />
        </Callout>
      )}
      {example && !inExample && sources.length === 0 && (
        <Callout action={<ButtonLink href={workspacePath(example.slug)}>Open the example</ButtonLink>}>
          {example.name} has sources, a waiting approval and agent calls to look at.
        </Callout>
      )}
      {needing.length > 0 && attention}
      {!inExample && progress.some(({ done }) => !done) && <Checklist workspace={slug} progress={progress} />}
      {needing.length === 0 && sources.length > 0 && attention}
      {sources.length > 0 && (
        <Section title="At a glance">
          <RoleFigures principal={principal} sources={sources} />
        </Section>
      )}
    </Page>
  );
}
