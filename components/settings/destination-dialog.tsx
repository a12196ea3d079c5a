"use client";

import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import type { ActionResult } from "@/lib/console/action-result";
import { Callout } from "../ui/callout";
import { Dialog } from "../ui/dialog";
import { SelectField, TextField } from "../ui/fields";
import { Form, useForm } from "../ui/form";
import { wordOptions } from "../ui/options";
import { ShownOnce } from "../ui/shown-once";

interface Added {
  label: string;
  secret: string | null;
}

interface DestinationDialogProps {
  title: string;
  submitLabel: string;
  mailIsSetUp: boolean;
  submit(destination: { url?: string; email?: string }): Promise<ActionResult<Added>>;
  close(): void;
  /** The fields that say what is sent. */
  children: ReactNode;
}

/** Asks for a webhook or a mail address, and then shows a webhook's secret. */
export function DestinationDialog({
  title,
  submitLabel,
  mailIsSetUp,
  submit,
  close,
  children,
}: DestinationDialogProps): ReactNode {
  const form = useForm({ kind: "webhook", url: "", email: "" });
  const [secret, setSecret] = useState<string | null>(null);
  const byMail = form.values.kind === "email";

  function finish(added: Added): void {
    if (added.secret) return setSecret(added.secret);
    toast.success(`Added ${added.label}.`);
    close();
  }

  return (
    <Dialog title={title} sticky={secret !== null} onClose={close}>
      {secret ? (
        <ShownOnce
          label="Signing secret"
          secret={secret}
          warning="This secret is shown only now. A receiver of your own checks signatures with it; Slack does not need it."
          close={close}
        />
      ) : (
        <Form
          form={form}
          submit={({ url, email }) => submit(byMail ? { email } : { url })}
          onDone={finish}
          submitLabel={submitLabel}
          disabled={byMail && !mailIsSetUp}
          onCancel={close}
        >
          {children}
          <SelectField {...form.field("kind")} label="Send by" options={wordOptions(["webhook", "email"])} />
          {!byMail && (
            <TextField
              {...form.field("url")}
              label="Webhook URL"
              mono
              hint="A Slack incoming webhook, or a receiver of your own. Only its host is shown again."
            />
          )}
          {byMail && mailIsSetUp && <TextField {...form.field("email")} label="Email" type="email" />}
          {byMail && !mailIsSetUp && (
            <Callout>
              Mail is not set up. The operator must set COLOPHON_SMTP_URL and COLOPHON_MAIL_FROM.
            </Callout>
          )}
        </Form>
      )}
    </Dialog>
  );
}
