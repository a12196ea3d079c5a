"use client";

import { ArrowDown, ArrowUp, Plus, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "../ui/button";
import { Field, type Labelled } from "../ui/fields";
import type { Binding } from "../ui/form";

export interface Choice {
  code: string;
  title: string;
}

const OFFERED = 6;

/** Other records, found by code or title, and put in order if that matters. */
export function OrderedPicker({
  value,
  onChange,
  choices,
  ordered,
  ...field
}: Labelled & Binding<string[]> & { choices: Choice[]; ordered?: boolean }): ReactNode {
  const [typed, setTyped] = useState("");
  const choiceOf = (code: string): Choice | undefined =>
    choices.find((each) => `:${each.code}`.toLowerCase().endsWith(`:${code.toLowerCase()}`));
  const [taken, words] = [value.map(choiceOf), typed.toLowerCase().split(" ").filter(Boolean)];
  const offered =
    words.length > 0 || ordered
      ? choices.filter(
          (each) =>
            !taken.includes(each) &&
            words.every((word) => `${each.code} ${each.title}`.toLowerCase().includes(word)),
        )
      : [];

  function add({ code }: Choice): void {
    onChange([...value, code]);
    setTyped("");
  }
  function move(index: number, by: number): void {
    const rest = value.toSpliced(index, 1);
    onChange(rest.toSpliced(index + by, 0, ...value.slice(index, index + 1)));
  }
  const icon = (label: string, disabled: boolean, onClick: () => void, child: ReactNode): ReactNode => (
    <Button variant="ghost" className="h-7! px-1.5!" aria-label={label} disabled={disabled} onClick={onClick}>
      {child}
    </Button>
  );

  return (
    <Field {...field}>
      {(control) => (
        <div className="flex flex-col gap-1.5">
          {value.length > 0 && (
            <ol className="card divide-y">
              {value.map((code, index) => (
                <li key={code} className="flex items-center gap-1 py-0.5 pr-1 pl-3">
                  {ordered && <span className="w-5 shrink-0 text-muted tabular-nums">{index + 1}</span>}
                  <span className="min-w-0 flex-1 truncate">
                    <span className="font-semibold">{code.replace(/^.*:/, "")}</span> {taken[index]?.title}
                  </span>
                  {ordered && icon(`Move ${code} up`, index === 0, () => move(index, -1), <ArrowUp />)}
                  {ordered &&
                    icon(
                      `Move ${code} down`,
                      index === value.length - 1,
                      () => move(index, 1),
                      <ArrowDown />,
                    )}
                  {icon(`Remove ${code}`, false, () => onChange(value.toSpliced(index, 1)), <X />)}
                </li>
              ))}
            </ol>
          )}
          <input
            {...control}
            value={typed}
            autoComplete="off"
            placeholder={choices.length > 0 ? "Find by code or title" : "The library has none yet"}
            onChange={({ target }) => setTyped(target.value)}
            onKeyDown={(event) => {
              if (event.key !== "Enter") return;
              event.preventDefault();
              const choice = offered.find((each) => each === choiceOf(typed.trim())) ?? offered[0];
              if (choice) add(choice);
            }}
            className="control w-full"
          />
          {offered.slice(0, OFFERED).map((choice) => (
            <button
              key={choice.code}
              type="button"
              aria-label={`Add ${choice.code}`}
              onClick={() => add(choice)}
              className="flex h-7 items-center gap-1.5 rounded-sm border border-dashed border-border px-2 text-left text-small text-muted hover:bg-hover"
            >
              <Plus className="size-3" />{" "}
              <span className="truncate">
                {choice.code} {choice.title}
              </span>
            </button>
          ))}
          {words.length > 0 && offered.length === 0 && (
            <p className="text-small text-muted">Nothing matches.</p>
          )}
        </div>
      )}
    </Field>
  );
}
