import Link from "next/link";
import type { ReactNode } from "react";
import { listGrants } from "@/lib/access/grants/list-grants";
import { describeChild } from "@/lib/access/keys/describe-child";
import { ACTIVITY_DAYS, keyActivity } from "@/lib/access/keys/key-activity";
import type { KeySummary } from "@/lib/access/keys/list-keys";
import { can, type Principal } from "@/lib/access/principal";
import type { KeyChoices } from "@/lib/console/key-choices";
import { principalPath, trailPath, workspacePath } from "@/lib/platform/links";
import { settings } from "@/lib/platform/settings";
import { plural } from "@/lib/platform/text";
import { GrantButton } from "../access/grant-dialog";
import { GrantsTable } from "../access/grants-table";
import { Badges } from "../ui/badge";
import { Callout } from "../ui/callout";
import { Peek } from "../ui/dialog";
import { Disclosure } from "../ui/disclosure";
import { Facts } from "../ui/facts";
import { formatNumber } from "../ui/format";
import { nameOptions } from "../ui/options";
import { Time } from "../ui/time";
import { ConnectAgent } from "./connect-agent";
import { EditKeyButton } from "./edit-key";
import { keyCells, RevokeKeyButton } from "./key-cells";
import { LimitMeter } from "./limit-meter";
import { RotateKeyButton } from "./rotate-key";

interface KeyProps {
  principal: Principal;
  apiKey: KeySummary;
}

async function Activity({ principal, apiKey }: KeyProps): Promise<ReactNode> {
  const { calls, denials, latestDenials, ...use } = await keyActivity(principal, apiKey);
  const workspace = principal.workspace.slug;
  const figure = (text: string, filter: string): ReactNode =>
    can(principal, "audit:read") ? (
      <Link
        className="link"
        prefetch={false}
        href={workspacePath(workspace, `/audit?actor=${apiKey.id}${filter}`)}
      >
        {text}
      </Link>
    ) : (
      text
    );
  return (
    <section aria-label="Activity" className="card divide-y">
      <p className="px-3 py-2.5 tabular-nums">
        {figure(plural(calls, "call"), "&period=30d")} and{" "}
        {figure(plural(denials, "refusal"), "&outcome=denied&period=30d")} in the last {ACTIVITY_DAYS} days
      </p>
      {apiKey.rateLimit !== null && (
        <p className="px-3 py-2.5">
          <LimitMeter use={use} limit={apiKey.rateLimit} /> calls in its busiest minute of the last 24 hours
          {use.limited > 0 && (
            <>, and {figure(plural(use.limited, "call"), "&refusal=limit&period=24h")} over the limit</>
          )}
        </p>
      )}
      {latestDenials.map(({ at, action, reason }, index) => (
        <p key={index} className="px-3 py-2 text-small wrap-anywhere">
          <span className="text-muted">
            <Time value={at} />, <code>{action}</code>:
          </span>{" "}
          {reason}
        </p>
      ))}
    </section>
  );
}

function Actions({ apiKey, choices }: { apiKey: KeySummary; choices: KeyChoices }): ReactNode {
  const { id, name, state, controlled, owner } = apiKey;
  const lacking = <Item extends string>(offered: Item[], held: string[]): Item[] =>
    offered.filter((item) => !held.includes(item));
  const grantable = {
    key: [{ value: id, label: name }],
    group: nameOptions(lacking(owner ? choices.ownGroups : choices.groups, apiKey.groups)),
    scope: nameOptions(lacking(choices.scopes, apiKey.scopes)),
  };
  return (
    <div className="flex flex-wrap gap-2">
      {(state === "active" || state === "expired") && <EditKeyButton apiKey={apiKey} choices={choices} />}
      {state === "active" && controlled && <RotateKeyButton id={id} name={name} />}
      {state === "active" && controlled && <GrantButton choices={grantable} />}
      <RevokeKeyButton id={id} name={name} />
    </div>
  );
}

export async function KeyPeek({
  principal,
  apiKey,
  choices,
  closeHref,
}: KeyProps & { choices: KeyChoices; closeHref: string }): Promise<ReactNode> {
  const { id, name, state, rateLimit, revokedAt, rotatedAt, isOperator, previousEndsAt, previousUsedAt } =
    apiKey;
  const grants = (await listGrants(principal)).filter(({ holder }) => holder.id === id);
  const listed = (items: string[]): ReactNode => items.length > 0 && <Badges items={items} none="" />;
  const connect = <ConnectAgent keyId={id} baseUrl={settings().url} />;
  return (
    <Peek
      title={name}
      description={isOperator && "The CLI's key. It is kept in the server's home folder."}
      closeHref={closeHref}
    >
      <Facts
        layout="rows"
        items={{
          State: keyCells.state(apiKey),
          Key: <code>{apiKey.hint}…</code>,
          Owner: keyCells.owner(apiKey),
          Scopes: keyCells.scopes(apiKey),
          Groups: keyCells.groups(apiKey),
          Sources: listed(apiKey.sources),
          Paths: listed(apiKey.paths),
          Addresses: listed(apiKey.addresses),
          Children: listed(apiKey.children.map(describeChild)),
          Reach: can(principal, "access:review") && !(isOperator && revokedAt) && (
            <Link className="link" prefetch={false} href={principalPath(principal.workspace.slug, id)}>
              What it can read, and why
            </Link>
          ),
          Audit: can(principal, "audit:read") && (
            <Link className="link" prefetch={false} href={trailPath(principal.workspace.slug, { about: id })}>
              What it did, and what was done to it
            </Link>
          ),
          Limit: rateLimit ? `${formatNumber(rateLimit)} calls a minute` : "None",
          Created: (
            <>
              <Time value={apiKey.createdAt} /> by {apiKey.createdBy}
            </>
          ),
          Rotated: rotatedAt && <Time value={rotatedAt} />,
          Expires: !revokedAt && keyCells.expires(apiKey),
          "Last used": keyCells.lastUsed(apiKey),
          Revoked: revokedAt && <Time value={revokedAt} />,
        }}
      />
      {previousEndsAt && state === "active" && (
        <Callout tone={previousUsedAt ? "warning" : "info"}>
          Its old secret stops working <Time value={previousEndsAt} />.{" "}
          {previousUsedAt ? (
            <>
              Something still used it <Time value={previousUsedAt} />.
            </>
          ) : (
            "Nothing has used it since the rotation."
          )}
        </Callout>
      )}
      {!revokedAt && !isOperator && <Actions apiKey={apiKey} choices={choices} />}
      <GrantsTable grants={grants} empty={null} />
      <Activity principal={principal} apiKey={apiKey} />
      {state === "active" &&
        !isOperator &&
        apiKey.controlled &&
        (apiKey.connectedAt ? (
          <Disclosure title="Connect an agent" summary={[]}>
            {connect}
          </Disclosure>
        ) : (
          connect
        ))}
    </Peek>
  );
}
