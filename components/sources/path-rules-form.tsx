"use client";

import type { ReactNode } from "react";
import type { SourceChoices } from "@/lib/console/source-choices";
import type { PathRule } from "@/lib/sources/path-rules";
import { EditForm } from "../ui/edit-form";
import { SelectField, TextField } from "../ui/fields";
import { useForm } from "../ui/form";
import { wordOptions } from "../ui/options";
import { RuleRows } from "../ui/rule-rows";
import { TagsField } from "../ui/tags-field";
import { useCommand } from "../ui/use-command";

export function PathRulesForm({
  source,
  saved,
  choices,
}: {
  source: string;
  saved: PathRule[];
  choices: SourceChoices;
}): ReactNode {
  const run = useCommand();
  const form = useForm({ rules: saved });
  const { rules } = form.values;
  const labels = [
    { value: "", label: "As the source" },
    ...wordOptions(choices.labels.flatMap(({ name, everyone }) => (everyone ? [] : name))),
  ];
  const input = { source, rules };
  return (
    <EditForm
      form={form}
      saved={{}}
      alsoChanged={JSON.stringify(rules) !== JSON.stringify(saved)}
      preview={{ command: "setPathRules", input }}
      submit={() => run("setPathRules", input)}
      done="Path rules saved."
    >
      <RuleRows
        {...form.field("rules")}
        noun="rule"
        blank={{ path: "", sensitivity: null, readers: [] }}
        columns="md:grid-cols-[1fr_10rem_1.3fr_auto]"
        whenNone="None. The source's rules hold for all of it."
        fields={({ path, sensitivity, readers }, edit) => (
          <>
            {" "}
            <TextField
              name="path"
              value={path}
              onChange={(typed) => edit({ path: typed })}
              label="Folder or file"
              mono
              placeholder="runbooks/payments"
            />
            <SelectField
              name="label"
              value={sensitivity ?? ""}
              onChange={(label) => edit({ sensitivity: label || null })}
              label="Label"
              options={labels}
            />
            <TagsField
              name="path-readers"
              value={readers}
              onChange={(names) => edit({ readers: names })}
              label="Only for"
              suggestions={choices.groups}
              placeholder="Everyone who is cleared"
            />
          </>
        )}
      />
    </EditForm>
  );
}
