import { onTestFinished } from "vitest";
import { readPulls } from "../read-pulls";
import type { Cursor, Forge, PullReading, PullRequest } from "../types";
import { startForge, type PullSketch } from "./forge-server";

/** A forge that closes with the test, and a store in memory that readings of it fill. */
export async function startReading(kind: Forge["kind"], sketches: PullSketch[] = []) {
  const server = await startForge(kind, sketches);
  onTestFinished(() => server.close());
  const pulls = new Map<number, PullRequest>();
  let cursor: Cursor | null = null;

  const read = (overrides: Partial<PullReading> = {}, forge = server.forge) =>
    readPulls(forge, {
      token: server.token,
      privateHosts: server.privateHosts,
      since: null,
      cursor,
      shouldYield: () => false,
      async known(numbers) {
        const stored = numbers.flatMap((number) => pulls.get(number) ?? []);
        return new Map(stored.map((pull) => [pull.number, pull.updatedAt]));
      },
      async save(batch, next) {
        for (const pull of batch) pulls.set(pull.number, pull);
        cursor = JSON.parse(JSON.stringify(next));
      },
      ...overrides,
    });

  return { server, pulls, read, numbers: () => [...pulls.keys()].sort((a, b) => a - b) };
}

export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index + 1);
}

export function manyPulls(count: number, fields: Partial<PullSketch> = {}): PullSketch[] {
  return upTo(count).map((number) => ({ ...fields, number }));
}
