import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { ChangePeek } from "@/components/quality/change-peek";
import { ChangesTable } from "@/components/quality/changes-table";
import { QualityFrame } from "@/components/quality/quality-frame";
import { asParameters, filterOf } from "@/components/quality/quality-view";
import { periodChips, scopeNames } from "@/components/quality/scope-filters";
import { classesOf } from "@/components/ui/button";
import { type Chip, Filters } from "@/components/ui/filters";
import { sentenceCase } from "@/components/ui/format";
import { Pager } from "@/components/ui/pager";
import { can } from "@/lib/access/principal";
import { type PageProps, readQuery } from "@/lib/console/search-params";
import { orNotFound, requireCaller } from "@/lib/console/session";
import { viewerTimeZone } from "@/lib/console/viewer-zone";
import { isAppError } from "@/lib/platform/errors";
import { qualityPath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { getChange } from "@/lib/quality/changes/change-story";
import { type ChangeFilter, changeFilterShape, listChanges } from "@/lib/quality/changes/list-changes";
import { scopeShape } from "@/lib/quality/dashboard/scope";
import { subsetTitles } from "@/lib/quality/dashboard/subsets";
import { commitSchema } from "@/lib/quality/reports/report-fields";
import { classTitles, sizeBands } from "@/lib/quality/vocabulary";

const optionsOf = (titles: Record<string, string>): { value: string; label: string }[] =>
  Object.entries(titles).map(([value, label]) => ({ value, label }));

function chipsOf(filter: ChangeFilter): Chip[] {
  const { days, band, not_team, not_service, from } = filter;
  const labels = {
    ...Object.fromEntries(
      scopeNames.map((name) => [name, filter[name] && `${sentenceCase(name)}: ${filter[name]}`]),
    ),
    not_team: not_team && `Not the team ${not_team}`,
    not_service: not_service && `Not the service ${not_service}`,
    band: band !== undefined && `Lines: ${sizeBands[band]}`,
    days: days && !from && plural(days, "day"),
  };
  return [
    ...periodChips(filter),
    ...Object.entries(labels).flatMap(([name, label]) => (label ? { label, names: [name] } : [])),
  ];
}

export default async function ChangesPage({ params, searchParams }: PageProps): Promise<ReactNode> {
  const caller = await requireCaller(params, "quality:read");
  const { principal: viewer } = caller;
  const [query, timeZone] = await Promise.all([readQuery(searchParams), viewerTimeZone()]);
  const filter = filterOf(changeFilterShape, query, timeZone);
  const [repository = "", start] = query.get("change")?.split("/") ?? [];
  const sha = commitSchema.safeParse(start).data;
  const [page, story] = await Promise.all([
    orNotFound(caller, listChanges(viewer, filter, query.page)),
    sha &&
      getChange(viewer, repository, sha).catch((error: unknown) =>
        isAppError(error) ? null : Promise.reject(error as Error),
      ),
  ]);
  return (
    <QualityFrame
      viewer={viewer}
      tab="Changes"
      scope={asParameters(filterOf(scopeShape, query, timeZone))}
      actions={
        <a
          download
          className={classesOf("secondary")}
          href={qualityPath(viewer.workspace.slug, "/list.csv", asParameters(filter))}
        >
          <Download /> CSV
        </a>
      }
    >
      <Filters
        search="Title, hash or #number"
        selects={[
          { name: "class", label: "Class", options: optionsOf({ ...classTitles, compared: "All but bots" }) },
          { name: "only", label: "Outcome", options: optionsOf(subsetTitles) },
        ]}
        chips={chipsOf(filter)}
      />
      <p className="-my-1 text-small text-muted tabular-nums">{plural(page.total, "change")}</p>
      <ChangesTable rows={page.rows} only={filter.only} query={query} />
      <Pager of={page} query={query} />
      {story && <ChangePeek story={story} query={query} mayCorrect={can(viewer, "repo:manage")} />}
    </QualityFrame>
  );
}
