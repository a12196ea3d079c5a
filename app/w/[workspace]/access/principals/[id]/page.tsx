import { Library } from "lucide-react";
import type { ReactNode } from "react";
import { DeactivateButton } from "@/components/access/deactivate-button";
import { SourceReachList } from "@/components/access/source-reach";
import { ViewAsResults } from "@/components/access/view-as";
import { RevokeKeyButton } from "@/components/keys/key-cells";
import { SearchForm } from "@/components/search/search-form";
import { Badge, Badges } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { Facts } from "@/components/ui/facts";
import { sentenceCase } from "@/components/ui/format";
import { nameOptions } from "@/components/ui/options";
import { EmptyState, Page, Section } from "@/components/ui/page";
import { can } from "@/lib/access/principal";
import { loadAccessPage } from "@/lib/console/access-page";
import type { PageProps } from "@/lib/console/search-params";
import { orNotFound } from "@/lib/console/session";
import { trailPath, workspacePath } from "@/lib/platform/links";
import { reachOf, type SubjectSummary } from "@/lib/review/explore";

function Actions({
  workspace,
  subject: { id, name, kind, removable },
}: {
  workspace: string;
  subject: SubjectSummary;
}): ReactNode {
  return (
    <>
      <ButtonLink href={trailPath(workspace, { about: id })}>Audit trail</ButtonLink>
      {removable && kind === "key" && (
        <RevokeKeyButton id={id} name={name} then={workspacePath(workspace, "/access")} />
      )}
      {removable && kind === "person" && <DeactivateButton id={id} name={name} />}
    </>
  );
}

export default async function ReachPage(props: PageProps<{ id: string }>): Promise<ReactNode> {
  const { caller, principal: viewer, workspace, query } = await loadAccessPage(props);
  const { id } = await props.params;
  const { principal: subject, sources, notice } = await orNotFound(caller, reachOf(caller, id));
  const { name, about, obstacle, permissions, tools, groups } = subject;
  const [text, source] = [query.get("q"), query.get("source")];
  const seesAll = can(viewer, "doc:oversee");
  return (
    <Page
      title={name}
      badges={<Badge>{sentenceCase(about)}</Badge>}
      trail={[{ label: "Access", href: workspacePath(workspace, "/access") }]}
      actions={<Actions workspace={workspace} subject={subject} />}
    >
      {obstacle && <Callout tone="warning">{obstacle}</Callout>}
      <div className="card mb-4 p-4">
        <Facts
          layout="rows"
          items={{
            Tools: (
              <Badges
                items={tools}
                none={
                  subject.kind === "person" && !obstacle
                    ? "None: they use the console, or keys of their own"
                    : "None"
                }
              />
            ),
            Permissions: <Badges items={permissions} none="None" />,
            Groups: <Badges items={groups} none="None" />,
          }}
        />
      </div>
      <Section
        title="View as"
        description={`Runs their search, on your record. ${seesAll ? "Text shows only where you may read it too." : "It lists only what you may read too."}`}
      >
        <SearchForm
          text={text}
          scope={source}
          scopes={nameOptions(sources.map((each) => each.source))}
          autoFocus={false}
        />
        {text && <ViewAsResults caller={caller} id={id} query={text} source={source} />}
      </Section>
      <Section title="What it reaches" description={notice}>
        {sources.length > 0 ? (
          <SourceReachList
            workspace={workspace}
            sources={sources.toSorted((a, b) => Number(b.allowed) - Number(a.allowed))}
          />
        ) : (
          <EmptyState icon={Library} title="No sources yet">
            There is nothing for anyone to read.
          </EmptyState>
        )}
      </Section>
    </Page>
  );
}
