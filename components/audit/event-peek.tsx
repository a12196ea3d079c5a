import { History, Route } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { can, type Principal } from "@/lib/access/principal";
import { type EventView, findEvent } from "@/lib/audit/list-events";
import type { Query } from "@/lib/console/search-params";
import { trailPath, workspacePath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { Badges } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { Callout } from "../ui/callout";
import { CodeBlock } from "../ui/code-block";
import { Peek } from "../ui/dialog";
import { Facts } from "../ui/facts";
import { FieldDiff } from "../ui/field-diff";
import { formatNumber } from "../ui/format";
import { Time } from "../ui/time";
import { EraseButton } from "./erase-button";
import { OutcomeBadge } from "./event-labels";
import { ServedList } from "./served-list";

const actorLabels: Record<string, string> = { user: "person", api_key: "key", mcp_tool: "agent" };
const code = (text?: string | null): ReactNode => text && <code className="text-small">{text}</code>;

function EventFacts({ workspace, event }: { workspace: string; event: EventView }): ReactNode {
  const { approval, tools, result_hash, limit } = event.details ?? {};
  const trail = (filter: Record<string, string>, text: ReactNode): ReactNode => (
    <Link className="link" prefetch={false} href={trailPath(workspace, filter)}>
      {text}
    </Link>
  );
  const { target_type: type, target_id: id, target_name: name } = event;
  return (
    <Facts
      layout="rows"
      items={{
        Outcome: (
          <>
            <OutcomeBadge event={event} />{" "}
            {event.concealed && <span className="text-muted">The caller was told “not found”.</span>}
          </>
        ),
        When: event.at.replace("T", " ").replace("Z", " UTC"),
        Summary:
          event.repeats > 1 && `It stands for ${plural(event.repeats, "refusal")} that came in a flood.`,
        Who: (
          <>
            {trail({ actor: event.actor_id }, event.actor_name)}{" "}
            <span className="text-muted">
              ({[actorLabels[event.actor_type] ?? event.actor_type, event.team].filter(Boolean).join(", ")})
            </span>
          </>
        ),
        Target: name && id && (
          <>
            {trail(type === "source" ? { source: name } : { about: id }, name)}{" "}
            <span className="text-muted">({type})</span>
          </>
        ),
        Through: code(event.source),
        Client: event.client,
        Address: event.address,
        "Tools shown": tools && <Badges items={tools} none="None" />,
        Took: event.latency_ms !== null && `${formatNumber(event.latency_ms)} ms`,
        Served: event.tokens !== null && `About ${formatNumber(event.tokens)} tokens`,
        "Rate limit": limit && `Call ${formatNumber(limit.used)} of ${formatNumber(limit.of)} in its minute`,
        Approval:
          approval &&
          (approval.self_approved ? "By the requester, since nobody else could" : "By a second person"),
        Comment: approval?.comment,
        "Reviewed hash": code(approval?.hash),
        "Result hash": code(result_hash),
        "Request id": trail({ q: event.request_id }, code(event.request_id)),
        "In the chain": `Number ${formatNumber(event.seq)}, event ${event.id}`,
      }}
    />
  );
}

/** What the facts above it do not show. */
const shownElsewhere =
  "arguments before after documents approval tools access result_hash text_hash limit erased useful report".split(
    " ",
  );

const isBlank = (value: unknown): boolean => (JSON.stringify(value) ?? "{}") === "{}";

function Titled({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div>
      <h3 className="mb-1.5 font-semibold">{title}</h3>
      {children}
    </div>
  );
}

/** Open while the address names an event. */
export async function EventPeek({
  principal,
  query,
}: {
  principal: Principal;
  query: Query;
}): Promise<ReactNode> {
  const openId = query.get("event");
  const event = openId && (await findEvent(principal, openId));
  if (!event) return null;
  const workspace = principal.workspace.slug;
  const { before, after, documents = [], erased } = event.details ?? {};
  const rest = Object.entries(event.details ?? {}).filter(([name]) => !shownElsewhere.includes(name));
  const blocks = { Arguments: event.details?.arguments, Details: Object.fromEntries(rest) };
  return (
    <Peek title={event.action} description={event.reason} closeHref={query.with({ event: null })}>
      <div className="flex flex-wrap gap-2 empty:hidden">
        {event.kind === "tool" && can(principal, "audit:inspect") && (
          <ButtonLink prefetch={false} href={workspacePath(workspace, `/audit/replay/${event.id}`)}>
            <History /> Replay
          </ButtonLink>
        )}
        {event.run_id && (
          <ButtonLink prefetch={false} href={workspacePath(workspace, `/audit/runs/${event.run_id}`)}>
            <Route /> Its run
          </ButtonLink>
        )}
      </div>
      {Boolean(before ?? after) && <FieldDiff before={before ?? {}} after={after ?? {}} />}
      <EventFacts workspace={workspace} event={event} />
      {Object.entries(blocks).map(
        ([label, value]) =>
          !isBlank(value) && (
            <Titled key={label} title={label}>
              <CodeBlock label={label}>{JSON.stringify(value, null, 2)}</CodeBlock>
            </Titled>
          ),
      )}
      {documents.length > 0 && (
        <Titled title="Documents">
          <ServedList workspace={workspace} documents={documents} />
        </Titled>
      )}
      {erased && (
        <Callout tone="neutral">
          {erased.by} had its details erased <Time value={new Date(erased.at)} />.
        </Callout>
      )}
      {event.details === null && (
        <Callout tone="neutral">
          Only the security role and the operator see what was asked and which documents were served.
        </Callout>
      )}
      {!erased && can(principal, "audit:manage") && (
        <div className="border-t pt-4">
          <EraseButton id={event.id} />
        </div>
      )}
    </Peek>
  );
}
