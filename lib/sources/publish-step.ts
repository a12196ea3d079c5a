import type { Tx } from "@/lib/platform/db";
import type { Check } from "./checks/check";
import type { FindingCode } from "./checks/check-catalog";

/** Work that higher folders do on the way from a proposal to a release. lib/runtime lists the steps. */
export interface PublishStep {
  /** Repeatable: a sync calls it ahead of time, so that the call while publishing finds little to do. */
  prepare?(tx: Tx, workspaceId: string, revisionIds: string[]): Promise<void>;
  /** Called once after the last `prepare` of a sync. */
  settle?(workspaceId: string): Promise<void>;
  /** Runs once the release is live, in its transaction. */
  published?(tx: Tx, workspaceId: string, proposalId: string): Promise<void>;
  /** Runs with a proposal's own checks. */
  check?: Check;
  /** What `check` may find that changes while a proposal waits. With these, it runs again at approval. */
  changingCodes?: FindingCode[];
}
