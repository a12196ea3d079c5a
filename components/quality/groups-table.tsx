import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Query } from "@/lib/console/search-params";
import { qualityPath } from "@/lib/platform/links";
import { pageOf } from "@/lib/platform/paging";
import type { GroupStanding } from "@/lib/quality/dashboard/compare-groups";
import { formatInterval, formatPercent, formatRatio } from "@/lib/quality/dashboard/format";
import { seriesColours } from "../charts/series-colours";
import { extentOf, Whisker } from "../charts/whisker";
import { Badge } from "../ui/badge";
import { DataTable } from "../ui/data-table";
import { formatNumber, sentenceCase } from "../ui/format";
import { Section } from "../ui/page";
import { Pager } from "../ui/pager";
import { Tabs } from "../ui/tabs";
import { FigureLink } from "./figure-link";
import { asParameters, changesHref, everywhere, type QualityView } from "./quality-view";

function standing({ diverges, ratio, defects, rest }: GroupStanding): ReactNode {
  if (diverges)
    return (
      <Badge tone="warning" icon={TriangleAlert}>
        Diverges
      </Badge>
    );
  const untested = defects.count > 0 && rest.count === 0 ? "The only one" : "Too few to tell";
  return <span className="text-muted">{ratio ? "Not flagged" : untested}</span>;
}

export function GroupsTable({ view, query }: { view: QualityView; query: Query }): ReactNode {
  const kind = query.oneOf("by", ["team", "service"] as const) ?? "team";
  const page = pageOf(
    view.summary.groups.filter((group) => group.kind === kind),
    query.page,
  );
  const extent = extentOf(page.rows.map(({ defects, ratio }) => ratio && defects.estimate));
  const link = (group: GroupStanding, narrowing: object, text: string): ReactNode => (
    <FigureLink href={changesHref(view, { ...everywhere, [kind]: group.name, class: "ai", ...narrowing })}>
      {text}
    </FigureLink>
  );
  return (
    <Section
      title="Teams and services"
      description="Each one's AI-assisted changes against everyone else's, size for size, across all repositories and tools. Those not flagged are in order of name, since most gaps are chance."
    >
      <Tabs
        label="Group by"
        current={kind === "team" ? "Teams" : "Services"}
        tabs={[
          { label: "Teams", href: query.with({ by: null, page: null }) },
          { label: "Services", href: query.with({ by: "service", page: null }) },
        ]}
      />
      <DataTable
        label={`${sentenceCase(kind)}s`}
        rows={page.rows}
        rowKey={({ name }) => name}
        href={({ name }) =>
          qualityPath(view.workspace, "", asParameters({ ...view.scope, ...everywhere, [kind]: name }))
        }
        columns={[
          {
            label: sentenceCase(kind),
            grow: true,
            cell: ({ name }) => <span className="font-semibold">{name}</span>,
          },
          {
            label: "Changes",
            numeric: true,
            from: "lg",
            cell: (group) => link(group, { class: "compared" }, formatNumber(group.changes)),
          },
          {
            label: "AI-assisted",
            numeric: true,
            from: "md",
            cell: (group) => link(group, {}, formatNumber(group.ai_changes)),
          },
          {
            label: "Old enough",
            numeric: true,
            from: "md",
            cell: (group) => link(group, { only: "defect_eligible" }, formatNumber(group.defects.count)),
          },
          {
            label: "Defect rate",
            numeric: true,
            cell: (group) =>
              group.defects.estimate
                ? link(group, { only: "defective" }, formatPercent(group.defects.estimate.value))
                : "–",
          },
          {
            label: "95% interval",
            from: "lg",
            cell: ({ defects: { estimate }, ratio }) =>
              estimate && (
                <div className="grid w-64 grid-cols-2 items-center gap-2 text-small text-muted">
                  <div>
                    {ratio && <Whisker estimate={estimate} extent={extent} colour={seriesColours[0]} />}
                  </div>
                  {formatInterval(estimate, formatPercent)}
                </div>
              ),
          },
          {
            label: "Against the rest",
            numeric: true,
            from: "sm",
            cell: (group) =>
              group.ratio
                ? link(
                    group,
                    { [kind]: undefined, [`not_${kind}`]: group.name, only: "defective" },
                    `${formatRatio(group.ratio.value)}×`,
                  )
                : "–",
          },
          { label: "Standing", cell: standing },
        ]}
        empty={
          <p className="text-small text-muted">No {kind} has changes that are its alone in this view.</p>
        }
      />
      <Pager of={page} query={query} />
    </Section>
  );
}
