import { describe, expect, it } from "vitest";
import { startServer, stopServers } from "@/lib/ingest/connectors/testing/http-server";
import { manyPulls, startReading, upTo } from "./testing/pull-store";
import { forgeKinds } from "./types";
import { pullUrl } from "./web-urls";

const sameTime = { updatedAt: "2025-06-01T00:00:00Z" };
const atOnce = { shouldYield: () => true };

describe.each(forgeKinds)("%s", (kind) => {
  it("reads a merged pull with its commits and approvals", async () => {
    const commits = [
      { sha: "a1", isMerge: false, authorName: "Zoë", authorEmail: "zoe@example.com", message: "Add\n\nWhy" },
      { sha: "b2", isMerge: true, authorName: "Ada", authorEmail: "ada@example.com", message: "Catch up" },
    ];
    const fields = {
      number: 7,
      sha: "c3",
      branch: "claude/cart",
      labels: ["bug", "cart"],
      createdAt: new Date("2025-03-01T08:00:00Z"),
      mergedAt: new Date("2025-03-02T08:00:00Z"),
      updatedAt: new Date("2025-03-03T08:00:00Z"),
      commits,
    };
    const review = { reviewer: "grace", state: "approved", at: "2025-03-01T09:00:00.000Z" } as const;
    const { server, read, pulls } = await startReading(kind, [{ ...fields, reviews: [review] }]);

    expect(await read()).toEqual({ state: "complete", until: expect.any(Date) });
    expect([...pulls.values()]).toEqual([
      { ...fields, url: pullUrl(server.forge, 7), reviews: [{ ...review, counts: true }] },
    ]);
  });

  it.each(["merge", "squash", "rebase"] as const)("gives the commit that a %s left", async (method) => {
    const { read, pulls } = await startReading(kind, [{ number: 1, sha: "c3", method }]);
    await read();
    expect(pulls.get(1)?.sha).toBe("c3");
  });

  it("completes on a project with no pulls", async () => {
    const { read, numbers } = await startReading(kind);
    expect(await read()).toMatchObject({ state: "complete" });
    expect(numbers()).toEqual([]);
  });

  it("asks nothing about pulls that are open, closed unmerged, or merged before `since`", async () => {
    const { server, read, numbers } = await startReading(kind, [
      { number: 1, mergedAt: "2024-01-01T00:00:00Z", ...sameTime },
      { number: 2, state: "open" },
      { number: 3, state: "closed" },
      { number: 4, mergedAt: "2024-06-01T00:00:00Z" },
    ]);
    await read({ since: new Date("2024-06-01T00:00:00Z") });
    expect(numbers()).toEqual([4]);
    expect(server.takeCounts()).toEqual({ list: 1, commits: 1, reviews: 1 });
  });

  it("stops listing at `since`, and goes further back once `since` does", async () => {
    const { server, read, numbers } = await startReading(kind, manyPulls(60));
    server.maxPageSize = 10;
    await read({ since: new Date("2025-01-01T00:59:00Z") });
    expect(numbers()).toEqual([59, 60]);
    expect(server.takeCounts().list).toBe(1);

    await read();
    expect(numbers()).toEqual(upTo(60));
    expect(server.takeCounts().commits).toBe(58);
  });

  it("pages through pulls, and through the commits of one", async () => {
    const commits = upTo(130).map((step) => ({ message: `${step}` }));
    const { server, read, pulls, numbers } = await startReading(kind, [
      ...manyPulls(204),
      { number: 205, commits },
    ]);
    await read();
    expect(numbers()).toEqual(upTo(205));
    expect(pulls.get(205)?.commits).toMatchObject(commits);
    expect(server.takeCounts()).toEqual({ list: 4, commits: 206, reviews: 205 });
  });

  it("spends on a later pass only what the changes cost", async () => {
    const { server, read, pulls } = await startReading(kind, manyPulls(30));
    server.maxPageSize = 5;
    await read();
    server.takeCounts();
    await read();
    expect(server.takeCounts()).toEqual({ list: 1, commits: 0, reviews: 0 });

    server.put({ number: 3, labels: ["bug"] });
    server.put({ number: 31 });
    await read();
    expect(server.takeCounts()).toEqual({ list: 1, commits: 2, reviews: 2 });
    expect(pulls.get(3)?.labels).toEqual(["bug"]);
    expect(pulls.has(31)).toBe(true);
  });

  it("finds an update that reached the list late", async () => {
    const { server, read, numbers } = await startReading(kind, manyPulls(1));
    await read();
    server.put({ number: 2, updatedAt: new Date(Date.now() - 60_000) });
    await read();
    expect(numbers()).toEqual([1, 2]);
  });

  it("goes by the forge's clock when that is behind", async () => {
    const { server, read, numbers } = await startReading(kind);
    server.intercept = () => ({ json: [], headers: { date: "Sun, 01 Jun 2025 00:00:00 GMT" } });
    expect(await read()).toEqual({ state: "complete", until: new Date("2025-06-01T00:00:01Z") });

    server.intercept = undefined;
    server.put({ number: 1, updatedAt: "2025-06-01T00:00:30Z" });
    await read();
    expect(numbers()).toEqual([1]);
  });

  it("completes when several pages were updated a moment ago", async () => {
    const { server, read, numbers } = await startReading(kind, manyPulls(12, { updatedAt: new Date() }));
    server.maxPageSize = 5;
    expect(await read()).toMatchObject({ state: "complete" });
    expect(numbers()).toEqual(upTo(12));
    expect(server.takeCounts().list).toBe(5);
  });

  it("notices a pull that jumped behind the pass, though the top of the list is the same", async () => {
    const { server, read, pulls } = await startReading(kind, manyPulls(12, { updatedAt: new Date() }));
    server.maxPageSize = 4;
    const inMinutes = (minutes) => new Date(Date.now() + minutes * 60_000);
    server.put({ number: 12, updatedAt: inMinutes(60) });
    await read({ shouldYield: () => pulls.size >= 8 });
    for (const number of upTo(4)) server.put({ number, updatedAt: inMinutes(1) });
    await read();
    expect(pulls.size).toBe(12);
  });

  it("starts afresh from a cursor that it cannot read", async () => {
    const { read, numbers } = await startReading(kind, manyPulls(2));
    await read({ cursor: { offset: "last" } });
    expect(numbers()).toEqual([1, 2]);
  });

  it("gets to the end however soon it must yield, and reads each pull once", async () => {
    const { server, read, numbers } = await startReading(kind, manyPulls(12));
    server.maxPageSize = 5;
    for (const count of upTo(12)) {
      expect(await read(atOnce)).toEqual({ state: "yielded" });
      expect(numbers()).toHaveLength(count);
    }
    expect(await read(atOnce)).toMatchObject({ state: "complete" });
    expect(server.takeCounts().commits).toBe(12);
  });

  describe.each([
    ["their own times", {}],
    ["one time", sameTime],
  ])("with pulls updated at %s", (_, fields) => {
    async function readInPart(count) {
      const reading = await startReading(kind, manyPulls(20, fields));
      reading.server.maxPageSize = 7;
      await reading.read({ shouldYield: () => reading.pulls.size >= count });
      expect(reading.pulls.size).toBe(count);
      return reading;
    }

    it("has, once complete, a pull that jumped behind the pass and one merged during it", async () => {
      const { server, read, numbers } = await readInPart(12);
      server.put({ number: 2 });
      server.put({ number: 21 });
      expect(await read()).toMatchObject({ state: "complete" });
      expect(numbers()).toEqual(upTo(21));
    });

    it.each([1, 6, 12])("misses nothing when %i pulls that it passed leave the list", async (count) => {
      const { server, read, numbers } = await readInPart(12);
      for (const offset of upTo(count)) server.remove(21 - offset);
      await read();
      expect(numbers()).toEqual(upTo(20));
    });

    it.each(upTo(6))("misses nothing when the list changes between requests, pattern %i", async (seed) => {
      const { server, read, pulls } = await startReading(kind, manyPulls(40, fields));
      server.maxPageSize = 7;
      const listed = new Set(upTo(40));
      let state = seed;
      const random = (below) => (state = (state * 48_271) % 2_147_483_647) % below;
      const start = Date.now();
      let changesLeft = 25;
      server.intercept = ({ asks }) => {
        if (asks !== "list" || random(2) === 0 || changesLeft-- <= 0) return undefined;
        const number = 1 + random(50);
        if (pulls.has(number) && listed.delete(number)) server.remove(number);
        else {
          listed.add(number);
          server.put({ number, updatedAt: new Date(start + (25 - changesLeft) * 1000) });
        }
        return undefined;
      };

      let end;
      do end = await read({ shouldYield: () => random(3) === 0 });
      while (end.state !== "complete");
      expect(changesLeft).toBeLessThan(25);
      expect([...listed].filter((number) => !pulls.has(number))).toEqual([]);
    });
  });

  it("pages on its own origin when Link names another", async ({ onTestFinished }) => {
    onTestFinished(stopServers);
    const other = await startServer({});
    const { server, read, pulls, numbers } = await startReading(
      kind,
      manyPulls(3, { commits: [{}, {}, {}] }),
    );
    server.maxPageSize = 2;
    server.linkOrigin = other.url;
    await read();
    expect(numbers()).toEqual([1, 2, 3]);
    expect(pulls.get(1)?.commits).toHaveLength(3);
    expect(other.requests).toEqual([]);
  });

  it("keeps a pull whose commits are gone", async () => {
    const { server, read, pulls } = await startReading(kind, [
      { number: 1, reviews: [{ reviewer: "grace" }] },
    ]);
    server.intercept = ({ asks }) => (asks === "commits" ? { status: 404 } : undefined);
    await read();
    expect(pulls.get(1)).toMatchObject({ commits: [], reviews: [{ counts: true }] });
  });

  it("keeps what it read before a failure, and goes on from there", async () => {
    const { server, read, numbers } = await startReading(kind, manyPulls(3));
    server.intercept = ({ path }) => (path.includes("/2/") ? { status: 401 } : undefined);
    await expect(read()).rejects.toMatchObject({ code: "location_denied" });
    expect(numbers()).toEqual([3]);

    server.intercept = undefined;
    server.takeCounts();
    await read();
    expect(numbers()).toEqual([1, 2, 3]);
    expect(server.takeCounts().commits).toBe(2);
  });

  it("throws the reason that it was aborted for", async () => {
    const { server, read } = await startReading(kind, manyPulls(3));
    const controller = new AbortController();
    server.intercept = ({ asks }) => void (asks === "reviews" && controller.abort(new Error("Stopping")));
    await expect(read({ signal: controller.signal })).rejects.toThrow("Stopping");
  });
});

it("takes the last update for the merge where GitLab has no time for it", async () => {
  const { read, pulls } = await startReading("gitlab", [
    { number: 1, ...sameTime, raw: { merged_at: null } },
  ]);
  await read();
  expect(pulls.get(1)?.mergedAt).toEqual(new Date(sameTime.updatedAt));
});

it("tells a merge by its subject where GitLab lists no parents", async () => {
  const { server, read, pulls } = await startReading("gitlab", manyPulls(1));
  const author = { author_name: "Ada", author_email: "ada@example.com", parent_ids: [] };
  const json = [
    { ...author, id: "b2", message: "Merge branch 'main' into cart" },
    { ...author, id: "a1", message: "Merge the two carts" },
  ];
  server.intercept = ({ asks }) => (asks === "commits" ? { json } : undefined);
  await read();
  expect(pulls.get(1)?.commits.map((commit) => commit.isMerge)).toEqual([false, true]);
});
