"use client";

import { useParams, useRouter } from "next/navigation";
import { toast } from "sonner";
import type { ActionResult, CommandInput, CommandResult } from "@/lib/console/action-result";
import { commandAction } from "@/lib/console/command-action";
import type { CommandName } from "@/lib/runtime/catalog";

export function useWorkspace(): string {
  return useParams<{ workspace: string }>().workspace;
}

export type RunCommand = <Name extends CommandName>(
  name: Name,
  input: CommandInput<Name>,
) => Promise<ActionResult<CommandResult<Name>>>;

/** A call that never reached the server fails like any other, and leaves the form as it was. */
export function unreachable(): ActionResult<never> {
  return {
    ok: false,
    error: {
      code: "unreachable",
      message: "The server did not answer. Try again, or reload the page.",
      fields: {},
    },
  };
}

/** A fault that the form itself has found in one field. */
export function failureAt(field: string, message: string): ActionResult<never> {
  return { ok: false, error: { code: "invalid_input", message, fields: { [field]: message } } };
}

/** Runs a command in this page's workspace, and refreshes the page once it has. */
export function useCommand({
  workspace,
  refresh = true,
}: { workspace?: string; refresh?: boolean } = {}): RunCommand {
  const current = useWorkspace();
  const router = useRouter();
  return async (name, input) => {
    const answer = await commandAction(workspace ?? current, name, input).catch(unreachable);
    // Someone else got there first, so the page shows a state that is gone.
    const outdated = !answer.ok && ["already_decided", "review_outdated"].includes(answer.error.code);
    if (outdated) toast.error(answer.error.message);
    if (outdated || (answer.ok && refresh)) router.refresh();
    return answer;
  };
}
