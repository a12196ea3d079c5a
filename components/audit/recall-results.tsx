import { UsersRound } from "lucide-react";
import type { ReactNode } from "react";
import type { Query } from "@/lib/console/search-params";
import type { Recall, RecalledRevision } from "@/lib/investigation/recall";
import { trailPath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { Badge, type Tone } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { type Column, DataTable } from "../ui/data-table";
import { formatNumber, sentenceCase } from "../ui/format";
import { EmptyState, Section } from "../ui/page";
import { Time } from "../ui/time";
import { RunsTable } from "./runs-table";

const tones: Partial<Record<RecalledRevision["state"], Tone>> = {
  live: "success",
  rolled_back: "warning",
  withdrawn: "error",
  purged: "error",
};

const receivedColumns: Column<{ times: number; first_at: string; last_at: string }>[] = [
  { label: "Times", numeric: true, cell: ({ times }) => formatNumber(times) },
  { label: "First", numeric: true, from: "md", cell: ({ first_at }) => <Time value={new Date(first_at)} /> },
  { label: "Last", numeric: true, from: "sm", cell: ({ last_at }) => <Time value={new Date(last_at)} /> },
];

export function RecallResults({
  workspace,
  recall,
  query,
}: {
  workspace: string;
  recall: Recall;
  query: Query;
}): ReactNode {
  const { source, path, revisions, recipients, runs, total_runs } = recall;
  const revision = query.get("revision");
  if (revisions.length === 0)
    return (
      <EmptyState icon={UsersRound} title="Nobody received it">
        The trail has no answer or console read with {source}:{path} in it.
      </EmptyState>
    );
  return (
    <>
      <Section
        title={`${source}:${path}`}
        description="Choose a revision to see only who received that one."
        actions={revision && <ButtonLink href={query.with({ revision: null })}>Every revision</ButtonLink>}
      >
        <DataTable
          label="Revisions"
          rows={revisions}
          rowKey={(row) => row.revision}
          href={(row) => query.with({ revision: row.revision })}
          selected={revision}
          columns={[
            {
              label: "Revision",
              cell: ({ release }) => (release === null ? "No release" : `From release ${release}`),
            },
            { label: "Version", from: "sm", grow: true, cell: ({ version }) => version },
            { label: "Today", cell: ({ state }) => <Badge tone={tones[state]}>{sentenceCase(state)}</Badge> },
            ...receivedColumns,
          ]}
          empty={null}
        />
      </Section>
      <Section
        title="Keys and people"
        description={revision ? "Who received the chosen revision." : "Who received any revision."}
      >
        <DataTable
          label="Recipients"
          rows={recipients}
          rowKey={({ id }) => id}
          href={({ id }) => trailPath(workspace, { actor: id, source, path, revision })}
          columns={[
            { label: "Name", grow: true, cell: ({ name }) => <span className="font-semibold">{name}</span> },
            { label: "Type", cell: ({ type }) => sentenceCase(type) },
            { label: "Owner", from: "sm", cell: ({ owner }) => owner },
            ...receivedColumns,
          ]}
          empty={<p className="text-muted">Nobody received that revision.</p>}
        />
      </Section>
      {runs.length > 0 && (
        <Section
          title="Runs"
          description={
            total_runs > runs.length &&
            `The latest ${runs.length} of ${plural(total_runs, "run")}. The command line and the API list more.`
          }
        >
          <RunsTable workspace={workspace} runs={runs} empty={null} />
        </Section>
      )}
    </>
  );
}
