"use client";

import type { ReactNode } from "react";
import { unique } from "@/lib/platform/collections";
import { builtInMarks, type Mark, markKinds } from "@/lib/quality/rules/marks";
import type { Rules } from "@/lib/quality/rules/rules";
import { Disclosure } from "../ui/disclosure";
import { EditForm } from "../ui/edit-form";
import { Checkbox, SelectField, TextField } from "../ui/fields";
import { FieldGrid, useForm } from "../ui/form";
import { sentenceCase } from "../ui/format";
import { RuleRows } from "../ui/rule-rows";
import { TagsField } from "../ui/tags-field";
import { useCommand } from "../ui/use-command";

const DONE = "Saved. Every change is being judged again.";
const tools = unique(builtInMarks.map(({ tool }) => tool));
const kinds = Object.entries(markKinds).map(([value, label]) => ({ value, label }));
const examples: Record<Mark["kind"], string> = {
  address: "agent@example.com",
  trailer: "Made-with: Example",
  footer: "Generated with Example",
  branch: "example/",
  author: "(example)",
  label: "ai-assisted",
};

export function MarksForm({ rules: { marks, ignored_marks, bots } }: { rules: Rules }): ReactNode {
  const saved = { marks, ignored_marks, bots };
  const [run, form] = [useCommand(), useForm(saved)];
  const ignored = form.field("ignored_marks");
  const others = (value: string): string[] =>
    ignored.value.filter((each) => each.toLowerCase() !== value.toLowerCase());
  return (
    <EditForm
      form={form}
      saved={saved}
      submit={(_all, changed) => run("setQualityRules", changed)}
      done={DONE}
    >
      <Disclosure
        title="Built-in marks"
        summary={[`${builtInMarks.length - ignored.value.length} of ${builtInMarks.length} count`]}
      >
        <div className="gap-x-6 sm:columns-2">
          {tools.map((tool) => (
            <fieldset key={tool} className="mb-3 flex break-inside-avoid flex-col gap-1 wrap-anywhere">
              <legend className="mb-1 text-small font-semibold">{tool}</legend>
              {builtInMarks
                .filter((mark) => mark.tool === tool)
                .map(({ kind, value }) => (
                  <Checkbox
                    key={value}
                    name={value}
                    label={
                      kind === "address"
                        ? value.replace(/^~/, "GitHub account ")
                        : `${sentenceCase(kind)} ${value}`
                    }
                    value={others(value).length === ignored.value.length}
                    onChange={(counts) =>
                      ignored.onChange(counts ? others(value) : [...ignored.value, value])
                    }
                  />
                ))}
            </fieldset>
          ))}
        </div>
      </Disclosure>
      <RuleRows<Mark>
        {...form.field("marks")}
        noun="mark"
        blank={{ tool: "", kind: "address", value: "" }}
        columns="md:grid-cols-[10rem_1fr_1fr_auto]"
        whenNone="None of your own, such as an in-house agent's address."
        fields={({ tool, kind, value }, edit) => (
          <>
            <TextField
              name="tool"
              label="Tool"
              value={tool}
              suggestions={tools}
              onChange={(typed) => edit({ tool: typed })}
            />
            <SelectField
              name="kind"
              label="Is marked by"
              value={kind}
              options={kinds}
              onChange={(chosen) => edit({ kind: chosen })}
            />
            <TextField
              name="value"
              label="Text"
              mono
              value={value}
              placeholder={examples[kind]}
              onChange={(typed) => edit({ value: typed })}
            />
          </>
        )}
      />
      <TagsField
        {...form.field("bots")}
        label="More bots"
        suggestions={[]}
        placeholder="A whole name or address"
        hint="Authors whose name ends in [bot], GitHub Actions and Renovate are known already."
      />
    </EditForm>
  );
}

export function FixesForm({ rules }: { rules: Rules }): ReactNode {
  const saved = {
    fix_words: rules.fix_words,
    fix_labels: rules.fix_labels,
    defect_window_days: String(rules.defect_window_days),
    read_lines_per_minute: String(rules.read_lines_per_minute),
  };
  const [run, form] = [useCommand(), useForm(saved)];
  return (
    <EditForm
      form={form}
      saved={saved}
      submit={({ defect_window_days: days, read_lines_per_minute: lines, ...words }) =>
        run("setQualityRules", {
          ...words,
          defect_window_days: Number(days),
          read_lines_per_minute: Number(lines),
        })
      }
      done={DONE}
    >
      <FieldGrid>
        <TagsField
          {...form.field("fix_words")}
          label="A fix's title starts with"
          suggestions={[]}
          hint="After any ticket key, so PAY-12: fix rounding is one."
        />
        <TagsField
          {...form.field("fix_labels")}
          label="Or its pull request is labelled"
          suggestions={[]}
          hint="This takes a forge token."
        />
        <TextField
          {...form.field("defect_window_days")}
          type="number"
          label="Defect window, in days"
          hint="A later fix does not count, and a younger change is left out."
        />
        <TextField
          {...form.field("read_lines_per_minute")}
          type="number"
          label="Fastest reading, in lines a minute"
          hint="An approval that comes sooner is too fast to have been read."
        />
      </FieldGrid>
    </EditForm>
  );
}
