import { Pencil } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { can, type Principal } from "@/lib/access/principal";
import { writableSources } from "@/lib/console/policy-page";
import { documentPath, policiesPath, sourcePath, statementPath } from "@/lib/platform/links";
import type { PastState } from "@/lib/policy/history";
import type { LiveRecord } from "@/lib/policy/library";
import { codeOf, fieldsOf } from "@/lib/policy/records/record-types";
import { DocumentStatusBadge } from "../documents/document-status";
import { Markdown } from "../documents/markdown";
import { Badge } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { DataTable } from "../ui/data-table";
import { sentenceCase } from "../ui/format";
import { Time } from "../ui/time";

const tones = { mandatory: "warning", recommended: "info" } as const;

export function EnforcementBadge({ mode }: { mode: string }): ReactNode {
  return <Badge tone={tones[mode as keyof typeof tones]}>{sentenceCase(mode)}</Badge>;
}

export function StandingBadge({ record: { standing } }: { record: LiveRecord }): ReactNode {
  return standing.status !== "current" && <DocumentStatusBadge status={standing.status} />;
}

export function RecordText({
  workspace,
  record,
  children,
}: {
  workspace: string;
  record: LiveRecord;
  children: string;
}): ReactNode {
  const { source, version, path } = record;
  return (
    <Markdown workspace={workspace} origin={{ source, version, path }} compact>
      {children}
    </Markdown>
  );
}

export function StatementLinks({
  workspace,
  statements,
}: {
  workspace: string;
  statements: LiveRecord<"statement">[];
}): ReactNode {
  return statements.map(({ values: { code, title } }) => (
    <p key={code}>
      <Link className="link" prefetch={false} href={statementPath(workspace, code)}>
        {code}
      </Link>{" "}
      {title}
    </p>
  ));
}

export function DocumentLink({
  workspace,
  record: { source, version, path },
}: {
  workspace: string;
  record: LiveRecord;
}): ReactNode {
  return (
    <Link className="link" prefetch={false} href={documentPath(workspace, source, version, path)}>
      {source}:{path}
    </Link>
  );
}

/** A record that comes from git is edited there. */
export async function EditRecordLink({
  principal,
  record,
}: {
  principal: Principal;
  record: LiveRecord;
}): Promise<ReactNode> {
  if (
    !can(principal, "source:manage") ||
    !(await writableSources(principal)).some(({ source }) => source === record.source)
  )
    return null;
  return (
    <ButtonLink
      prefetch={false}
      href={policiesPath(
        principal.workspace.slug,
        `/edit?${new URLSearchParams({ type: record.type, code: record.type === "control" ? record.key : codeOf(record.type, record.values) })}`,
      )}
    >
      <Pencil /> Edit
    </ButtonLink>
  );
}

export function HistoryTable({
  workspace,
  record,
  history,
}: {
  workspace: string;
  record: LiveRecord;
  history: PastState[];
}): ReactNode {
  const rows = history.map((state, index) => {
    const earlier = history[index + 1]?.values;
    const changed = fieldsOf[record.type].filter(
      ({ name }) => String(state.values[name]) !== String(earlier?.[name]),
    );
    const version = state.values.version ? `Version ${String(state.values.version)}: ` : "";
    return {
      ...state,
      what:
        version +
        (earlier ? changed.map(({ label }) => label).join(", ") || "Other details" : "First published"),
    };
  });
  return (
    <DataTable
      label="History"
      rows={rows}
      rowKey={({ release }) => String(release)}
      href={({ release }) => sourcePath(workspace, record.source, `/releases/${release}`)}
      columns={[
        { label: "Release", cell: ({ release }) => release },
        { label: "What changed", grow: true, cell: ({ what }) => what },
        { label: "Proposed by", from: "lg", cell: ({ proposedBy }) => proposedBy },
        {
          label: "Approved by",
          from: "sm",
          cell: ({ approvedBy }) => approvedBy ?? <span className="text-muted">No review</span>,
        },
        { label: "When", cell: ({ at }) => <Time value={at} /> },
      ]}
      empty={null}
    />
  );
}
