"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { documentPath, sourcePath, workspacePath } from "@/lib/platform/links";
import { slugify } from "@/lib/platform/text";
import type { EditorDraft } from "@/lib/sources/hosted/open-draft";
import type { Saved } from "@/lib/sources/hosted/save-document";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { TextField } from "../ui/fields";
import { FieldGrid, Form, useForm } from "../ui/form";
import { useCommand, useWorkspace } from "../ui/use-command";
import { announceSaved, EditOutcome } from "./edit-outcome";

interface EditorProps {
  source: string;
  version: string;
  /** Left out for a new document. */
  path?: string;
  base: EditorDraft["base"];
  /** The author's own edit that waits for approval. */
  draft?: string | null;
  needsApproval: boolean;
}

/** Keeps unsaved text in this tab, so that a stray click or a reload loses nothing. Returns what was kept before. */
function useKeptText(key: string, text: string, isChanged: boolean): { kept: string | null; forget(): void } {
  const [kept, setKept] = useState<string | null>(null);
  // eslint-disable-next-line react-hooks/set-state-in-effect -- The server cannot read the tab's storage.
  useEffect(() => setKept(sessionStorage.getItem(key)), [key]);
  useEffect(() => {
    if (isChanged) sessionStorage.setItem(key, text);
  }, [key, text, isChanged]);
  return { kept, forget: () => (sessionStorage.removeItem(key), setKept(null)) };
}

export function Editor({
  source,
  version,
  path: opened,
  base,
  draft,
  needsApproval,
}: EditorProps): ReactNode {
  const [run, router, workspace] = [useCommand({ refresh: false }), useRouter(), useWorkspace()];
  const initial = draft ?? base?.text ?? "";
  const form = useForm<Record<"path" | "content" | "message", string>>(({ content = initial }) => {
    const title = slugify(/^# +(.+)$/m.exec(content)?.[1] ?? "");
    return { path: opened ?? (title && `${title}.md`), content, message: "" };
  });
  const { path, content, message } = form.values;
  const isChanged = content !== initial;
  const { kept, forget } = useKeptText(
    `draft:${workspace}:${source}:${version}:${opened}`,
    content,
    isChanged,
  );
  const origin = useMemo(() => ({ source, version, path }), [source, version, path]);

  function onDone(saved: Saved): void {
    const { proposal, release } = saved;
    forget();
    announceSaved(saved);
    router.push(
      release
        ? documentPath(workspace, source, version, path)
        : workspacePath(workspace, `/approvals/${proposal}`),
    );
    router.refresh();
  }

  const edit = {
    source,
    version,
    path,
    content,
    message,
    base_revision: base?.revision ?? null,
    previous_path: base ? opened : undefined,
  };
  return (
    <Form
      form={form}
      submit={() => run("saveDocument", edit)}
      onDone={onDone}
      submitLabel={needsApproval ? "Send for approval" : "Publish"}
      disabled={!isChanged && path === (opened ?? "")}
      onCancel={() => (forget(), router.push(sourcePath(workspace, source)))}
    >
      {kept !== null && kept !== content && !isChanged && (
        <Callout action={<Button onClick={() => form.field("content").onChange(kept)}>Bring it back</Button>}>
          You left text here that was not saved.
        </Callout>
      )}
      <div className="grid gap-4 lg:grid-cols-2 [&_textarea]:h-[40vh] [&_textarea]:resize-none [&_textarea]:leading-5 lg:[&_textarea]:h-[62vh]">
        <TextField {...form.field("content")} label="Markdown" mono rows={20} placeholder="# Title" />
        <EditOutcome origin={origin} before={base?.text ?? ""} after={content} />
      </div>
      <FieldGrid>
        <TextField
          {...form.field("path")}
          label="Path"
          mono
          placeholder="guides/setup.md"
          hint={base ? "Changing it moves the document." : undefined}
        />
        <TextField {...form.field("message")} label="What changed" placeholder="Optional, for the history" />
      </FieldGrid>
    </Form>
  );
}
