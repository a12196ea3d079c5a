import type { ReactNode } from "react";
import { DEFAULT_DAYS, type ScopeInput } from "@/lib/quality/dashboard/scope";
import type { QualitySummary } from "@/lib/quality/dashboard/summarize-quality";
import { type Chip, Filters, type SelectFilter } from "../ui/filters";
import { formatDay, sentenceCase } from "../ui/format";
import { nameOptions } from "../ui/options";
import { PeriodButton } from "./period-button";
import { describeStep } from "./trend-points";

const lengths = [30, 90, 365];

export const scopeNames = ["team", "service", "repository", "tool"] as const;

export function periodChips({ from, to }: ScopeInput): Chip[] {
  const label =
    from && to
      ? describeStep({ from, to })
      : from
        ? `From ${formatDay(from)}`
        : to && `Until ${formatDay(to)}`;
  return label ? [{ label, names: ["from", "to"] }] : [];
}

export function ScopeFilters({ scope, summary }: { scope: ScopeInput; summary: QualitySummary }): ReactNode {
  const days = [...new Set([...lengths, scope.days || DEFAULT_DAYS])].filter((each) => each !== DEFAULT_DAYS);
  const period: SelectFilter = {
    name: "days",
    label: "Period",
    unset: `${DEFAULT_DAYS} days`,
    replaces: ["from", "to"],
    options: [
      ...days.sort((a, b) => a - b).map((each) => ({ value: String(each), label: `${each} days` })),
      { value: "0", label: "All of the history" },
    ],
  };
  const narrowing = scopeNames.map((name) => ({
    name,
    label: sentenceCase(name),
    options: nameOptions([...summary.choices[name], ...(scope[name] ? [scope[name]] : [])]),
  }));
  return (
    <Filters compact selects={[...(scope.from ? [] : [period]), ...narrowing]} chips={periodChips(scope)}>
      <PeriodButton from={summary.period.from} to={summary.period.to} />
    </Filters>
  );
}
