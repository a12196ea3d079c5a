import { BookOpen, FlaskConical, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { qualityPath } from "@/lib/platform/links";
import type { Flag } from "@/lib/quality/dashboard/summarize-quality";
import { ButtonLink } from "../ui/button";
import { FigureLink } from "./figure-link";
import { asParameters, changesHref, everywhere, type QualityView } from "./quality-view";

export function FlagCard({ view, flag }: { view: QualityView; flag: Flag }): ReactNode {
  const { kind, name, sentence, causes } = flag;
  const own = { ...everywhere, [kind]: name };
  const title = `The ${kind} ${name} diverges`;
  const changedAt = causes?.guide?.changed_at?.toISOString().slice(0, 10);
  return (
    <section
      aria-label={title}
      className="card grid gap-x-8 gap-y-3 border-l-4 border-l-warning-fill p-4 lg:grid-cols-2"
    >
      <div className="flex min-w-0 flex-col gap-2">
        <h2 className="flex items-center gap-2 text-subhead font-semibold wrap-anywhere">
          <TriangleAlert className="text-warning" /> {title}
        </h2>
        <p>{sentence} That is beyond chance, allowing for how many were compared.</p>
        <div className="flex flex-wrap gap-2">
          <ButtonLink href={changesHref(view, { ...own, class: "ai", only: "defective" })}>
            See the changes that were fixed
          </ButtonLink>
          {view.scope[kind] !== name && (
            <ButtonLink
              variant="ghost"
              href={qualityPath(view.workspace, "", asParameters({ ...view.scope, ...own }))}
            >
              Open its dashboard
            </ButtonLink>
          )}
        </div>
      </div>
      {causes && (
        <div className="flex min-w-0 flex-col gap-2">
          <h3 className="text-small font-semibold text-muted">Likely causes, none of them proven</h3>
          <p className="flex gap-2 wrap-anywhere">
            <BookOpen className="mt-0.5 text-muted" />
            <span>
              {causes.sentences.guide}{" "}
              {changedAt && (
                <FigureLink
                  href={changesHref(view, {
                    ...own,
                    repository: causes.guide?.repository,
                    class: "compared",
                    from: changedAt,
                    to: undefined,
                  })}
                >
                  See the churn
                </FigureLink>
              )}
            </span>
          </p>
          <p className="flex gap-2">
            <FlaskConical className="mt-0.5 text-muted" />
            <span>
              {causes.sentences.tests}{" "}
              <FigureLink href={changesHref(view, { ...own, class: "ai", only: "tested" })}>
                See those with tests
              </FigureLink>
            </span>
          </p>
        </div>
      )}
    </section>
  );
}
