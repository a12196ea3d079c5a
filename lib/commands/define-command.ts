import type { z } from "zod";
import type { Gift } from "@/lib/access/holding";
import type { Caller, Needed, Principal, WorkspaceRef } from "@/lib/access/principal";
import type { EventTarget } from "@/lib/audit/record-event";
import type { Tx } from "@/lib/platform/db";

export interface CommandContext {
  caller: Caller;
  actor: Principal;
  workspace: WorkspaceRef;
  tx: Tx;
}

/** What the event says about a command that ran. The pipeline adds who, when and how. */
export interface CommandAudit {
  target: EventTarget;
  before?: object;
  after?: object;
  approval?: { hash: string; self_approved: boolean; comment: string | null };
  /** A sentence for whoever reads the trail. */
  note?: string;
  /** For a command whose job is to record that something failed. */
  outcome?: "failed";
}

/** What an approver is shown. If it no longer comes out the same, the approval is void. */
export interface HoldReview {
  summary: string;
  target: EventTarget;
  before: object;
  after: object;
  /** What the requester does not hold, so the approver must. */
  gift?: Gift;
  /** The text that it is about, which the approver must be able to read. */
  revision?: string;
}

export interface Command<Schema extends z.ZodType = z.ZodType, Result = unknown> {
  name: string;
  /** Null when the input itself proves the right, as an invitation's token or a password does. */
  permission: Needed | null;
  input: Schema;
  /** Returns a review when this call must wait for a second person. */
  hold?(context: CommandContext, input: z.output<Schema>): Promise<HoldReview | null>;
  /** Undoes what was set aside for a held call, once it is rejected. */
  abandon?(context: CommandContext, input: z.output<Schema>): Promise<void>;
  run(context: CommandContext, input: z.output<Schema>): Promise<{ result: Result; audit: CommandAudit }>;
}

/** The answer to a call that was held. */
export interface Held {
  held: true;
  request: string;
  summary: string;
}

type Plain<Schema extends z.ZodType, Result> = Command<Schema, Result> & { hold?: undefined };
type Holdable<Schema extends z.ZodType, Result> = Command<Schema, Result> &
  Required<Pick<Command<Schema>, "hold">>;

export function defineCommand<Schema extends z.ZodType, Result>(
  command: Plain<Schema, Result>,
): Command<Schema, Result>;
export function defineCommand<Schema extends z.ZodType, Result>(
  command: Holdable<Schema, Result>,
): Command<Schema, Result | Held>;
export function defineCommand(command: Command): Command {
  return command;
}
