"use client";

import { FileCode, Play, Plus, Settings } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { describeSchedule } from "@/lib/evals/describe-case";
import type { SuiteSpec } from "@/lib/evals/suite-format";
import { evaluationsPath } from "@/lib/platform/links";
import { Button } from "../ui/button";
import { CodeBlock } from "../ui/code-block";
import { CommandButton } from "../ui/command-button";
import { Dialog } from "../ui/dialog";
import { DialogButton } from "../ui/dialog-button";
import { EditForm } from "../ui/edit-form";
import { Checkbox, SelectField, TextField } from "../ui/fields";
import { Form, type FormState, useForm, useHydrated } from "../ui/form";
import { useCommand, useWorkspace } from "../ui/use-command";

type SuiteSettings = Pick<SuiteSpec, "description" | "every_hours" | "gate">;

function SettingFields({ form }: { form: Pick<FormState<SuiteSettings>, "field" | "values"> }): ReactNode {
  const hours = [...new Set([0, 1, 24, 168, form.values.every_hours])].sort((a, b) => a - b);
  return (
    <>
      <TextField {...form.field("description")} label="Description" />
      <SelectField
        {...form.field("every_hours")}
        label="Runs"
        options={hours.map((each) => ({ value: String(each), label: describeSchedule(each) }))}
      />
      <Checkbox
        {...form.field("gate")}
        label="Evaluate every proposal against it"
        hint="A leak or a broken critical case then blocks publication."
      />
    </>
  );
}

function NewSuiteDialog({ close }: { close(): void }): ReactNode {
  const [run, router, workspace] = [useCommand({ refresh: false }), useRouter(), useWorkspace()];
  const form = useForm({ suite: "", description: "", every_hours: 24, gate: true });
  return (
    <Dialog
      title="New suite"
      description="To keep one in a repository, write it as YAML and run colophon eval push."
      onClose={close}
    >
      <Form
        form={form}
        submit={(values) => run("saveSuite", { ...values, create: true })}
        onDone={({ suite }) => router.push(evaluationsPath(workspace, `/suites/${suite}`))}
        submitLabel="Create suite"
        onCancel={close}
      >
        <TextField {...form.field("suite")} label="Name" mono placeholder="payments" />
        <SettingFields form={form} />
      </Form>
    </Dialog>
  );
}

export function NewSuiteButton(): ReactNode {
  return (
    <DialogButton variant="primary" dialog={(close) => <NewSuiteDialog close={close} />}>
      <Plus /> New suite
    </DialogButton>
  );
}

function SettingsDialog({
  suite,
  saved,
  close,
}: {
  suite: string;
  saved: SuiteSettings;
  close(): void;
}): ReactNode {
  const [run, workspace] = [useCommand(), useWorkspace()];
  const form = useForm(saved);
  return (
    <Dialog title={`Settings of ${suite}`} onClose={close}>
      <EditForm
        form={form}
        saved={saved}
        submit={(_values, changed) => run("saveSuite", { suite, ...changed })}
        done="Saved."
        close={close}
      >
        <SettingFields form={form} />
      </EditForm>
      <div className="border-t pt-4">
        <CommandButton
          command="deleteSuite"
          input={{ suite }}
          variant="danger"
          done={`Deleted ${suite}.`}
          then={evaluationsPath(workspace)}
          confirm={{
            title: `Delete ${suite}?`,
            consequence: "Its cases and runs go with it, and it no longer guards proposals.",
            label: "Delete suite",
          }}
        >
          Delete suite
        </CommandButton>
      </div>
    </Dialog>
  );
}

export function SuiteSettingsButton(props: { suite: string; saved: SuiteSettings }): ReactNode {
  return (
    <DialogButton dialog={(close) => <SettingsDialog {...props} close={close} />}>
      <Settings /> Settings
    </DialogButton>
  );
}

export function SuiteYamlButton({ suite, yaml }: { suite: string; yaml: string }): ReactNode {
  const dialog = (close: () => void): ReactNode => (
    <Dialog
      title={`${suite}.yaml`}
      description={`In CI: colophon eval run ${suite}.yaml --junit report.xml`}
      placement="wide"
      onClose={close}
    >
      <CodeBlock label="YAML">{yaml}</CodeBlock>
    </Dialog>
  );
  return (
    <DialogButton dialog={dialog}>
      <FileCode /> YAML
    </DialogButton>
  );
}

export function RunSuiteButton({ suite }: { suite: string }): ReactNode {
  const [run, router, workspace] = [useCommand({ refresh: false }), useRouter(), useWorkspace()];
  const [pending, setPending] = useState(false);
  async function start(): Promise<void> {
    setPending(true);
    const answer = await run("runSuite", { suite });
    if (answer.ok) return router.push(evaluationsPath(workspace, `/runs/${answer.result.id}`));
    setPending(false);
    toast.error(answer.error.message);
  }
  return (
    <Button variant="primary" pending={pending} disabled={!useHydrated()} onClick={() => void start()}>
      {!pending && <Play />} Run now
    </Button>
  );
}
