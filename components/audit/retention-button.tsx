"use client";

import type { ReactNode } from "react";
import { announce } from "../ui/command-button";
import { Dialog } from "../ui/dialog";
import { DialogButton } from "../ui/dialog-button";
import { SelectField } from "../ui/fields";
import { Form, useForm } from "../ui/form";
import { formatNumber } from "../ui/format";
import { useCommand } from "../ui/use-command";

const FOR_EVER = 0;

function RetentionDialog({ current, close }: { current: number | null; close(): void }): ReactNode {
  const run = useCommand();
  const form = useForm({ days: current ?? FOR_EVER });
  const choices = [...new Set([30, 90, 180, 365, 730, 2555, current ?? 30])].sort((a, b) => a - b);
  const options = [...choices, FOR_EVER].map((days) => ({
    value: String(days),
    label: days ? `${formatNumber(days)} days` : "For ever",
  }));
  return (
    <Dialog
      title="Change the retention"
      description="Older events are deleted for good. A shorter time needs a second person's approval."
      onClose={close}
    >
      <Form
        form={form}
        submit={({ days }) => run("setRetention", { days: days || null })}
        onDone={(result) => (announce(result, "Retention set."), close())}
        submitLabel="Save"
        disabled={form.values.days === (current ?? FOR_EVER)}
        onCancel={close}
      >
        <SelectField {...form.field("days")} label="Keep events" options={options} />
      </Form>
    </Dialog>
  );
}

export function RetentionButton({ current }: { current: number | null }): ReactNode {
  return (
    <DialogButton dialog={(close) => <RetentionDialog current={current} close={close} />}>
      Change
    </DialogButton>
  );
}
