import { UsersRound } from "lucide-react";
import type { ReactNode } from "react";
import { z } from "zod";
import { AuditFrame } from "@/components/audit/audit-frame";
import { RecallResults } from "@/components/audit/recall-results";
import { Badge } from "@/components/ui/badge";
import { Callout } from "@/components/ui/callout";
import { DataTable } from "@/components/ui/data-table";
import { Filters } from "@/components/ui/filters";
import { sentenceCase } from "@/components/ui/format";
import { EmptyState } from "@/components/ui/page";
import { type PageProps, readQuery } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { recallDocument, recallShape } from "@/lib/investigation/recall";
import { findRecallCandidates } from "@/lib/investigation/recall-candidates";
import { isAppError } from "@/lib/platform/errors";
import { recallPath } from "@/lib/platform/links";

function asComplaint(error: unknown): string {
  if (isAppError(error) && error.status < 500) return error.message;
  throw error;
}

export default async function RecallPage({ params, searchParams }: PageProps): Promise<ReactNode> {
  const caller = await requireCaller(params, "audit:inspect");
  const { principal } = caller;
  const workspace = principal.workspace.slug;
  const query = await readQuery(searchParams);
  const text = query.get("q");
  const asked = z.object(recallShape).safeParse({
    source: query.get("source"),
    path: query.get("path"),
    revision: query.get("revision"),
  }).data;
  const recall = asked && !text ? await recallDocument(caller, asked).catch(asComplaint) : undefined;
  return (
    <AuditFrame principal={principal} tab="Recall">
      <Filters search="Find a document by its path" />
      {(typeof recall === "string" ? [recall] : recall?.gaps)?.map((notice) => (
        <Callout key={notice} tone="warning">
          {notice}
        </Callout>
      ))}
      {typeof recall === "object" ? (
        <RecallResults workspace={workspace} recall={recall} query={query} />
      ) : (
        <DataTable
          label="Documents"
          rows={await findRecallCandidates(principal, text)}
          rowKey={({ source, path }) => `${source}:${path}`}
          href={({ source, path }) => recallPath(workspace, source, path)}
          columns={[
            { label: "Document", grow: true, cell: ({ path }) => <code className="text-small">{path}</code> },
            { label: "Source", from: "sm", cell: ({ source }) => source },
            {
              label: "Trouble",
              cell: ({ trouble }) => trouble && <Badge tone="warning">{sentenceCase(trouble)}</Badge>,
            },
          ]}
          empty={
            <EmptyState icon={UsersRound} title={text ? "No path matches" : "Who received a wrong document?"}>
              {text
                ? "Try a part of the file's name."
                : "Find it by its path to list the keys, people and runs. Documents that were withdrawn or rolled back show here by themselves."}
            </EmptyState>
          }
        />
      )}
    </AuditFrame>
  );
}
