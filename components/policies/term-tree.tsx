import clsx from "clsx";
import { ChevronRight } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { Query } from "@/lib/console/search-params";
import type { TermJson } from "@/lib/policy/present";

/** A glossary this small is shown unfolded. */
const UNFOLDED = 40;

export function TermLine({ term, query }: { term: TermJson; query: Query }): ReactNode {
  const isOpen = query.get("term") === term.key;
  return (
    <Link
      data-row
      prefetch={false}
      scroll={false}
      href={query.with({ term: term.key })}
      className={clsx(
        "block h-8 min-w-0 truncate rounded-md px-2 leading-8 hover:bg-hover",
        isOpen && "bg-hover",
      )}
    >
      <span className="font-semibold">{term.title}</span>
      {term.aliases.length > 0 && ` (${term.aliases.join(", ")})`}
      <span className="ml-2 text-muted">{term.definition}</span>
    </Link>
  );
}

/** A term with several broader ones shows under each, and unfolds under the first. */
export function TermTree({ terms, query }: { terms: Map<string, TermJson>; query: Query }): ReactNode {
  const unfolded = new Set<string>();
  for (
    let term = terms.get(query.get("term") ?? "");
    term && !unfolded.has(term.key);
    term = terms.get(term.broader[0] ?? "")
  )
    unfolded.add(term.key);

  function branch(keys: string[], parent?: string): ReactNode {
    const sorted = keys.flatMap((key) => terms.get(key) ?? []).sort((a, b) => a.title.localeCompare(b.title));
    return (
      <ul
        aria-label={parent ? undefined : "Glossary"}
        className={parent ? "-ml-3 border-l pl-2" : "card p-2"}
      >
        {sorted.map((term) => (
          <li key={term.key} className="relative pl-7">
            <TermLine term={term} query={query} />
            {term.narrower.length > 0 && term.broader[0] === parent && (
              <details
                open={terms.size <= UNFOLDED || unfolded.has(term.key)}
                className="[&[open]>summary>svg]:rotate-90"
              >
                <summary
                  aria-label={`Terms under ${term.title}`}
                  className="absolute top-0.5 left-0 flex size-7 items-center justify-center rounded-md text-muted hover:bg-hover"
                >
                  <ChevronRight />
                </summary>
                {branch(term.narrower, term.key)}
              </details>
            )}
          </li>
        ))}
      </ul>
    );
  }
  return branch([...terms.values()].flatMap(({ key, broader }) => (broader.length === 0 ? key : [])));
}
