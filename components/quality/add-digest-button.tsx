"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { DestinationDialog } from "../settings/destination-dialog";
import { DialogButton } from "../ui/dialog-button";
import { SelectField } from "../ui/fields";
import { useForm } from "../ui/form";
import { nameOptions } from "../ui/options";
import { useCommand } from "../ui/use-command";

interface DigestChoices {
  teams: string[];
  mailIsSetUp: boolean;
}

function DigestDialog({ teams, ...dialog }: DigestChoices & { close(): void }): ReactNode {
  const [run, form] = [useCommand(), useForm({ team: "" })];
  return (
    <DestinationDialog
      {...dialog}
      title="Send the weekly digest"
      submitLabel="Add receiver"
      submit={(destination) => run("addDigest", { ...destination, team: form.values.team || undefined })}
    >
      <SelectField
        {...form.field("team")}
        label="About"
        options={[{ value: "", label: "The whole organisation" }, ...nameOptions(teams)]}
      />
    </DestinationDialog>
  );
}

export function AddDigestButton(choices: DigestChoices): ReactNode {
  return (
    <DialogButton variant="primary" dialog={(close) => <DigestDialog {...choices} close={close} />}>
      <Plus /> Add a receiver
    </DialogButton>
  );
}
