"use client";

import { useRouter } from "next/navigation";
import type { FormEvent, ReactNode } from "react";
import { Button } from "../ui/button";
import { SelectField, TextField } from "../ui/fields";
import { useForm, useHydrated } from "../ui/form";
import type { Option } from "../ui/options";
import { fromLocalInput, toLocalInput } from "./local-time";

export function MomentForm({ at, keyId, keys }: { at: Date; keyId?: string; keys: Option[] }): ReactNode {
  const router = useRouter();
  // The server does not know the browser's zone for sure.
  const hydrated = useHydrated();
  const shown = hydrated ? toLocalInput(at) : "";
  const form = useForm({ at: shown, key: keyId ?? "" });

  function show(event: FormEvent): void {
    event.preventDefault();
    const { at: typed, key } = form.values;
    // The field has no seconds, and a link from a replay does.
    const time = typed === shown ? at.toISOString() : fromLocalInput(typed);
    router.push(`?${new URLSearchParams({ ...(time && { at: time }), ...(key && { key }) })}`);
  }

  return (
    <form onSubmit={show}>
      <fieldset disabled={!hydrated} className="flex min-w-0 flex-wrap items-end gap-2">
        <TextField {...form.field("at")} label="Time" type="datetime-local" />
        <div className="w-56">
          <SelectField {...form.field("key")} label="Key" options={[{ value: "", label: "None" }, ...keys]} />
        </div>
        <Button type="submit">Show</Button>
      </fieldset>
    </form>
  );
}
