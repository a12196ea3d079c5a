import { createMcpHandler, type ServerEvent, type ServerEventBus } from "@modelcontextprotocol/server";
import { z } from "zod";
import { can, type Principal } from "@/lib/access/principal";
import { recordEvent } from "@/lib/audit/record-event";
import { AppError } from "@/lib/platform/errors";
import { singleton } from "@/lib/platform/singleton";
import { eventsFor } from "@/lib/policy/events/events-for";
import { type Heard, listenForEvents } from "@/lib/policy/events/listen";
import { authenticateAgent } from "../authenticate-agent";
import { type Agent, serverFor } from "../mcp-server";
import { findResource } from "./resources";

const STREAMS_PER_CALLER = 20;
/** A stream that hears nothing is still closed soon after its key is revoked. */
const RECHECK_MS = 60_000;

const streams = singleton("policy-streams", () => new Map<string, number>());
const countStream = (id: string, change: number): void => {
  const count = (streams().get(id) ?? 0) + change;
  if (count > 0) streams().set(id, count);
  else streams().delete(id);
};

const listenSchema = z.object({
  params: z.object({ notifications: z.object({ resourceSubscriptions: z.array(z.string()).default([]) }) }),
});

function changedAmong(uris: string[], { at }: Agent, principal: Principal, events: Heard[]): string[] {
  return uris.filter((uri) => {
    const { resource, args } = findResource(at.resources, uri) ?? {};
    return (
      resource &&
      can(principal, resource.tool.scope) &&
      events.some((event) => resource.follows(event, args?.code ?? ""))
    );
  });
}

/**
 * The SDK's stream checks no right and outlives its credential. So each has a bus of its own, and the caller is
 * authenticated again before each notification.
 */
export async function serveSubscription(
  request: Request,
  parsedBody: unknown,
  agent: Agent,
): Promise<Response> {
  const { id, workspace } = agent.principal;
  const uris = [
    ...new Set(listenSchema.safeParse(parsedBody).data?.params.notifications.resourceSubscriptions),
  ];
  if ((streams().get(id) ?? 0) >= STREAMS_PER_CALLER)
    throw new AppError(
      "rate_limited",
      `At most ${STREAMS_PER_CALLER} subscriptions may be open at once. Close one first.`,
      { retryAfterSeconds: 60 },
    );
  await recordEvent(agent, {
    kind: "read",
    action: "subscriptions/listen",
    outcome: "allowed",
    details: { arguments: { uris } },
  });

  let send: ((event: ServerEvent) => void) | undefined;
  let [waiting, work]: [Heard[], Promise<void>] = [[], Promise.resolve()];
  async function deliver(): Promise<void> {
    const events = waiting;
    waiting = [];
    const { principal } = await authenticateAgent(agent.headers, agent);
    for (const uri of changedAmong(uris, agent, principal, await eventsFor(principal, events)))
      send?.({ kind: "resource_updated", uri });
  }
  const close = (): void => void handler.close();
  /** Events that come while one delivery runs share the next. */
  function hear(events: Heard[]): void {
    if (waiting.push(...events) === events.length) work = work.then(deliver).catch(close);
  }

  const stopListening = await listenForEvents({ workspaceId: workspace.id, hear, lose: close });
  const bus: ServerEventBus = {
    publish: () => undefined,
    subscribe(listener) {
      send = listener;
      countStream(id, 1);
      const recheck = setInterval(() => hear([]), RECHECK_MS).unref();
      return () => {
        clearInterval(recheck);
        countStream(id, -1);
        stopListening();
      };
    },
  };
  const handler = createMcpHandler(() => serverFor(agent, { subscribe: true }), { legacy: "reject", bus });
  return handler.fetch(request, { parsedBody }).finally(() => send ?? stopListening());
}
