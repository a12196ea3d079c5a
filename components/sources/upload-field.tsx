"use client";

import type { ReactNode } from "react";
import type { ActionResult } from "@/lib/console/action-result";
import { workspacePath } from "@/lib/platform/links";
import { FileField } from "../ui/file-field";
import type { Binding } from "../ui/form";

export function UploadField(props: Binding<File | null> & { label: string }): ReactNode {
  return (
    <FileField
      {...props}
      hint="One document of up to 25 MB, or a zip or tar.gz of up to 1 GB, such as a Confluence or Notion export."
    />
  );
}

/** So that a form sent again after a fault in another field does not send its file again. */
const sent = new WeakMap<File, string>();

/** Sends the file, and then runs the command that names it. A fault shows at the field `file`. */
export async function withUpload<Result>(
  workspace: string,
  file: File | null,
  then: (upload: string) => Promise<ActionResult<Result>>,
): Promise<ActionResult<Result>> {
  const failure = (code: string, message: string): ActionResult<never> => ({
    ok: false,
    error: { code, message, fields: { file: message } },
  });
  if (!file) return failure("invalid_input", "Choose a file.");
  const known = sent.get(file);
  if (known) return then(known);

  const query = new URLSearchParams({ name: file.name });
  const response = await fetch(workspacePath(workspace, `/uploads?${query}`), { method: "POST", body: file });
  const answer = (await response.json()) as {
    id: string;
    code: string;
    detail: string;
    fields?: { name?: string };
  };
  if (!response.ok) return failure(answer.code, answer.fields?.name ?? answer.detail);
  sent.set(file, answer.id);
  return then(answer.id);
}
