"use client";

import type { ReactNode } from "react";
import type { ActionResult } from "@/lib/console/action-result";
import type { Variant } from "./button";
import { announce } from "./command-button";
import { Dialog } from "./dialog";
import { TextField } from "./fields";
import { Form, useForm } from "./form";

interface ReasonDialogProps {
  title: string;
  consequence: string;
  label: string;
  variant?: Variant;
  done: string;
  submit(reason: string): Promise<ActionResult<unknown>>;
  close(): void;
}

/** Confirms something that is done only with a reason. */
export function ReasonDialog({
  title,
  consequence,
  label,
  variant,
  done,
  submit,
  close,
}: ReasonDialogProps): ReactNode {
  const form = useForm({ reason: "" });
  function finish(result: unknown): void {
    announce(result, done);
    close();
  }
  return (
    <Dialog title={title} description={consequence} onClose={close}>
      <Form
        form={form}
        submit={({ reason }) => submit(reason)}
        onDone={finish}
        submitLabel={label}
        variant={variant}
        onCancel={close}
      >
        <TextField {...form.field("reason")} label="Reason" hint="It goes into the audit trail." autoFocus />
      </Form>
    </Dialog>
  );
}
