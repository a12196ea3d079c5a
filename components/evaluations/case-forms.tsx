"use client";

import type { ReactNode } from "react";
import { toast } from "sonner";
import type { CaseSpec } from "@/lib/evals/suite-format";
import type { Variant } from "../ui/button";
import { announce } from "../ui/command-button";
import { Dialog } from "../ui/dialog";
import { DialogButton } from "../ui/dialog-button";
import { Disclosure } from "../ui/disclosure";
import { EditForm } from "../ui/edit-form";
import { Checkbox, SelectField, TextField } from "../ui/fields";
import { FieldGrid, Form, type FormState, useForm } from "../ui/form";
import { TagsField } from "../ui/tags-field";
import { useCommand } from "../ui/use-command";
import { type CaseValues, inputOf, valuesOf } from "./case-values";

function CaseFields({
  form,
  groups,
}: {
  form: Pick<FormState<CaseValues>, "field" | "values">;
  groups: string[];
}): ReactNode {
  const { field, values } = form;
  const filled = (labels: Partial<Record<keyof CaseValues, string>>): string[] =>
    Object.entries(labels).flatMap(([name, label]) => (values[name as keyof CaseValues] ? label : []));
  const ranks = [...new Set([1, 3, 5, 10, values.within])].sort((a, b) => a - b);
  return (
    <>
      <TextField {...field("task")} label="Task" rows={2} placeholder="What an agent would ask" />
      <TextField
        {...field("expect")}
        label="Expected documents"
        rows={2}
        mono
        hint="One a line, as source:path."
      />
      <SelectField
        {...field("within")}
        label="They must be"
        options={ranks.map((rank) => ({
          value: String(rank),
          label: rank === 1 ? "First" : `Among the first ${rank}`,
        }))}
      />
      <TagsField
        {...field("groups")}
        label="Asked as"
        suggestions={groups}
        placeholder="A member in no group"
      />
      <Checkbox {...field("critical")} label="Critical" hint="A proposal that breaks it is blocked." />
      <Disclosure
        title="More expectations"
        summary={filled({
          never: "Never",
          not_above: "Not above",
          snippets: "Snippets",
          version: "Version",
          source: values.source,
        })}
      >
        <TextField
          {...field("never")}
          label="Must never appear"
          rows={2}
          mono
          hint="A proposal that leaks one is blocked. source: names a whole source, and source:folder/ a folder."
        />
        <TextField {...field("not_above")} label="Must not outrank them" rows={2} mono />
        <TextField
          {...field("snippets")}
          label="Snippets"
          rows={2}
          hint="Text that the answer must have, one a line."
        />
        <FieldGrid>
          <TextField {...field("source")} label="Search only this source" mono />
          <TextField
            {...field("asked_version")}
            label="Ask for this version"
            mono
            placeholder="The newest supported"
          />
          <TextField {...field("version")} label="Version that must be served" mono />
          <TextField {...field("name")} label="Name" mono placeholder="Made from the task" />
        </FieldGrid>
      </Disclosure>
      <Disclosure
        title="Checks of an agent's answer"
        summary={filled({
          commands: "Commands",
          required: "Required",
          banned: "Banned",
          citations: "Citations",
          read_in_order: "Order",
          rubric: "Rubric",
        })}
      >
        <TextField
          {...field("commands")}
          label="Commands that must pass"
          rows={2}
          mono
          hint="They run in the scratch folder, on the machine that runs the agent."
        />
        <FieldGrid>
          <TextField {...field("required")} label="Required text" rows={2} />
          <TextField {...field("banned")} label="Banned text" rows={2} />
          <TextField {...field("citations")} label="Documents to cite" rows={2} mono />
          <TextField {...field("read_in_order")} label="Documents to read, in order" rows={2} mono />
        </FieldGrid>
        <TextField
          {...field("rubric")}
          label="Rubric"
          rows={2}
          hint="For a judge model. Its verdict is marked as model-labelled."
        />
      </Disclosure>
    </>
  );
}

interface NewCaseProps {
  /** One suite, or those to choose from. */
  suite: string | string[];
  groups: string[];
  start?: Partial<CaseSpec>;
}

function NewCaseDialog({ suite, groups, start = {}, close }: NewCaseProps & { close(): void }): ReactNode {
  const run = useCommand();
  const form = useForm({ ...valuesOf(start), suite: [suite].flat()[0] ?? "core" });
  return (
    <Dialog title="New case" placement="wide" onClose={close}>
      <Form
        form={form}
        submit={(values) => run("saveCase", { suite: values.suite, ...inputOf(values, start.filters) })}
        onDone={(result) => {
          announce(result, `Added to the suite ${result.suite}.`);
          for (const warning of result.warnings) toast.warning(warning);
          close();
        }}
        submitLabel="Add case"
        onCancel={close}
      >
        {Array.isArray(suite) && (
          <TextField
            {...form.field("suite")}
            label="Suite"
            mono
            suggestions={suite}
            hint="A new name makes a new suite."
          />
        )}
        <CaseFields form={form} groups={groups} />
      </Form>
    </Dialog>
  );
}

export function NewCaseButton({
  variant,
  children,
  ...props
}: NewCaseProps & { variant?: Variant; children: ReactNode }): ReactNode {
  return (
    <DialogButton variant={variant} dialog={(close) => <NewCaseDialog {...props} close={close} />}>
      {children}
    </DialogButton>
  );
}

export function EditCaseForm({
  suite,
  spec,
  groups,
}: {
  suite: string;
  spec: CaseSpec;
  groups: string[];
}): ReactNode {
  const run = useCommand();
  const saved = valuesOf(spec);
  const form = useForm(saved);
  return (
    <EditForm
      form={form}
      saved={saved}
      submit={(values) => run("saveCase", { suite, replaces: spec.name, ...inputOf(values, spec.filters) })}
      done="Saved."
    >
      <CaseFields form={form} groups={groups} />
    </EditForm>
  );
}
