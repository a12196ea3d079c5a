"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { type Interval, intervals } from "@/lib/notifications/intervals";
import { DialogButton } from "../ui/dialog-button";
import { SelectField } from "../ui/fields";
import { FieldGrid, useForm } from "../ui/form";
import { nameOptions, wordOptions } from "../ui/options";
import { useCommand } from "../ui/use-command";
import { DestinationDialog } from "./destination-dialog";

interface ChannelChoices {
  teams: string[];
  mailIsSetUp: boolean;
}

function ChannelDialog({ teams, ...dialog }: ChannelChoices & { close(): void }): ReactNode {
  const run = useCommand();
  const form = useForm({ team: teams[0] ?? "", every: "daily" as Interval });
  return (
    <DestinationDialog
      {...dialog}
      title="Add a channel"
      submitLabel="Add channel"
      submit={(destination) => run("addChannel", { ...form.values, ...destination })}
    >
      <FieldGrid>
        <SelectField {...form.field("team")} label="Team" options={nameOptions(teams)} />
        <SelectField {...form.field("every")} label="At most" options={wordOptions(intervals)} />
      </FieldGrid>
    </DestinationDialog>
  );
}

export function AddChannelButton(choices: ChannelChoices): ReactNode {
  return (
    <DialogButton dialog={(close) => <ChannelDialog {...choices} close={close} />}>
      <Plus /> Add channel
    </DialogButton>
  );
}
