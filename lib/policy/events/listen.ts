import pg from "pg";
import { databaseUrl } from "@/lib/platform/db";
import { singleton } from "@/lib/platform/singleton";
import { EVENTS_CHANNEL, type PolicyEvent } from "./announce";

export type Heard = Omit<PolicyEvent, "data">;

export interface Listener {
  workspaceId: string;
  hear(events: Heard[]): void;
  /** Events may have been missed. */
  lose(): void;
}

const line = singleton("policy-listeners", () => ({
  listeners: new Set<Listener>(),
  connection: undefined as Promise<pg.Client> | undefined,
}));

async function connect(): Promise<pg.Client> {
  const client = new pg.Client({ connectionString: databaseUrl(), keepAlive: true });
  client.on("notification", ({ payload = "{}" }) => {
    const { workspaceId, events } = JSON.parse(payload) as { workspaceId: string; events: Heard[] };
    for (const listener of line().listeners) if (listener.workspaceId === workspaceId) listener.hear(events);
  });
  client.on("error", () => {
    for (const listener of [...line().listeners]) listener.lose();
  });
  await client.connect();
  await client.query(`LISTEN ${EVENTS_CHANNEL}`);
  return client;
}

/** One connection a process, for as long as anyone listens. Returns the function that stops listening. */
export async function listenForEvents(listener: Listener): Promise<() => void> {
  const state = line();
  function stop(): void {
    if (!state.listeners.delete(listener) || state.listeners.size > 0) return;
    void state.connection?.then((client) => client.end()).catch(() => undefined);
    state.connection = undefined;
  }
  state.listeners.add(listener);
  await (state.connection ??= connect()).catch((error: unknown) => {
    stop();
    throw error;
  });
  return stop;
}
