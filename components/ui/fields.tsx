"use client";

import clsx from "clsx";
import { type ComponentProps, type ReactNode, useId } from "react";
import type { Binding } from "./form";
import type { Option } from "./options";

export interface Labelled {
  label: string;
  hint?: ReactNode;
}

interface ControlProps {
  id: string;
  name: string;
  "aria-invalid": boolean;
  "aria-describedby": string | undefined;
}

type FieldProps = Labelled &
  Pick<Binding<unknown>, "name" | "error"> & { children(control: ControlProps): ReactNode };

/** A label, a control, and under them the error or else the hint. */
export function Field({ label, hint, error, name, children }: FieldProps): ReactNode {
  const id = useId();
  const note = error ?? hint;
  return (
    <div className="flex min-w-0 flex-col gap-1">
      <label htmlFor={id} className="text-small font-semibold">
        {label}
      </label>
      {children({
        id,
        name,
        "aria-invalid": Boolean(error),
        "aria-describedby": note ? `${id}-note` : undefined,
      })}
      {note && (
        <p
          id={`${id}-note`}
          role={error ? "alert" : undefined}
          className={clsx(
            "text-small whitespace-pre-line wrap-anywhere",
            error ? "text-error" : "text-muted",
          )}
        >
          {note}
        </p>
      )}
    </div>
  );
}

type TextFieldProps = Labelled &
  Binding<string> &
  Pick<ComponentProps<"input">, "type" | "placeholder" | "autoComplete" | "autoFocus" | "readOnly"> & {
    /** Makes it a text area. */
    rows?: number;
    mono?: boolean;
    suggestions?: string[];
  };

export function TextField({
  value,
  onChange,
  rows,
  mono,
  suggestions,
  label,
  hint,
  error,
  name,
  ...input
}: TextFieldProps): ReactNode {
  const shared = {
    value,
    spellCheck: !mono,
    className: clsx("control w-full", mono && "font-mono", rows && "py-1.5"),
  };
  return (
    <Field {...{ label, hint, error, name }}>
      {(control) =>
        rows ? (
          <textarea
            {...control}
            {...shared}
            rows={rows}
            placeholder={input.placeholder}
            onChange={({ target }) => onChange(target.value)}
          />
        ) : (
          <>
            <input
              autoComplete="off"
              {...input}
              {...control}
              {...shared}
              list={suggestions && `${control.id}-list`}
              onChange={({ target }) => onChange(target.value)}
            />
            {suggestions && (
              <datalist id={`${control.id}-list`}>
                {suggestions.map((suggestion) => (
                  <option key={suggestion} value={suggestion} />
                ))}
              </datalist>
            )}
          </>
        )
      }
    </Field>
  );
}

export function SelectField<Value extends string | number>(
  props: Labelled & Binding<Value> & { options: Option[] },
): ReactNode {
  const { value, onChange, options, ...field } = props;
  const parse = (text: string): Value => (typeof value === "number" ? Number(text) : text) as Value;
  return (
    <Field {...field}>
      {(control) => (
        <select
          {...control}
          value={value}
          onChange={({ target }) => onChange(parse(target.value))}
          className="control w-full"
        >
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Checkbox({
  label,
  hint,
  name,
  value,
  onChange,
  error,
}: Labelled & Binding<boolean>): ReactNode {
  return (
    <label className="flex items-start gap-2">
      <input
        type="checkbox"
        name={name}
        checked={value}
        onChange={({ target }) => onChange(target.checked)}
        className="mt-0.5 size-4 shrink-0 accent-accent"
      />
      <span>
        {label}
        {hint && <span className="block text-small text-muted">{hint}</span>}
        {error && (
          <span role="alert" className="block text-small text-error">
            {error}
          </span>
        )}
      </span>
    </label>
  );
}
