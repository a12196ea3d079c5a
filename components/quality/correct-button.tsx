"use client";

import { PencilLine } from "lucide-react";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { type ChangeClass, changeClasses, classTitles } from "@/lib/quality/vocabulary";
import { Dialog } from "../ui/dialog";
import { DialogButton } from "../ui/dialog-button";
import { SelectField, TextField } from "../ui/fields";
import { Form, useForm } from "../ui/form";
import { TagsField } from "../ui/tags-field";
import { useCommand } from "../ui/use-command";

interface Correctable {
  repository: string;
  sha: string;
  current: ChangeClass;
  knownTools: string[];
}

function CorrectDialog({
  repository,
  sha,
  current,
  knownTools,
  close,
}: Correctable & { close(): void }): ReactNode {
  const run = useCommand();
  const form = useForm({
    class: (current === "ai" ? "none" : "ai") as ChangeClass,
    tools: [] as string[],
    reason: "",
  });
  const isAi = form.values.class === "ai";
  return (
    <Dialog
      title="Correct this change"
      description="The correction goes on record under your name, and outlasts every import."
      onClose={close}
    >
      <Form
        form={form}
        submit={(values) =>
          run("correctChange", { ...values, repository, sha, tools: isAi ? values.tools : [] })
        }
        onDone={() => (toast.success("Corrected."), close())}
        submitLabel="Correct"
        onCancel={close}
      >
        <SelectField
          {...form.field("class")}
          label="It is"
          options={changeClasses.map((value) => ({ value, label: classTitles[value] }))}
        />
        {isAi && (
          <TagsField {...form.field("tools")} label="Tools" suggestions={knownTools} placeholder="Unknown" />
        )}
        <TextField {...form.field("reason")} label="Reason" rows={2} />
      </Form>
    </Dialog>
  );
}

export function CorrectButton(change: Correctable): ReactNode {
  return (
    <DialogButton dialog={(close) => <CorrectDialog {...change} close={close} />}>
      <PencilLine /> Correct
    </DialogButton>
  );
}
