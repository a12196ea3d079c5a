"use client";

import clsx from "clsx";
import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./button";
import type { Binding } from "./form";
import { sentenceCase } from "./format";

interface RuleRowsProps<Rule> extends Binding<Rule[]> {
  noun: string;
  blank: Rule;
  /** The grid's columns on a wide screen, the last for the button. */
  columns: string;
  whenNone: string;
  fields(rule: Rule, edit: (part: Partial<Rule>) => void): ReactNode;
}

/** A list of records in a form, a row each. */
export function RuleRows<Rule>(props: RuleRowsProps<Rule>): ReactNode {
  const { value: rules, onChange, error, noun, blank, columns, whenNone, fields } = props;
  return (
    <>
      {rules.map((rule, index) => (
        <div
          key={index}
          role="group"
          aria-label={`${sentenceCase(noun)} ${index + 1}`}
          className={clsx("grid items-start gap-3 border-b pb-4", columns)}
        >
          {fields(rule, (part) => onChange(rules.with(index, { ...rule, ...part })))}
          <Button
            variant="ghost"
            aria-label={`Remove ${noun} ${index + 1}`}
            className="justify-self-start md:mt-5"
            onClick={() => onChange(rules.toSpliced(index, 1))}
          >
            <X /> <span className="md:hidden">Remove</span>
          </Button>
        </div>
      ))}
      <div className="flex flex-wrap items-center gap-3">
        <Button onClick={() => onChange([...rules, blank])}>
          <Plus /> Add a {noun}
        </Button>
        {rules.length === 0 && <span className="text-small text-muted">{whenNone}</span>}
      </div>
      {error && (
        <p role="alert" className="text-small text-error">
          {error}
        </p>
      )}
    </>
  );
}
