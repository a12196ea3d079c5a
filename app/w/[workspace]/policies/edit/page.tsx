import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { NoWritableSource } from "@/components/policies/no-writable-source";
import { RecordEditor, type Vocabulary } from "@/components/policies/record-editor";
import { ButtonLink } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { CommandButton } from "@/components/ui/command-button";
import { Page } from "@/components/ui/page";
import { loadPolicyPage, writableSources } from "@/lib/console/policy-page";
import type { PageProps } from "@/lib/console/search-params";
import { orNotFound } from "@/lib/console/session";
import { unique } from "@/lib/platform/collections";
import { policiesPath, workspacePath } from "@/lib/platform/links";
import type { Library } from "@/lib/policy/library";
import {
  codeOf,
  fieldsOf,
  type RecordType,
  recordTypes,
  type Values,
} from "@/lib/policy/records/record-types";
import { openDraft } from "@/lib/sources/hosted/open-draft";

function vocabularyOf(library: Library, type: RecordType): Vocabulary {
  const vocabulary: Vocabulary = { choices: {}, words: {} };
  for (const { name, kind, refers } of fieldsOf[type]) {
    if (refers)
      vocabulary.choices[refers] = library.inForce(refers).map(({ values }) => ({
        code: ("framework" in values ? `${values.framework}:` : "") + codeOf(refers, values),
        title: values.title,
      }));
    if (kind === "word" || kind === "words")
      vocabulary.words[name] = unique(
        library.all(type).flatMap(({ values }) => (values as Values)[name] ?? []),
      ).sort();
  }
  return vocabulary;
}

export default async function EditRecordPage(props: PageProps): Promise<ReactNode> {
  const { caller, principal, workspace, query, library } = await loadPolicyPage(
    props,
    [...recordTypes],
    "source:manage",
  );
  const [type, code] = [query.oneOf("type", recordTypes) ?? "statement", query.get("code")];
  const record = code ? await orNotFound(caller, library.get(type, code)) : undefined;
  const sources = (await writableSources(principal)).filter(
    ({ source }) => (record?.source ?? source) === source,
  );
  if (record && sources.length === 0) notFound();
  const { base = null, waiting = null } = record ? await orNotFound(caller, openDraft(caller, record)) : {};
  const name = record && codeOf(type, record.values);

  return (
    <Page
      title={name ? `Edit ${name}` : `New ${type}`}
      trail={[{ label: "Policies", href: policiesPath(workspace) }]}
      actions={
        record && (
          <CommandButton
            command="saveDocument"
            input={{
              source: record.source,
              version: record.version,
              path: record.path,
              content: null,
              base_revision: base?.revision,
            }}
            variant="ghost"
            confirm={{
              title: `Delete ${name}?`,
              consequence:
                "Agents lose it once that is published. It is blocked while another record names it.",
              label: `Delete ${type}`,
            }}
            done={`Deleted ${name}.`}
            then={policiesPath(workspace)}
          >
            Delete
          </CommandButton>
        )
      }
    >
      {waiting && (
        <Callout
          tone={waiting.text === null ? "warning" : "info"}
          action={
            <ButtonLink href={workspacePath(workspace, `/approvals/${waiting.proposal}`)}>See it</ButtonLink>
          }
        >
          {waiting.text === null
            ? `A change to it by ${waiting.by} waits for approval.`
            : "You are going on from your change that waits for approval. Saving replaces that whole proposal."}
        </Callout>
      )}
      {sources.length > 0 ? (
        <RecordEditor
          key={`${type} ${name}`}
          {...{ type, sources }}
          opened={record && { path: record.path, base, text: waiting?.text ?? base?.text ?? "" }}
          vocabulary={vocabularyOf(library, type)}
        />
      ) : (
        <NoWritableSource workspace={workspace} />
      )}
    </Page>
  );
}
