import { askerIn } from "@/lib/access/group-reader";
import { agentScopes } from "@/lib/access/permissions";
import { db, transaction } from "@/lib/platform/db";
import type { JobPayloads } from "@/lib/platform/jobs";
import { assemblyPath, statementPath } from "@/lib/platform/links";
import { settings } from "@/lib/platform/settings";
import { isAboutAssembly, type PolicyEvent } from "@/lib/policy/events/announce";
import { eventsFor } from "@/lib/policy/events/events-for";
import { holderOf } from "@/lib/policy/exceptions/list-exceptions";
import type { Message } from "../outbox/message";
import { postMessage } from "../outbox/post-message";

function titleOf({ type, code, data }: PolicyEvent): string {
  if (type === "statement.changed") return `The statement ${code} was ${String(data.change)}`;
  if (type === "assembly.published") return `${code} was published, at version ${String(data.version)}`;
  if (type === "assembly.removed") return `The assembly ${code} was removed`;
  const fate = {
    "exception.granted": "was granted",
    "exception.lapsed": "has lapsed",
    "exception.ended": "was ended early",
  }[type];
  return `The exception to ${code} for ${holderOf(data)} ${fate}`;
}

/** It carries codes and no text of a record, so a later purge leaves nothing behind in the outbox. */
function messageOf(workspace: string, event: PolicyEvent): Message {
  const url = settings().url + (isAboutAssembly(event) ? assemblyPath : statementPath)(workspace, event.code);
  return {
    type: `policy.${event.type}`,
    title: titleOf(event),
    lines: [],
    url,
    data: { workspace, code: event.code, ...event.data, url },
  };
}

/** In one transaction, so that a repeat after a failure posts nothing twice. */
export async function postPolicyEvents({
  workspaceId,
  events,
  at,
}: JobPayloads["post_policy_events"]): Promise<void> {
  const channels = await db().channel.findMany({
    where: { workspaceId, topic: "policy" },
    include: { workspace: true },
    orderBy: { id: "asc" },
  });
  await transaction(async (tx) => {
    for (const { id, teamId, workspace } of channels) {
      const reader = { ...askerIn(workspace, teamId ? [teamId] : []), permissions: agentScopes };
      for (const event of await eventsFor(reader, events as PolicyEvent[]))
        await postMessage(tx, id, messageOf(workspace.slug, event), new Date(at));
    }
  });
}
