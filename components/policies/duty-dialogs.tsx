"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { DestinationDialog } from "../settings/destination-dialog";
import { announce } from "../ui/command-button";
import { Dialog } from "../ui/dialog";
import { DialogButton } from "../ui/dialog-button";
import { SelectField, TextField } from "../ui/fields";
import { FieldGrid, Form, useForm } from "../ui/form";
import { nameOptions } from "../ui/options";
import { TagsField } from "../ui/tags-field";
import { useCommand } from "../ui/use-command";

const spans = (days: number[]): { value: string; label: string }[] =>
  days.map((each) => ({ value: `${each}d`, label: `In ${each} days` }));

interface About {
  code: string;
  teams: string[];
}

function ExceptionDialog({ code, teams, close }: About & { close(): void }): ReactNode {
  const [run, form] = [useCommand(), useForm({ team: "", service: "", reason: "", ends: "30d" })];
  return (
    <Dialog
      title={`Ask for an exception to ${code}`}
      description="It holds once an admin or security approves it, and ends by itself."
      onClose={close}
    >
      <Form
        form={form}
        submit={({ team, service, ...rest }) =>
          run("grantException", {
            statement: code,
            team: team || undefined,
            service: service.trim() || undefined,
            ...rest,
          })
        }
        onDone={(result) => (announce(result, "Granted."), close())}
        submitLabel="Send for approval"
        onCancel={close}
      >
        <FieldGrid>
          <SelectField
            {...form.field("team")}
            label="Team"
            options={[{ value: "", label: "No team" }, ...nameOptions(teams)]}
          />
          <TextField {...form.field("service")} label="Service" mono placeholder="Optional" />
        </FieldGrid>
        <TextField
          {...form.field("reason")}
          label="Reason"
          rows={3}
          hint="Approvers see it, and so do agents that may read the statement."
        />
        <SelectField {...form.field("ends")} label="Lapses" options={spans([7, 30, 90, 180, 365])} />
      </Form>
    </Dialog>
  );
}

export function AskExceptionButton(props: About): ReactNode {
  return (
    <DialogButton dialog={(close) => <ExceptionDialog {...props} close={close} />}>
      Ask for an exception
    </DialogButton>
  );
}

function AttestationDialog({ code, teams, close }: About & { close(): void }): ReactNode {
  const [run, form] = [useCommand(), useForm({ teams: [] as string[], due: "30d" })];
  return (
    <Dialog
      title={`Ask teams to confirm ${code}`}
      description="Each new version asks them again, and gives them as long."
      onClose={close}
    >
      <Form
        form={form}
        submit={(values) => run("askAttestation", { assembly: code, ...values })}
        onDone={(result) => (announce(result, "Asked."), close())}
        submitLabel="Ask"
        onCancel={close}
      >
        <TagsField {...form.field("teams")} label="Teams" suggestions={teams} />
        <SelectField {...form.field("due")} label="Due" options={spans([7, 14, 30, 60, 90])} />
      </Form>
    </Dialog>
  );
}

export function AskTeamsButton(props: About): ReactNode {
  return (
    <DialogButton dialog={(close) => <AttestationDialog {...props} close={close} />}>
      Ask teams to confirm
    </DialogButton>
  );
}

interface ReceiverChoices {
  teams: string[];
  mailIsSetUp: boolean;
}

function ReceiverDialog({ teams, ...dialog }: ReceiverChoices & { close(): void }): ReactNode {
  const [run, form] = [useCommand(), useForm({ team: "" })];
  return (
    <DestinationDialog
      {...dialog}
      title="Send policy events"
      submitLabel="Add receiver"
      submit={(to) => run("addPolicyWebhook", { ...to, team: form.values.team || undefined })}
    >
      <SelectField
        {...form.field("team")}
        label="It hears of what may be read by"
        options={[{ value: "", label: "Any member" }, ...nameOptions(teams)]}
      />
    </DestinationDialog>
  );
}

export function AddReceiverButton(choices: ReceiverChoices): ReactNode {
  return (
    <DialogButton variant="primary" dialog={(close) => <ReceiverDialog {...choices} close={close} />}>
      <Plus /> Add a receiver
    </DialogButton>
  );
}
