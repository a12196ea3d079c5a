import clsx from "clsx";
import Link from "next/link";
import type { ReactNode } from "react";
import type { Query } from "@/lib/console/search-params";
import { facetNames, type Facets } from "@/lib/policy/search-records";
import { sentenceCase } from "../ui/format";

export function FacetList({ facets, query }: { facets: Facets; query: Query }): ReactNode {
  return (
    <nav aria-label="Facets" className="flex flex-col gap-2 lg:gap-4">
      {facetNames.map((name) => {
        const chosen = query.get(name);
        const values =
          chosen && !facets[name].some(({ value }) => value === chosen)
            ? [{ value: chosen, count: 0 }, ...facets[name]]
            : facets[name];
        return (
          values.length > 0 && (
            <div
              key={name}
              role="group"
              aria-label={sentenceCase(name)}
              className="flex flex-wrap items-center gap-x-1 lg:flex-col lg:items-stretch"
            >
              <h2 className="px-2 py-1 text-small font-semibold">{sentenceCase(name)}</h2>
              {values.map(({ value, count }) => (
                <Link
                  key={value}
                  prefetch={false}
                  scroll={false}
                  aria-current={value === chosen}
                  href={query.with({ [name]: value === chosen ? null : value, page: null })}
                  className={clsx(
                    "flex min-w-0 justify-between gap-2 rounded-md px-2 py-1 hover:bg-hover",
                    value === chosen && "bg-hover font-semibold",
                  )}
                >
                  <span className="truncate">{value}</span>{" "}
                  <span className="text-muted tabular-nums">{count}</span>
                </Link>
              ))}
            </div>
          )
        );
      })}
    </nav>
  );
}
