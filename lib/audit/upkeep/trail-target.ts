import type { WorkspaceRef } from "@/lib/access/principal";
import type { EventTarget } from "../record-event";

export function trailTarget({ id }: WorkspaceRef): EventTarget {
  return { type: "trail", id, name: "audit trail" };
}
