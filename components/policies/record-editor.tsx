"use client";

import clsx from "clsx";
import { useRouter } from "next/navigation";
import { type ReactNode, useMemo } from "react";
import type { ActionResult } from "@/lib/console/action-result";
import type { WritableSource } from "@/lib/console/policy-page";
import { policiesPath, workspacePath } from "@/lib/platform/links";
import { slugify } from "@/lib/platform/text";
import { pathFor } from "@/lib/policy/records/codes";
import { faultsInValues, tidyValues } from "@/lib/policy/records/field-values";
import { recordPage } from "@/lib/policy/records/record-page";
import { readRecord, writeRecord } from "@/lib/policy/records/record-text";
import {
  fieldsOf,
  type FieldSpec,
  isList,
  type RecordType,
  type Values,
} from "@/lib/policy/records/record-types";
import type { EditorDraft } from "@/lib/sources/hosted/open-draft";
import type { Saved } from "@/lib/sources/hosted/save-document";
import { announceSaved, EditOutcome } from "../documents/edit-outcome";
import { SelectField, TextField } from "../ui/fields";
import { type Binding, Form, useForm } from "../ui/form";
import { linesOf, sentenceCase } from "../ui/format";
import { nameOptions, wordOptions } from "../ui/options";
import { TagsField } from "../ui/tags-field";
import { useCommand, useWorkspace } from "../ui/use-command";
import { type Choice, OrderedPicker } from "./ordered-picker";

export interface Vocabulary {
  /** The records that a field may name. */
  choices: Partial<Record<RecordType, Choice[]>>;
  /** By field, the words that other records use. */
  words: Record<string, string[]>;
}

interface RecordEditorProps {
  type: RecordType;
  /** Those to choose from, or the one that the record is in. */
  sources: WritableSource[];
  opened?: { path: string; base: EditorDraft["base"]; text: string };
  vocabulary: Vocabulary;
}

/** Such a list is typed an item a line, and stays text until it is saved. */
const isTyped = (field: FieldSpec): boolean => field.kind === "list" && !field.refers;

function RecordField({
  type,
  field,
  binding,
  vocabulary,
}: {
  type: RecordType;
  field: FieldSpec;
  binding: Binding<Values[string]>;
  vocabulary: Vocabulary;
}): ReactNode {
  const { name, label, hint, kind, refers, choices } = field;
  const [text, list] = [
    { ...(binding as Binding<string>), label, hint },
    { ...(binding as Binding<string[]>), label, hint },
  ];
  const records = (refers && vocabulary.choices[refers]) || [];
  if (refers && isList(field))
    return <OrderedPicker {...list} choices={records} ordered={type === "assembly"} />;
  if (kind === "words")
    return <TagsField {...list} suggestions={vocabulary.words[name] ?? []} placeholder="Everyone" />;
  if (isTyped(field)) return <TextField {...text} rows={2} hint={`One a line. ${hint ?? ""}`} />;
  if (choices) return <SelectField {...text} options={wordOptions(choices)} />;
  if (kind === "section")
    return (
      <TextField {...text} rows={name === "check" ? 1 : 3} mono={name === "check" || name === "example"} />
    );
  return (
    <TextField
      {...text}
      suggestions={refers ? records.map(({ code }) => code.replace(/^.*:/, "")) : vocabulary.words[name]}
    />
  );
}

function firstValues(type: RecordType, text: string): Values {
  const { values } = readRecord(type, text);
  const typed = fieldsOf[type].map((field) => {
    const value = values[field.name] ?? "";
    return [field.name, isTyped(field) ? [value].flat().join("\n") : value || (field.choices?.[0] ?? "")];
  });
  return Object.fromEntries(typed) as Values;
}

/** The form writes the record's Markdown, and saves that as any other edit is saved. */
export function RecordEditor({ type, sources, opened, vocabulary }: RecordEditorProps): ReactNode {
  const [run, router, workspace] = [useCommand({ refresh: false }), useRouter(), useWorkspace()];
  const initial = useMemo(() => firstValues(type, opened?.text ?? ""), [type, opened?.text]);
  const form = useForm<Values>((edited) => ({
    ...initial,
    ...(!opened && type === "term" && { key: slugify(String(edited.title ?? "")) }),
    ...(!opened && type === "assembly" && { version: "1" }),
    source: sources[0]?.source ?? "",
    message: "",
  }));
  const fields = fieldsOf[type];
  const typedLists = fields.filter(isTyped).map(({ name }) => [name, linesOf(String(form.values[name]))]);
  const values = tidyValues(type, { ...form.values, ...(Object.fromEntries(typedLists) as Values) });
  const {
    source = "",
    version = "",
    needsApproval,
  } = sources.find((each) => each.source === form.values.source) ?? {};
  const [path, content] = [opened?.path ?? pathFor(type, values), writeRecord(type, values, opened?.text)];
  const origin = useMemo(() => ({ source, version, path }), [source, version, path]);

  async function submit(): Promise<ActionResult<Saved>> {
    const faults = faultsInValues(type, values).map(({ field, message }) => [
      field,
      `${sentenceCase(message.replace(/^is /, ""))}.`,
    ]);
    if (faults.length > 0)
      return {
        ok: false,
        error: {
          code: "invalid_input",
          message: "",
          fields: Object.fromEntries(faults) as Record<string, string>,
        },
      };
    const message =
      String(form.values.message) ||
      `${opened ? "Edit of" : "Addition of"} ${type === "assembly" ? "an" : "a"} ${type}`;
    return run("saveDocument", {
      ...origin,
      content,
      message,
      base_revision: opened?.base?.revision ?? null,
    });
  }

  function onDone(saved: Saved): void {
    announceSaved(saved);
    router.push(
      saved.release
        ? recordPage(workspace, type, values)
        : workspacePath(workspace, `/approvals/${saved.proposal}`),
    );
    router.refresh();
  }

  return (
    <Form
      form={form}
      submit={submit}
      onDone={onDone}
      submitLabel={needsApproval ? "Send for approval" : "Publish"}
      disabled={opened && fields.every(({ name }) => String(form.values[name]) === String(initial[name]))}
      onCancel={() =>
        router.push(opened?.base ? recordPage(workspace, type, initial) : policiesPath(workspace))
      }
    >
      <div className="grid items-start gap-x-6 gap-y-4 lg:grid-cols-2">
        <div className="grid min-w-0 items-start gap-4 sm:grid-cols-2">
          {fields.map((field) => (
            <div
              key={field.name}
              className={clsx("min-w-0", (field.kind === "section" || isList(field)) && "sm:col-span-2")}
            >
              <RecordField {...{ type, field, vocabulary }} binding={form.field(field.name)} />
            </div>
          ))}
          {sources.length > 1 && (
            <SelectField
              {...(form.field("source") as Binding<string>)}
              label="Source"
              hint="Its rules say who may read this."
              options={nameOptions(sources.map((each) => each.source))}
            />
          )}
          <TextField
            {...(form.field("message") as Binding<string>)}
            label="What changed"
            placeholder="Optional, for the history"
          />
        </div>
        <div className="min-w-0 lg:sticky lg:top-2">
          <EditOutcome
            origin={origin}
            before={opened?.base?.text ?? ""}
            after={values.title ? content : ""}
          />
        </div>
      </div>
    </Form>
  );
}
