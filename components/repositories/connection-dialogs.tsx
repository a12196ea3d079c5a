"use client";

import { KeyRound, Upload } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { toast } from "sonner";
import type { ActionResult } from "@/lib/console/action-result";
import { repositoryPath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import type { Forge } from "@/lib/quality/forge/types";
import type { Reported } from "@/lib/quality/reports/report-commands";
import { CodeBlock } from "../ui/code-block";
import { Dialog } from "../ui/dialog";
import { DialogButton } from "../ui/dialog-button";
import { SelectField, TextField } from "../ui/fields";
import { FileField } from "../ui/file-field";
import { FieldGrid, Form, useForm } from "../ui/form";
import { failureAt, useCommand, useWorkspace } from "../ui/use-command";

interface ForgeProps {
  repository: string;
  forge: (Forge & { has_token: boolean }) | null;
}

const forgeOptions = [
  { value: "github", label: "GitHub" },
  { value: "gitlab", label: "GitLab" },
];
const tokenHints = {
  github: "A fine-grained token that may read pull requests.",
  gitlab: "A token with read_api, and at least the Reporter role.",
};

function ForgeDialog({ repository, forge, close }: ForgeProps & { close(): void }): ReactNode {
  const run = useCommand();
  const form = useForm({
    token: "",
    kind: forge?.kind ?? "github",
    api: forge?.api ?? "",
    project: forge?.project ?? "",
  });
  return (
    <Dialog
      title="Read pull requests"
      description="The token is stored encrypted, and never shown again."
      onClose={close}
    >
      <Form
        form={form}
        submit={async ({ token, kind, api, project }) =>
          token.trim()
            ? run("updateRepository", {
                repository,
                forge: { token, kind, api: api || undefined, project: project || undefined },
              })
            : failureAt("token", "Required.")
        }
        onDone={() => (toast.success("Pull requests are being read."), close())}
        submitLabel="Connect"
        onCancel={close}
      >
        <FieldGrid>
          <SelectField {...form.field("kind")} label="Forge" options={forgeOptions} />
          <TextField {...form.field("project")} label="Project" mono placeholder="owner/name" />
        </FieldGrid>
        <TextField
          {...form.field("api")}
          label="API"
          mono
          placeholder="The usual one for the location's host"
        />
        <TextField
          {...form.field("token")}
          label="Token"
          type="password"
          autoComplete="new-password"
          mono
          hint={tokenHints[form.values.kind]}
        />
      </Form>
    </Dialog>
  );
}

export function ForgeButton(props: ForgeProps): ReactNode {
  return (
    <DialogButton dialog={(close) => <ForgeDialog {...props} close={close} />}>
      <KeyRound /> {props.forge?.has_token ? "Replace the token" : "Add a token"}
    </DialogButton>
  );
}

const imports = {
  defects: {
    noun: "defect",
    title: "Import incidents and bugs",
    description:
      "A row for each, with its id and the commit or pull request that caused it. Sending an id again updates it.",
    example: "id,kind,pull,title,at\nINC-7,incident,412,Refunds time out,2026-03-04",
  },
  tags: {
    noun: "tag",
    title: "Import AI tags",
    description: "A row for each commit or pull request that a tool helped with, or Agent Trace records.",
    example: "commit,tool\n4f2a9c1e,claude",
  },
};

interface ImportProps {
  repository: string;
  of: keyof typeof imports;
}

function ImportDialog({ repository, of, close }: ImportProps & { close(): void }): ReactNode {
  const [form, router, workspace] = [useForm({ file: null as File | null }), useRouter(), useWorkspace()];
  const { noun, example, ...heading } = imports[of];

  async function send({ file }: { file: File | null }): Promise<ActionResult<Reported>> {
    if (!file) return failureAt("file", "Choose a file.");
    const response = await fetch(repositoryPath(workspace, repository, `/import?of=${of}`), {
      method: "POST",
      body: file,
    });
    const answer = (await response.json()) as Reported & { detail: string };
    return response.ok ? { ok: true, result: answer } : failureAt("file", answer.detail);
  }

  function finish({ stored, waiting }: Reported): void {
    toast.success(
      `Stored ${plural(stored, noun)}.${waiting > 0 ? ` Waiting for a change that has not been read: ${waiting}.` : ""}`,
    );
    router.refresh();
    close();
  }

  return (
    <Dialog {...heading} onClose={close}>
      <Form form={form} submit={send} onDone={finish} submitLabel="Import" onCancel={close}>
        <CodeBlock label="Example">{example}</CodeBlock>
        <FileField
          {...form.field("file")}
          label="File"
          hint="CSV as a spreadsheet saves it, JSON or JSON Lines."
        />
      </Form>
    </Dialog>
  );
}

export function ImportButton(props: ImportProps): ReactNode {
  return (
    <DialogButton
      label={imports[props.of].title}
      dialog={(close) => <ImportDialog {...props} close={close} />}
    >
      <Upload /> Import
    </DialogButton>
  );
}
