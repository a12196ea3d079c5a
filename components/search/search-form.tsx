import { Search } from "lucide-react";
import Form from "next/form";
import type { ReactNode } from "react";
import { documentClasses } from "@/lib/ingest/types";
import type { Filters } from "@/lib/search/filters";
import { Button } from "../ui/button";
import { sentenceCase } from "../ui/format";

/** Submits on Enter rather than as you type, because each search is a call on record. */
export function SearchForm({
  text,
  scope,
  scopes,
  filters,
  autoFocus = !text,
}: {
  text?: string;
  scope?: string;
  scopes: { value: string; label: string }[];
  /** Their values. Without it, the form has none. */
  filters?: Omit<Filters, "record">;
  autoFocus?: boolean;
}): ReactNode {
  return (
    <Form
      action=""
      role="search"
      key={`${text} ${scope} ${JSON.stringify(filters)}`}
      className="flex flex-wrap gap-2"
    >
      <input
        name="q"
        type="search"
        aria-label="Query"
        defaultValue={text}
        autoFocus={autoFocus}
        placeholder="Ask what an agent would ask"
        className="control h-9 min-w-0 flex-1 basis-72"
      />
      <select
        name="source"
        aria-label="Source"
        defaultValue={scope}
        className="control h-9 max-w-56 max-sm:flex-1"
      >
        <option value="">All sources</option>
        {scopes.map(({ value, label }) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      <Button type="submit" variant="primary" className="h-9!">
        <Search /> Search
      </Button>
      {filters && (
        <details className="w-full" open={Object.values(filters).some(Boolean)}>
          <summary className="link w-fit text-small">Filters</summary>
          <div className="mt-2 grid grid-cols-2 gap-2 sm:grid-cols-5">
            <select name="class" aria-label="Class" defaultValue={filters.class} className="control">
              <option value="">Any class</option>
              {documentClasses.map((name) => (
                <option key={name} value={name}>
                  {sentenceCase(name)}
                </option>
              ))}
            </select>
            {(["area", "environment", "audience", "owner"] as const).map((name) => (
              <input
                key={name}
                name={name}
                aria-label={sentenceCase(name)}
                placeholder={sentenceCase(name)}
                defaultValue={filters[name]}
                className="control min-w-0"
              />
            ))}
          </div>
        </details>
      )}
    </Form>
  );
}
