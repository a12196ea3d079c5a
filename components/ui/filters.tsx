"use client";

import clsx from "clsx";
import { Search, X } from "lucide-react";
import { debounce, parseAsString, useQueryStates } from "nuqs";
import { type ReactNode, useTransition } from "react";
import { Button } from "./button";
import type { Option } from "./options";

export interface SelectFilter {
  name: string;
  label: string;
  options: Option[];
  /** What holds while none is chosen. Default: any. */
  unset?: string;
  /** Parameters that choosing one removes. */
  replaces?: string[];
}

/** A filter that a link has set, and that can only be taken off. */
export interface Chip {
  label: string;
  names: string[];
}

interface FiltersProps {
  /** The placeholder of a text filter, kept in the parameter `searchName`. */
  search?: string;
  searchName?: string;
  selects?: SelectFilter[];
  chips?: Chip[];
  /** For many selects, whose options are long. */
  compact?: boolean;
  children?: ReactNode;
}

/** Filters that live in the URL, so a pasted address restores them. Changing one returns to the first page. */
export function Filters(props: FiltersProps): ReactNode {
  const { search, searchName = "q", selects = [], chips = [], compact, children } = props;
  const names = [
    searchName,
    ...selects.flatMap(({ name, replaces = [] }) => [name, ...replaces]),
    ...chips.flatMap((chip) => chip.names),
  ];
  const [loading, startTransition] = useTransition();
  const parsers = Object.fromEntries([...names, "page", "before"].map((name) => [name, parseAsString]));
  const [values, setValues] = useQueryStates(parsers, { shallow: false, startTransition });
  const firstPage = { page: null, before: null };
  const without = (gone: string[]): Record<string, null> =>
    Object.fromEntries(gone.map((name) => [name, null]));

  return (
    <div role="search" aria-busy={loading} className="flex flex-wrap items-center gap-2">
      {search && (
        <label className="relative max-sm:w-full">
          <Search className={clsx("absolute top-2 left-2.5 text-muted", loading && "animate-pulse")} />
          <input
            type="search"
            aria-label={search}
            placeholder={search}
            value={values[searchName] ?? ""}
            onChange={({ target }) =>
              void setValues(
                { ...firstPage, [searchName]: target.value || null },
                { limitUrlUpdates: debounce(250) },
              )
            }
            className="control w-full pl-8! sm:w-64"
          />
        </label>
      )}
      {/* On a phone, many selects scroll sideways rather than push the list off the screen. */}
      <div className={compact ? "-m-1 flex gap-2 overflow-x-auto p-1 sm:contents" : "contents"}>
        {selects.map(({ name, label, options, unset, replaces = [] }) => (
          <select
            key={name}
            aria-label={label}
            value={options.some(({ value }) => value === values[name]) ? (values[name] ?? "") : ""}
            onChange={({ target }) =>
              void setValues({ ...firstPage, ...without(replaces), [name]: target.value || null })
            }
            className={clsx(
              "control max-w-48",
              !values[name] && !unset && "text-muted",
              compact && "field-sizing-content shrink-0",
              compact && selects.length > 5 && !values[name] && "sm:max-w-32!",
            )}
          >
            <option value="">{unset ?? `${label}: any`}</option>
            {options.map((option) => (
              <option key={option.value} value={option.value}>
                {option.label}
              </option>
            ))}
          </select>
        ))}
        {children}
      </div>
      {chips.map(({ label, names: own }) => (
        <Button
          key={label}
          aria-label={`Remove the filter ${label}`}
          className="max-w-full border-accent/40! bg-accent/10!"
          onClick={() => void setValues({ ...firstPage, ...without(own) })}
        >
          <span className="truncate">{label}</span> <X className="size-3.5" />
        </Button>
      ))}
      {names.some((name) => values[name]) && (
        <Button variant="ghost" onClick={() => void setValues(null)}>
          <X /> Clear
        </Button>
      )}
    </div>
  );
}
