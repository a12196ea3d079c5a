import type { Tx } from "@/lib/platform/db";
import type { EventRecord } from "../event-record";
import { noteActors, teamsOf } from "./actors";
import { addTallies } from "./add-tallies";
import type { PlacedEvent } from "./facets";
import { addToRuns } from "./runs";
import { addSignals, signalsOf } from "./signals";

/** Runs in the transaction that seals the events, so each is counted exactly once. */
export async function deriveFrom(tx: Tx, workspaceId: string, events: EventRecord[]): Promise<PlacedEvent[]> {
  const teams = await teamsOf(tx, workspaceId, [...new Set(events.map(({ actor_id }) => actor_id))]);
  const runs = await addToRuns(tx, workspaceId, events);
  const placed = events.map((event) => ({
    ...event,
    team: teams.get(event.actor_id) ?? null,
    run_id: runs.get(event.id) ?? null,
  }));
  await addTallies(tx, workspaceId, placed);
  await addSignals(tx, workspaceId, events.flatMap(signalsOf));
  await noteActors(tx, workspaceId, events);
  return placed;
}
