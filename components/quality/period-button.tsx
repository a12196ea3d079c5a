"use client";

import { CalendarRange } from "lucide-react";
import { parseAsString, useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import type { ActionResult } from "@/lib/console/action-result";
import type { Step } from "@/lib/quality/dashboard/cells";
import { Dialog } from "../ui/dialog";
import { DialogButton } from "../ui/dialog-button";
import { TextField } from "../ui/fields";
import { FieldGrid, Form, useForm } from "../ui/form";
import { failureAt } from "../ui/use-command";

const parsers = { from: parseAsString, to: parseAsString, days: parseAsString };

function PeriodDialog({ close, ...period }: Step & { close(): void }): ReactNode {
  const [, setQuery] = useQueryStates(parsers, { shallow: false, history: "push" });
  const form = useForm(period);

  async function show({ from, to }: Step): Promise<ActionResult<unknown>> {
    if (!from || !to) return failureAt(from ? "to" : "from", "Required.");
    if (to < from) return failureAt("to", "It must not be before the first day.");
    return { ok: true, result: await setQuery({ from, to, days: null }) };
  }

  return (
    <Dialog
      title="Choose a period"
      description="By the day on which a change landed, in your own time zone."
      onClose={close}
    >
      <Form form={form} submit={show} onDone={close} submitLabel="Show" onCancel={close}>
        <FieldGrid>
          <TextField {...form.field("from")} label="First day" type="date" />
          <TextField {...form.field("to")} label="Last day" type="date" />
        </FieldGrid>
      </Form>
    </Dialog>
  );
}

export function PeriodButton(period: Step): ReactNode {
  return (
    <DialogButton dialog={(close) => <PeriodDialog {...period} close={close} />}>
      <CalendarRange /> Dates
    </DialogButton>
  );
}
