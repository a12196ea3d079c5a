import type { ReactNode } from "react";
import { formatInterval, formatPercent } from "@/lib/quality/dashboard/format";
import { changeClasses, classTitles } from "@/lib/quality/vocabulary";
import { formatNumber } from "../ui/format";
import { FigureLink } from "./figure-link";
import { FigureTables } from "./figure-table";
import { changesHref, type QualityView } from "./quality-view";
import { Trend } from "./trend";
import { trendPoints } from "./trend-points";

const TITLE = "AI-assisted share";

export function ShareCard({ view }: { view: QualityView }): ReactNode {
  const { sentence, estimate, changes, trend } = view.summary.share;
  const points = trendPoints(
    "rate",
    trend,
    (step) => [step],
    (step) => changesHref(view, { ...step, class: "compared" }),
  );
  return (
    <section aria-label={TITLE} className="card flex min-w-0 flex-col gap-3 p-4">
      <div>
        <h2 className="text-subhead font-semibold">{TITLE}</h2>
        <p>{sentence}</p>
      </div>
      <div className="grid gap-x-8 gap-y-3 lg:grid-cols-[14rem_minmax(0,1fr)]">
        <div className="flex flex-col gap-2">
          {estimate && (
            <p className="flex items-baseline gap-2">
              <span className="text-figure font-semibold">
                <FigureLink href={changesHref(view, { class: "ai" })}>
                  {formatPercent(estimate.value)}
                </FigureLink>
              </span>
              <span className="text-small text-muted tabular-nums">
                {formatInterval(estimate, formatPercent)}
              </span>
            </p>
          )}
          <dl className="flex flex-col divide-y">
            {changeClasses.map((name) => (
              <div key={name} className="flex justify-between py-1.5">
                <dt className="text-muted">{classTitles[name]}</dt>
                <dd>
                  <FigureLink href={changesHref(view, { class: name })}>
                    {formatNumber(changes[name])}
                  </FigureLink>
                </dd>
              </div>
            ))}
          </dl>
        </div>
        <Trend label={TITLE} series={[classTitles.ai]} kind="rate" points={points} />
      </div>
      <FigureTables
        summary="Over time"
        series={[TITLE]}
        tables={[{ heading: "When", rows: points.toReversed() }]}
      />
    </section>
  );
}
