import { ArrowDown, ArrowUp, type LucideIcon } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { workspacePath, repositoryPath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import type { Conclusion } from "@/lib/quality/dashboard/conclude";
import { formatInterval, formatPoints, formatRatio, formats } from "@/lib/quality/dashboard/format";
import { type Measure, type MeasureName, measures } from "@/lib/quality/dashboard/measures";
import type { Subset } from "@/lib/quality/dashboard/subsets";
import { classTitles, sizeBands } from "@/lib/quality/vocabulary";
import { seriesColours } from "../charts/series-colours";
import { extentOf, Whisker } from "../charts/whisker";
import { Badge, type Tone } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { formatNumber } from "../ui/format";
import { FigureLink } from "./figure-link";
import { FigureTables } from "./figure-table";
import { changesHref, type QualityView } from "./quality-view";
import { Trend } from "./trend";
import { describeFigure, trendPoints } from "./trend-points";

const sides = ["ai", "none"] as const;
const series = sides.map((side) => classTitles[side]);

const countWords: Partial<Record<Subset, string>> = {
  defect_young: "too young",
  revert_young: "too young",
  defect_pending: "waiting for fixes to be traced",
  defect_unknown: "untraceable",
  report_unknown: "from before any report",
  uncovered: "without reports",
  direct: "pushed directly",
  pull_unknown: "with no known pull request",
  unlinked_revert: "titled as reverts of no known change",
  unreviewed: "with no approval",
  rushed: "approved too fast",
};

const explanations: Record<MeasureName, (windowDays: number) => string> = {
  defects: (days) => `A fix within ${days} days took out lines that the change wrote.`,
  reported: (days) => `An incident or a bug within ${days} days was tied to the change.`,
  reverts: () => "A later change names it as what it reverts.",
  coverage: () => "The mean change in its services' line coverage, in points.",
  merge_time: () => "The median time from opening a pull request to merging it.",
  review: () => "No approval stood, or it came sooner than the lines can be read.",
};

function VerdictBadge({ name, verdict }: { name: MeasureName; verdict: Conclusion["verdict"] }): ReactNode {
  // More coverage is good, and a longer wait is neither good nor bad.
  const isWorse = (verdict === "higher") !== (name === "coverage");
  const tone = name === "merge_time" ? "info" : isWorse ? "warning" : "success";
  const badges: Record<typeof verdict, [string, Tone, LucideIcon?]> = {
    no_data: ["No data", "neutral"],
    too_few: ["Too few to tell", "neutral"],
    unclear: ["No clear difference", "neutral"],
    higher: ["Higher with AI", tone, ArrowUp],
    lower: ["Lower with AI", tone, ArrowDown],
  };
  const [text, shown, icon] = badges[verdict];
  return (
    <Badge tone={shown} icon={icon}>
      {text}
    </Badge>
  );
}

type CardProps = { view: QualityView; name: MeasureName };

function Sides({ view, name }: CardProps): ReactNode {
  const [{ kind, over, hits }, figures] = [measures[name] as Measure, view.summary.measures[name]];
  const extent = extentOf(sides.map((side) => figures[side].estimate));
  return (
    <div className="grid grid-cols-[auto_auto_1fr] items-center gap-x-4 gap-y-1 sm:grid-cols-[auto_auto_minmax(0,1fr)_auto]">
      {sides.map((side, index) => {
        const figure = figures[side];
        const href = (only: Subset): string => changesHref(view, { class: side, only });
        return (
          <Fragment key={side}>
            <span className="flex items-center gap-1.5 whitespace-nowrap">
              <span className="size-2.5 rounded-xs" style={{ background: seriesColours[index] }} />
              {classTitles[side]}
            </span>
            <span className="text-right text-heading font-semibold whitespace-nowrap">
              {figure.estimate ? (
                <FigureLink href={href(hits ?? over)}>{formats[kind](figure.estimate.value)}</FigureLink>
              ) : (
                "–"
              )}
            </span>
            <div className="max-sm:hidden">
              <Whisker estimate={figure.estimate} extent={extent} colour={seriesColours[index]} />
            </div>
            <span className="text-right text-small text-muted tabular-nums">
              {hits && (
                <>
                  <FigureLink href={href(hits)}>{formatNumber(figure.hits ?? 0)}</FigureLink> of{" "}
                </>
              )}
              <FigureLink href={href(over)}>
                {hits ? formatNumber(figure.count) : plural(figure.count, "change")}
              </FigureLink>
              {figure.estimate && (
                <span className="block">{formatInterval(figure.estimate, formats[kind])}</span>
              )}
            </span>
          </Fragment>
        );
      })}
    </div>
  );
}

function Counts({ view, name, lead, subsets }: CardProps & { lead: string; subsets: Subset[] }): ReactNode {
  const { counts } = view.summary.measures[name];
  const shown = subsets.flatMap((only) => {
    const count = (counts[only]?.ai ?? 0) + (counts[only]?.none ?? 0);
    return count > 0 ? { only, count } : [];
  });
  if (shown.length === 0) return null;
  return (
    <>
      {lead}:{" "}
      {shown.map(({ only, count }, index) => (
        <Fragment key={only}>
          <FigureLink href={changesHref(view, { only, class: "compared" })}>{formatNumber(count)}</FigureLink>{" "}
          {countWords[only]}
          {index < shown.length - 1 ? ", " : ". "}
        </Fragment>
      ))}
    </>
  );
}

function Figures({ view, name }: CardProps): ReactNode {
  const { title, kind, over, leftOut, beside }: Measure = measures[name];
  const { trend, bands, adjusted, unadjusted } = view.summary.measures[name];
  const narrowing = { only: over, class: "compared" } as const;
  const points = trendPoints(
    kind,
    trend,
    ({ ai, none }) => [ai, none],
    (step) => changesHref(view, { ...narrowing, ...step }),
  );
  const bySize = bands.map(({ band, ai, none }) => ({
    title: sizeBands[band],
    href: changesHref(view, { ...narrowing, band }),
    notes: [ai, none].map((figure) => describeFigure(kind, figure)),
  }));
  const [word, format] = kind === "mean" ? ["difference", formatPoints] : ["ratio", formatRatio];
  return (
    <>
      <Sides view={view} name={name} />
      <Trend label={title} {...{ series, kind, points }} />
      <p className="text-small text-muted empty:hidden">
        <Counts view={view} name={name} lead="Left out" subsets={leftOut} />
        <Counts
          view={view}
          name={name}
          lead={name === "review" ? "Counted" : "Not linked"}
          subsets={beside}
        />
      </p>
      <FigureTables
        summary="By size and over time"
        series={series}
        tables={[
          { heading: "Lines", rows: bySize },
          { heading: "When", rows: points.toReversed() },
        ]}
      >
        {adjusted && unadjusted && (
          <p className="text-small text-muted">
            Size for size, the {word} is {format(adjusted.value)} ({formatInterval(adjusted, format)}). With
            size ignored it would be {format(unadjusted.value)} ({formatInterval(unadjusted, format)}).
          </p>
        )}
      </FigureTables>
    </>
  );
}

export function MeasureCard({ view, name }: CardProps): ReactNode {
  const { title, needs, leftOut }: Measure = measures[name];
  const { workspace, scope, summary } = view;
  const { verdict, sentence, ai, none } = summary.measures[name];
  const [only] = scope.repository
    ? [scope.repository]
    : summary.choices.repository.length === 1
      ? summary.choices.repository
      : [];
  const setUp = only
    ? repositoryPath(workspace, only, "#connections")
    : workspacePath(workspace, "/repositories");
  return (
    <section id={name} aria-label={title} className="card flex min-w-0 scroll-mt-4 flex-col gap-3 p-4">
      <div className="flex flex-wrap items-start justify-between gap-x-3 gap-y-1">
        <div className="min-w-0 flex-1 basis-52">
          <h2 className="text-subhead font-semibold">{title}</h2>
          <p className="text-small text-muted">{explanations[name](summary.defect_window_days)}</p>
        </div>
        <VerdictBadge name={name} verdict={verdict} />
      </div>
      <p>{sentence}</p>
      {ai.count + none.count > 0 ? (
        <Figures view={view} name={name} />
      ) : needs && sentence.includes(needs) ? (
        <ButtonLink href={setUp} className="self-start" aria-label={`Connect data for ${title}`}>
          Connect
        </ButtonLink>
      ) : (
        <p className="text-small text-muted empty:hidden">
          <Counts view={view} name={name} lead="Left out" subsets={leftOut} />
        </p>
      )}
    </section>
  );
}
