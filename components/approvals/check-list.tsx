import Link from "next/link";
import type { ReactNode } from "react";
import type { Query } from "@/lib/console/search-params";
import { type CheckFinding, findingCatalog, gateCodes } from "@/lib/sources/checks/check-catalog";
import { Badge, toneIcons } from "../ui/badge";

const effects = {
  block: { tone: "error", word: "Blocks" },
  review: { tone: "warning", word: "Needs review" },
  warn: { tone: "warning", word: "Warning" },
} as const;

interface CheckListProps {
  checks: CheckFinding[];
  query: Query;
  /** Where the sync lists what it held back, for those who may see it. */
  skippedHref: string | null;
}

/** What the checks found, blocking findings first. Each leads to the documents that it marked. */
export function CheckList({ checks, query, skippedHref }: CheckListProps): ReactNode {
  if (checks.length === 0) {
    const Passed = toneIcons.success;
    return (
      <p className="flex items-center gap-1.5 text-muted">
        <Passed className="text-success" /> The checks found nothing.
      </p>
    );
  }
  function linkOf({ code }: CheckFinding): ReactNode {
    if (code === "mass_removal" || gateCodes.includes(code)) return null;
    if (code === "unreadable_files")
      return (
        skippedHref && (
          <Link className="link" href={skippedHref}>
            See why
          </Link>
        )
      );
    const shown = query.get("check") === code;
    return (
      <Link className="link" scroll={false} href={query.with({ check: shown ? null : code, page: null })}>
        {shown ? "Show all documents" : "Show only these"}
      </Link>
    );
  }
  return (
    <ul aria-label="Checks" className="card divide-y">
      {checks
        .toSorted((a, b) => a.effect.localeCompare(b.effect))
        .map((check) => {
          const { tone, word } = effects[check.effect];
          return (
            <li key={check.code} className="flex flex-wrap items-center gap-x-3 gap-y-1 px-3 py-2">
              <span className="min-w-20">
                <Badge tone={tone} icon={toneIcons[tone]}>
                  {word}
                </Badge>
              </span>
              <p className="min-w-0 flex-1 basis-64">
                <span className="font-semibold">{findingCatalog[check.code].title}.</span> {check.message}
              </p>
              {linkOf(check)}
            </li>
          );
        })}
    </ul>
  );
}
