"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { ActionResult } from "@/lib/console/action-result";
import type { WritableSource } from "@/lib/console/policy-page";
import { policiesPath, searchParamsOf, workspacePath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { describeImport } from "@/lib/policy/importing/describe-import";
import type { ImportReport } from "@/lib/policy/importing/import-records";
import { announceSaved } from "../documents/edit-outcome";
import { Badge } from "../ui/badge";
import { Callout } from "../ui/callout";
import { DataTable } from "../ui/data-table";
import { SelectField, TextField } from "../ui/fields";
import { FileField } from "../ui/file-field";
import { FieldGrid, Form, useForm } from "../ui/form";
import { nameOptions } from "../ui/options";
import { failureAt, useWorkspace } from "../ui/use-command";

const ROWS_SHOWN = 100;
const actions = {
  add: ["success", "New"],
  change: ["info", "Changed"],
  keep: ["neutral", "As it is"],
} as const;

function Preview({ report }: { report: ImportReport }): ReactNode {
  const faulty = report.records.filter(({ errors }) => errors.length > 0);
  const sound = report.records
    .filter(({ errors }) => errors.length === 0)
    .sort((a, b) => Number(a.action === "keep") - Number(b.action === "keep"));
  return (
    <section aria-label="Preview" className="flex flex-col gap-3">
      <Callout tone={faulty.length > 0 ? "error" : "success"}>
        {faulty.length > 0
          ? `${plural(faulty.length, "record")} cannot be imported. Mend the file, and choose it again.`
          : describeImport(report)}
      </Callout>
      {report.warnings.map((warning) => (
        <Callout key={warning} tone="warning">
          {warning}
        </Callout>
      ))}
      {faulty.length > 0 && (
        <ul aria-label="Errors" className="card divide-y">
          {faulty.map(({ place, errors }, index) => (
            <li key={index} className="px-3 py-2 wrap-anywhere">
              <span className="font-semibold">{place}:</span> {errors.join(" ")}
            </li>
          ))}
        </ul>
      )}
      <DataTable
        label="Records"
        dense
        rows={sound.slice(0, ROWS_SHOWN)}
        rowKey={({ place }) => place}
        columns={[
          { label: "Code", cell: ({ code }) => code },
          { label: "Title", grow: true, cell: ({ title }) => title },
          {
            label: "Would be",
            cell: ({ action }) => <Badge tone={actions[action][0]}>{actions[action][1]}</Badge>,
          },
        ]}
        empty={null}
      />
      {sound.length > ROWS_SHOWN && (
        <p className="text-small text-muted">
          And {sound.length - ROWS_SHOWN} more. The proposal shows each.
        </p>
      )}
    </section>
  );
}

/** The first submit gives a preview, and the second, of the same choices, imports. */
export function ImportForm({ sources }: { sources: WritableSource[] }): ReactNode {
  const [router, workspace] = [useRouter(), useWorkspace()];
  const form = useForm({
    file: null as File | null,
    source: sources[0]?.source ?? "",
    framework: "",
    language: "",
  });
  const [previewed, setPreviewed] = useState<{ report: ImportReport; values: typeof form.values } | null>(
    null,
  );
  const { file, source, framework, language } = form.values;
  const report =
    previewed &&
    Object.entries(form.values).every(([name, value]) => previewed.values[name as "file"] === value)
      ? previewed.report
      : null;
  const target = sources.find((each) => each.source === source);
  const changes = report?.records.filter(({ action }) => action !== "keep").length ?? 0;

  async function submit(): Promise<ActionResult<ImportReport>> {
    if (!file) return failureAt("file", "Choose a file.");
    const query = searchParamsOf({
      source,
      version: target?.version,
      name: file.name,
      preview: String(!report),
      framework: framework || undefined,
      language: language || undefined,
    });
    const response = await fetch(policiesPath(workspace, `/file/import?${query}`), {
      method: "POST",
      body: file,
    });
    const answer = (await response.json()) as ImportReport & { detail: string };
    return response.ok ? { ok: true, result: answer } : failureAt("file", answer.detail);
  }

  function onDone(answer: ImportReport): void {
    if (!answer.saved) return setPreviewed({ report: answer, values: form.values });
    announceSaved(answer.saved);
    const tab = {
      statement: "",
      term: "/glossary",
      assembly: "/assemblies",
      framework: "/controls",
      control: "/controls",
    }[answer.records[0]?.type ?? "statement"];
    router.push(
      answer.saved.release
        ? policiesPath(workspace, tab)
        : workspacePath(workspace, `/approvals/${answer.saved.proposal}`),
    );
    router.refresh();
  }

  return (
    <>
      <Form
        form={form}
        submit={submit}
        onDone={onDone}
        submitLabel={
          report ? `${target?.needsApproval ? "Propose" : "Publish"} ${plural(changes, "record")}` : "Preview"
        }
        disabled={
          report !== null && (changes === 0 || report.records.some(({ errors }) => errors.length > 0))
        }
      >
        <FileField
          {...form.field("file")}
          label="File"
          hint="Statements (columns Code, Rule, Domain and Enforcement) or terms (Term and Definition) as CSV or XLSX, an OSCAL catalog as JSON, or a SKOS glossary as Turtle."
        />
        <FieldGrid>
          <SelectField
            {...form.field("source")}
            label="Into the source"
            options={nameOptions(sources.map((each) => each.source))}
          />
          {/\.json$/i.test(file?.name ?? "") && (
            <TextField
              {...form.field("framework")}
              label="Framework's code"
              mono
              placeholder="From its title"
            />
          )}
          {/\.(ttl|nt)$/i.test(file?.name ?? "") && (
            <TextField {...form.field("language")} label="Language" mono placeholder="en" />
          )}
        </FieldGrid>
      </Form>
      {report && <Preview report={report} />}
    </>
  );
}
