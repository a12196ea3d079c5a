import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { manyPulls, startReading, upTo } from "./testing/pull-store";
import { forgeKinds } from "./types";

const now = Date.parse("2025-09-01T12:00:00Z");
const inSeconds = (seconds) => new Date(now + seconds * 1000);
const throttledFor = (seconds) => ({ state: "throttled", resumeAt: inSeconds(seconds) });

beforeEach(() => void vi.useFakeTimers({ toFake: ["Date"], now }));
afterEach(() => void vi.useRealTimers());

describe.each(forgeKinds)("%s", (kind) => {
  it("stops at the last request of its quota, and resumes after the reset", async () => {
    const { server, read, numbers } = await startReading(kind, manyPulls(5));
    server.limit(5, inSeconds(1800));
    expect(await read()).toEqual(throttledFor(1800));
    expect(numbers()).toEqual([4, 5]);
    expect(server.takeCounts()).toEqual({ list: 1, commits: 2, reviews: 2 });

    vi.setSystemTime(inSeconds(1800));
    expect(await read()).toMatchObject({ state: "complete" });
    expect(numbers()).toEqual(upTo(5));
    expect(server.takeCounts()).toEqual({ list: 1, commits: 3, reviews: 3 });
  });

  it("waits for the reset when others used up the quota", async () => {
    const { server, read } = await startReading(kind, manyPulls(1));
    server.limit(0, inSeconds(900));
    expect(await read()).toEqual(throttledFor(900));
    expect(server.requests).toHaveLength(1);
  });

  it("waits as long as Retry-After says", async () => {
    const { server, read } = await startReading(kind, manyPulls(1));
    server.throttleNext(42);
    expect(await read()).toEqual(throttledFor(42));
    expect(server.requests).toHaveLength(1);
  });

  it("waits twice as long each time that no time is given, until it makes progress", async () => {
    const { server, read } = await startReading(kind, manyPulls(1));
    for (const seconds of [60, 120, 240, 480, 960, 1920, 3600, 3600]) {
      server.throttleNext();
      expect(await read()).toEqual(throttledFor(seconds));
    }
    await read();
    server.throttleNext();
    expect(await read()).toEqual(throttledFor(60));
  });

  it.each([
    [429, inSeconds(300).toUTCString(), 300],
    [429, "soon", 60],
    [429, "99999999999999999999", 86_400],
    [503, "120", 120],
  ])("reads a %i with Retry-After %s", async (status, retryAfter, seconds) => {
    const { server, read } = await startReading(kind);
    server.intercept = () => ({ status, headers: { "retry-after": retryAfter } });
    expect(await read()).toEqual(throttledFor(seconds));
  });
});
