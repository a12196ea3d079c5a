import type { ReactNode } from "react";
import type { Query } from "@/lib/console/search-params";
import { ButtonLink } from "./button";

/** For a list that grows while it is read, and so has no page numbers. */
export function CursorPager({
  query,
  next,
  name = "before",
  labels = ["Newest", "Older"],
}: {
  query: Query;
  next: string | null;
  name?: string;
  labels?: [first: string, next: string];
}): ReactNode {
  return (
    <nav aria-label="Pages" className="flex justify-end gap-2 empty:hidden">
      {query.get(name) && <ButtonLink href={query.with({ [name]: null })}>{labels[0]}</ButtonLink>}
      {next && <ButtonLink href={query.with({ [name]: next, live: null })}>{labels[1]}</ButtonLink>}
    </nav>
  );
}
