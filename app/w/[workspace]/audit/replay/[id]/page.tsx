import Link from "next/link";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { OutcomeBadge } from "@/components/audit/event-labels";
import { ServedList } from "@/components/audit/served-list";
import { Badges, type Tone } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { CodeBlock } from "@/components/ui/code-block";
import { Facts } from "@/components/ui/facts";
import { Page, Section } from "@/components/ui/page";
import { Tabs } from "@/components/ui/tabs";
import { Time } from "@/components/ui/time";
import { findEvent } from "@/lib/audit/list-events";
import { type PageProps, type Query, readQuery } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { type Replay, replayCall } from "@/lib/investigation/replay";
import { trailPath, workspacePath } from "@/lib/platform/links";

const tones: Record<Replay["state"], Tone> = {
  matches: "success",
  differs: "error",
  refused: "neutral",
  gone: "warning",
};

function Answer({ replay: { event, text, output }, query }: { replay: Replay; query: Query }): ReactNode {
  if (output === null) return null;
  const views = { text: "As text", json: "As JSON" };
  // REST answers with JSON alone.
  const offered =
    text === null || event.surface !== "mcp" ? (["json"] as const) : (["text", "json"] as const);
  const view = query.oneOf("view", offered) ?? offered[0];
  return (
    <>
      {offered.length > 1 && (
        <Tabs
          label="Form"
          current={views[view]}
          tabs={offered.map((each) => ({ label: views[each], href: query.with({ view: each }) }))}
        />
      )}
      <CodeBlock label="Answer">{view === "text" ? (text ?? "") : JSON.stringify(output, null, 2)}</CodeBlock>
    </>
  );
}

export default async function ReplayPage({
  params,
  searchParams,
}: PageProps<{ id: string }>): Promise<ReactNode> {
  const caller = await requireCaller(params, "audit:inspect");
  const [{ id, workspace }, query] = await Promise.all([params, readQuery(searchParams)]);
  if ((await findEvent(caller.principal, id))?.kind !== "tool") notFound();
  const replay = await replayCall(caller, id);
  const { event, intact, state, notice, documents, permissions } = replay;
  const moment = workspacePath(
    workspace,
    `/audit/moment?${new URLSearchParams({ at: event.at, key: event.actor_id })}`,
  );
  return (
    <Page
      title={`Replay of ${event.action}`}
      badges={<OutcomeBadge event={event} />}
      description={
        <>
          Called by{" "}
          <Link className="underline" prefetch={false} href={trailPath(workspace, { about: event.actor_id })}>
            {event.actor_name}
          </Link>{" "}
          <Time value={new Date(event.at)} />.
        </>
      }
      trail={[{ label: "Audit", href: trailPath(workspace, { event: event.id }) }]}
      actions={
        event.run_id && (
          <ButtonLink href={workspacePath(workspace, `/audit/runs/${event.run_id}`)}>Its run</ButtonLink>
        )
      }
      narrow
    >
      {!intact && (
        <Callout tone="error">
          This event no longer matches the chain. Verify the trail before you rely on it.
        </Callout>
      )}
      <div className="mb-4">
        <Callout tone={tones[state]}>
          {state === "matches" && "This is what the agent was given: it matches the hash in the event. "}
          {notice}
        </Callout>
      </div>
      {event.details?.arguments !== undefined && (
        <Section title="What it asked">
          <CodeBlock label="Arguments">{JSON.stringify(event.details.arguments, null, 2)}</CodeBlock>
        </Section>
      )}
      {permissions && (
        <Section
          title="Its permissions then"
          actions={
            event.actor_type !== "user" && (
              <ButtonLink prefetch={false} href={moment}>
                What it could reach
              </ButtonLink>
            )
          }
        >
          <div className="card p-4">
            <Facts
              layout="rows"
              items={{
                Scopes: <Badges items={permissions.scopes} none="None" />,
                Groups: <Badges items={permissions.groups} none="None" />,
                "Limited to": permissions.limited_to.length > 0 && (
                  <Badges items={permissions.limited_to} none="" />
                ),
                "Tools shown": <Badges items={permissions.tools} none="None" />,
                "Why denied": event.outcome === "denied" && event.reason,
              }}
            />
          </div>
        </Section>
      )}
      {(documents.length > 0 || replay.output !== null) && (
        <Section title="What it was given">
          <ServedList workspace={workspace} documents={documents} />
          <Answer replay={replay} query={query} />
        </Section>
      )}
    </Page>
  );
}
