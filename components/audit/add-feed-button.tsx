"use client";

import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Dialog } from "../ui/dialog";
import { DialogButton } from "../ui/dialog-button";
import { Checkbox, SelectField, TextField } from "../ui/fields";
import { Form, useForm } from "../ui/form";
import { ShownOnce } from "../ui/shown-once";
import { useCommand } from "../ui/use-command";

const formats = [
  { value: "json", label: "JSON, with a list of events" },
  { value: "jsonl", label: "JSON Lines, an event a line" },
];

function FeedDialog({ close }: { close(): void }): ReactNode {
  const run = useCommand();
  const form = useForm({ url: "", format: "json" as "json" | "jsonl", header: "", history: false });
  const [secret, setSecret] = useState<string | null>(null);
  return (
    <Dialog
      title="Add a feed"
      description="It gets every event, with what was asked and served."
      sticky={secret !== null}
      onClose={close}
    >
      {secret ? (
        <ShownOnce
          label="Signing secret"
          secret={secret}
          warning="This secret is shown only now. The receiver can check each request's signature with it."
          close={close}
        />
      ) : (
        <Form
          form={form}
          submit={({ header, ...values }) => run("addFeed", { ...values, header: header || undefined })}
          onDone={(added) => setSecret(added.secret)}
          submitLabel="Add feed"
          onCancel={close}
        >
          <TextField {...form.field("url")} label="Collector URL" mono hint="Only its host is shown again." />
          <SelectField {...form.field("format")} label="Body" options={formats} />
          <TextField
            {...form.field("header")}
            label="Header"
            mono
            placeholder="Authorization: Splunk …"
            hint="Optional. It is stored encrypted."
          />
          <Checkbox {...form.field("history")} label="Also send the events that are already there" />
        </Form>
      )}
    </Dialog>
  );
}

export function AddFeedButton(): ReactNode {
  return (
    <DialogButton dialog={(close) => <FeedDialog close={close} />}>
      <Plus /> Add feed
    </DialogButton>
  );
}
