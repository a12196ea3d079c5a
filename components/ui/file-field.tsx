"use client";

import type { ReactNode } from "react";
import { Field, type Labelled } from "./fields";
import type { Binding } from "./form";

export function FileField({
  label,
  hint,
  name,
  error,
  onChange,
}: Labelled & Binding<File | null>): ReactNode {
  return (
    <Field {...{ label, hint, name, error }}>
      {(control) => (
        <input
          {...control}
          type="file"
          onChange={({ target }) => onChange(target.files?.[0] ?? null)}
          className="w-full rounded-md border border-dashed border-border p-3 file:mr-3 file:h-8 file:rounded-md file:border file:border-border file:bg-raised file:px-2.5 hover:file:bg-hover"
        />
      )}
    </Field>
  );
}
