import { KeyRound } from "lucide-react";
import type { ReactNode } from "react";
import { CreateKeyButton } from "@/components/keys/create-key";
import { keyCells, keyStates } from "@/components/keys/key-cells";
import { KeyPeek } from "@/components/keys/key-peek";
import { LimitMeter } from "@/components/keys/limit-meter";
import { Callout } from "@/components/ui/callout";
import { DataTable } from "@/components/ui/data-table";
import { Filters } from "@/components/ui/filters";
import { EmptyState, Page } from "@/components/ui/page";
import { Pager } from "@/components/ui/pager";
import { planOf } from "@/lib/access/authenticate-key";
import { limitUseOf } from "@/lib/access/keys/key-activity";
import { type KeySummary, listKeys } from "@/lib/access/keys/list-keys";
import { keyChoices } from "@/lib/console/key-choices";
import { type PageProps, type Query, readQuery } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { pageOf } from "@/lib/platform/paging";
import { settings } from "@/lib/platform/settings";

const stateOptions = Object.entries(keyStates).map(([value, { label }]) => ({ value, label }));

function matches({ name, hint, owner, team, groups, state }: KeySummary, query: Query): boolean {
  const words = [name, hint, owner, team, ...groups].join(" ").toLowerCase();
  return words.includes(query.get("q")?.toLowerCase() ?? "") && (query.get("state") ?? state) === state;
}

export default async function KeysPage({ params, searchParams }: PageProps): Promise<ReactNode> {
  const { principal } = await requireCaller(params, "key:create");
  const [keys, choices, plan, query] = await Promise.all([
    listKeys(principal),
    keyChoices(principal),
    planOf(principal.workspace.id),
    readQuery(searchParams),
  ]);
  const open = keys.find(({ id }) => id === query.get("key"));
  const page = pageOf(
    keys.filter((key) => matches(key, query)),
    query.page,
  );
  const usedBy = await limitUseOf(
    principal.workspace.id,
    page.rows.map(({ id }) => id),
  );
  return (
    <Page
      title="Keys"
      description="Each agent calls with a key. Its scopes say what it may do, and its groups what it may read."
      actions={<CreateKeyButton baseUrl={settings().url} choices={choices} />}
    >
      {!plan.agentAccess && (
        <Callout tone="warning">
          This workspace's plan, {plan.name}, has no agent access, so no key can call a tool. The operator can
          change it.
        </Callout>
      )}
      {keys.length > 0 && (
        <Filters search="Filter keys" selects={[{ name: "state", label: "State", options: stateOptions }]} />
      )}
      <DataTable
        label="Keys"
        rows={page.rows}
        rowKey={({ id }) => id}
        href={({ id }) => query.with({ key: id })}
        selected={open?.id}
        columns={[
          {
            label: "Name",
            cell: ({ name }) => (
              <span className="inline-block max-w-44 truncate align-bottom font-semibold">{name}</span>
            ),
          },
          { label: "Owner", from: "md", cell: keyCells.owner },
          { label: "Scopes", roomy: true, from: "lg", cell: keyCells.scopes },
          { label: "Groups", from: "md", grow: true, cell: keyCells.groups },
          { label: "State", cell: keyCells.state },
          {
            label: "Busiest minute",
            from: "md",
            cell: ({ id, rateLimit }) => <LimitMeter use={usedBy(id)} limit={rateLimit} />,
          },
          { label: "Expires", from: "lg", cell: keyCells.expires },
          { label: "Last used", from: "sm", cell: keyCells.lastUsed },
        ]}
        empty={
          <EmptyState icon={KeyRound} title={keys.length > 0 ? "No key matches" : "No keys yet"}>
            {keys.length > 0
              ? "Clear a filter to see more."
              : "Create one to get set-up for Claude Code, Cursor, VS Code, Windsurf, Gemini CLI or Codex."}
          </EmptyState>
        }
      />
      <Pager of={page} query={query} />
      {open && (
        <KeyPeek
          principal={principal}
          apiKey={open}
          choices={choices}
          closeHref={query.with({ key: null })}
        />
      )}
    </Page>
  );
}
