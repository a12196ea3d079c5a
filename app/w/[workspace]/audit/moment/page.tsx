import { History } from "lucide-react";
import type { ReactNode } from "react";
import { AuditFrame } from "@/components/audit/audit-frame";
import { MomentForm } from "@/components/audit/moment-form";
import { Badges } from "@/components/ui/badge";
import { Callout } from "@/components/ui/callout";
import { DataTable } from "@/components/ui/data-table";
import { Peek } from "@/components/ui/dialog";
import { Facts } from "@/components/ui/facts";
import { formatNumber } from "@/components/ui/format";
import { EmptyState } from "@/components/ui/page";
import { listKeys } from "@/lib/access/keys/list-keys";
import { timeSchema } from "@/lib/audit/event-filter";
import { attempt } from "@/lib/console/action-result";
import { type PageProps, type Query, readQuery } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { describeMoment, type LiveVersion, type Moment } from "@/lib/investigation/moment";
import { sourcePath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { versionLabel } from "@/lib/sources/versions";

const count = (value: number | null): ReactNode =>
  value === null ? <span className="text-muted">Deleted since</span> : formatNumber(value);

function PathsPeek({ version, query }: { version: LiveVersion; query: Query }): ReactNode {
  const { paths = [], readable, release } = version;
  const more = (readable ?? 0) > paths.length ? ` These are the first ${paths.length}.` : "";
  return (
    <Peek
      title={`${versionLabel(version)}, release ${release}`}
      description={`The key could read ${plural(readable ?? 0, "document")}.${more}`}
      closeHref={query.with({ source: null, version: null })}
    >
      <ul className="card divide-y text-small empty:hidden">
        {paths.map((path) => (
          <li key={path} className="px-3 py-1.5 font-mono wrap-anywhere">
            {path}
          </li>
        ))}
      </ul>
    </Peek>
  );
}

function Past({
  workspace,
  moment: { at, key, versions },
  query,
}: {
  workspace: string;
  moment: Moment;
  query: Query;
}): ReactNode {
  const open =
    key &&
    versions.find(
      ({ source, version }) => source === query.get("source") && version === query.get("version"),
    );
  const peekAt = ({ source, version }: LiveVersion): string => query.with({ at, source, version });
  const release = (row: LiveVersion): string =>
    row.deleted ? "" : sourcePath(workspace, row.source, `/releases/${row.release}`);
  return (
    <>
      {key?.obstacle && <Callout tone="warning">{key.obstacle}</Callout>}
      {key && key.scopes.length > 0 && (
        <Facts
          layout="strip"
          items={{
            Key: key.name,
            "Scopes then": <Badges items={key.scopes} none="None" />,
            "Groups then": <Badges items={key.groups} none="None" />,
          }}
        />
      )}
      <DataTable
        label="Live releases"
        rows={versions}
        rowKey={(row) => versionLabel(row)}
        href={key ? peekAt : release}
        columns={[
          {
            label: "Source",
            grow: true,
            cell: (row) => <span className="font-semibold">{versionLabel(row)}</span>,
          },
          { label: "Release", numeric: true, cell: (row) => row.release },
          {
            label: "Documents",
            numeric: true,
            from: key ? "sm" : undefined,
            cell: ({ documents }) => count(documents),
          },
          ...(key
            ? [
                {
                  label: "Key could read",
                  numeric: true,
                  cell: ({ readable }: LiveVersion) => count(readable),
                },
              ]
            : []),
        ]}
        empty={
          <EmptyState icon={History} title="Nothing was published then">
            Choose a later time to see the releases that were live, and a key to see what it could read.
          </EmptyState>
        }
      />
      {open && <PathsPeek version={open} query={query} />}
    </>
  );
}

export default async function MomentPage({ params, searchParams }: PageProps): Promise<ReactNode> {
  const caller = await requireCaller(params, "audit:inspect");
  const { principal } = caller;
  const query = await readQuery(searchParams);
  const [at, key] = [timeSchema.safeParse(query.get("at")).data ?? new Date(), query.get("key")];
  const moment = await attempt(() => describeMoment(caller, { at, key, source: query.get("source") }));
  const keys = (await listKeys(principal)).map(({ id, name, owner }) => ({
    value: id,
    label: owner ? `${name} (${owner})` : name,
  }));
  return (
    <AuditFrame principal={principal} tab="Point in time">
      <MomentForm key={`${query.get("at")} ${key}`} at={at} keyId={key} keys={keys} />
      {moment.ok ? (
        <Past workspace={principal.workspace.slug} moment={moment.result} query={query} />
      ) : (
        <Callout tone="warning">{moment.error.fields.at ?? moment.error.message}</Callout>
      )}
    </AuditFrame>
  );
}
