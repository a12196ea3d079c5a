import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { startServer, stopServers } from "@/lib/ingest/connectors/testing/http-server";
import { makeFolder, removeFolders } from "@/lib/ingest/connectors/testing/temporary-folder";
import { sendQualityDigests } from "@/lib/notifications/quality/send-quality-digests";
import { db } from "@/lib/platform/db";
import { inventHistory } from "@/lib/runtime/example/invent-history";
import { writeHistory } from "@/lib/runtime/example/write-history";
import { refusal, runJobs } from "@/lib/runtime/testing/scenario";
import { exportChanges } from "../changes/export-changes";
import { findDivergingGroups } from "../quality-findings";
import { BY_CLAUDE, daysAgo, makeCode } from "../testing/make-code";
import { qualityScenario } from "../testing/quality-scenario";
import { exportFigures } from "./export-figures";
import { measureNames, measures } from "./measures";

const csvOf = async (response) =>
  parse(Buffer.from(await response.arrayBuffer()), { bom: true, columns: true });

afterAll(async () => {
  await stopServers();
  removeFolders();
});

describe("over a monorepo with one team adrift", () => {
  let workspace, commits;
  beforeAll(async () => {
    [workspace, commits] = [await qualityScenario(), [...inventHistory(1400, 200, Date.now())]];
    const folder = makeFolder();
    await writeHistory(folder, commits);
    await workspace.add(folder);
  });

  it("counts the defects that were put in, and leaves out the young", async () => {
    const isOld = ({ at }) => at <= daysAgo(30).getTime();
    const fixed = new Set(commits.map(({ fixes }) => fixes));
    const ai = commits
      .map((commit, number) => ({ ...commit, number }))
      .filter(({ message }) => message.includes("Co-authored-by"));
    expect((await workspace.summary({ days: 0 })).measures.defects).toMatchObject({
      ai: {
        count: ai.filter(isOld).length,
        hits: ai.filter((each) => isOld(each) && fixed.has(each.number)).length,
      },
      counts: { defect_young: { ai: ai.filter((each) => !isOld(each)).length } },
    });
  });

  it.each([
    {},
    { team: "payments", days: 90, time_zone: "Asia/Kathmandu" },
    { tool: "cursor", service: "shop/services/gateway" },
  ])("has behind each count exactly that many changes, for %j", async (scope) => {
    const { period, share, measures: figures } = await workspace.summary(scope);
    const count = async (filter) => (await workspace.shas({ ...scope, ...period, ...filter })).length;
    expect(await count({ class: "ai" })).toBe(share.hits);
    for (const name of measureNames)
      for (const side of ["ai", "none"]) {
        const [{ over, hits }, { counts, trend, bands }] = [measures[name], figures[name]];
        const wanted = {
          ...(hits && { [hits]: figures[name][side].hits }),
          [over]: figures[name][side].count,
        };
        for (const [only, sides] of Object.entries(counts)) wanted[only] = sides[side];
        for (const [only, expected] of Object.entries(wanted))
          expect(await count({ class: side, only }), only).toBe(expected);
        for (const { from, to, band, [side]: figure } of [trend[3], ...bands.slice(0, 1)])
          expect(await count({ class: side, only: over, band, ...(from && { from, to }) })).toBe(
            figure.count,
          );
      }
  });

  it("shows less of a gap size for size than with size ignored", async () => {
    const { adjusted, unadjusted } = (await workspace.summary()).measures.defects;
    expect(adjusted.value).toBeLessThan(unadjusted.value);
  });

  it("flags that team alone, with its stale guide and its few tests, on its own page too", async () => {
    const { flags } = await workspace.summary();
    expect(flags).toMatchObject([
      { name: "payments", causes: { guide: { path: "services/charges/AGENTS.md" } } },
    ]);
    const [{ guide, sentences }, { tests }] = [flags[0].causes, flags[0]];
    expect(sentences.guide).toMatch(/last changed 200 days ago/);
    expect(guide.changes_since).toBe((await workspace.shas({ team: "payments" })).length - 1);
    expect(tests.own.hits / tests.own.count).toBeLessThan(tests.rest.hits / tests.rest.count / 2);
    expect((await workspace.summary({ team: "payments" })).flags).toEqual(flags);
    expect((await workspace.summary({ team: "sre" })).flags).toEqual([]);
    expect(await findDivergingGroups(workspace.principal)).toMatchObject([{ owner: "payments" }]);
  });

  it("says what to connect where it has no data, and never names an author or a human", async () => {
    const summary = await workspace.summary();
    expect(summary.measures.review).toMatchObject({
      verdict: "no_data",
      sentence: expect.stringContaining("token"),
      ai: { estimate: null },
    });
    expect(summary.measures.coverage.sentence).toContain("colophon coverage upload");
    expect(JSON.stringify([summary, await workspace.changes()])).not.toMatch(
      /human|Example Engineer|engineer@/i,
    );
  });

  it("leaves out the changes whose fixes are still to be traced, and only those", async () => {
    const where = { workspaceId: workspace.workspaceId };
    await db().repository.updateMany({
      where,
      data: { untracedFrom: daysAgo(120), untracedUntil: daysAgo(100) },
    });
    const pending = await workspace.changes({ only: "defect_pending" });
    await db().repository.updateMany({ where, data: { untracedFrom: null, untracedUntil: null } });
    expect(pending).toEqual(
      (await workspace.changes()).filter(({ at }) => at >= daysAgo(150) && at <= daysAgo(100)),
    );
    expect(pending.length).toBeGreaterThan(100);
  });

  it("exports its figures", async () => {
    const { defects } = (await workspace.summary()).measures;
    const rows = await csvOf(await exportFigures(await workspace.operator.caller(), { time_zone: "UTC" }));
    expect(rows.find((row) => row.measure === "defects")).toMatchObject({
      of: "ai",
      hits: String(defects.ai.hits),
      low: String(defects.ai.estimate.low),
    });
  });

  it("goes out as a digest once a week, apart from the other channels", async () => {
    const { url, requests } = await startServer(() => ({ body: "ok" }));
    const { id } = await workspace.run("addDigest", { url, team: "payments" });
    for (const now of [new Date(), daysAgo(-7), daysAgo(-7)]) {
      await sendQualityDigests(now);
      await db().outboxMessage.updateMany({ where: { channelId: id }, data: { nextAttemptAt: new Date(0) } });
      await runJobs();
    }
    expect(requests.map(({ body }) => JSON.parse(body))).toMatchObject([
      {
        type: "quality.digest",
        text: expect.stringContaining("The team payments diverges"),
        data: { team: "payments" },
      },
    ]);
    expect((await refusal(workspace.run("removeFeed", { id }))).code).toBe("feed_not_found");
  });
});

describe("over a short history", () => {
  let workspace, code;
  beforeAll(async () => {
    [workspace, code] = [await qualityScenario(), makeCode()];
    code.land(400, "Start");
    code.land(390, `=cmd()|<script>${BY_CLAUDE}`);
    code.git("tag", "v1");
    await workspace.add(code.path);
    await workspace.add(code.path, { name: "pinned", ref: "v1" });
  });

  it("says that there are too few to tell", async () => {
    expect((await workspace.summary({ repository: "shop", days: 0 })).measures.reverts).toMatchObject({
      verdict: "too_few",
      adjusted: null,
      sentence:
        "Too few to tell: 1 AI-assisted change and 1 with no mark can be judged, and it takes 30 of each.",
    });
  });

  it("observes a tag only up to its own time, and opens on the days before that", async () => {
    const { period, measures: figures } = await workspace.summary({ repository: "pinned" });
    expect(period.to).toBe(daysAgo(390).toISOString().slice(0, 10));
    expect(figures.reverts).toMatchObject({
      ai: { count: 0 },
      none: { count: 1 },
      counts: { revert_young: { ai: 1 } },
    });
  });

  it("keeps a title that looks like a formula as text in CSV", async () => {
    const response = await exportChanges(
      await workspace.operator.caller(),
      { repository: "shop", time_zone: "UTC" },
      "csv",
    );
    expect((await csvOf(response)).map(({ title }) => title)).toEqual(["'=cmd()|<script>", "Start"]);
  });

  it("refuses an unknown repository, and a period that ends before it starts", async () => {
    expect((await refusal(workspace.summary({ repository: "other" }))).code).toBe("repository_not_found");
    expect((await refusal(workspace.summary({ from: "2026-02-01", to: "2026-01-01" }))).code).toBe(
      "invalid_input",
    );
  });
});
