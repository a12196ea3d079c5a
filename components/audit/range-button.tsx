"use client";

import { CalendarRange } from "lucide-react";
import { parseAsString, useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import type { ActionResult } from "@/lib/console/action-result";
import { Dialog } from "../ui/dialog";
import { DialogButton } from "../ui/dialog-button";
import { TextField } from "../ui/fields";
import { FieldGrid, Form, useForm } from "../ui/form";
import { failureAt } from "../ui/use-command";
import { fromLocalInput, toLocalInput } from "./local-time";

interface Range {
  from?: Date;
  to?: Date;
}

const parsers = { from: parseAsString, to: parseAsString, period: parseAsString, before: parseAsString };

function RangeDialog({ from, to, close }: Range & { close(): void }): ReactNode {
  const [, setQuery] = useQueryStates(parsers, { shallow: false, history: "push" });
  const form = useForm({ from: toLocalInput(from), to: toLocalInput(to) });

  async function show(values: { from: string; to: string }): Promise<ActionResult<unknown>> {
    const range = { from: fromLocalInput(values.from), to: fromLocalInput(values.to) };
    if (range.from && range.to && range.to <= range.from)
      return failureAt("to", "It must be after the start.");
    return { ok: true, result: await setQuery({ ...range, period: null, before: null }) };
  }

  return (
    <Dialog
      title="Choose a time range"
      description="In your own time zone. Either end may stay open."
      onClose={close}
    >
      <Form form={form} submit={show} onDone={close} submitLabel="Show events" onCancel={close}>
        <FieldGrid>
          <TextField {...form.field("from")} label="From" type="datetime-local" />
          <TextField {...form.field("to")} label="Until" type="datetime-local" />
        </FieldGrid>
      </Form>
    </Dialog>
  );
}

export function RangeButton(range: Range): ReactNode {
  return (
    <DialogButton dialog={(close) => <RangeDialog {...range} close={close} />}>
      <CalendarRange /> Range
    </DialogButton>
  );
}
