import { renameSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { db } from "@/lib/platform/db";
import { settings } from "@/lib/platform/settings";
import { housekeeping } from "@/lib/runtime/housekeeping";
import { refusal, scenario } from "@/lib/runtime/testing/scenario";
import { createKeywordTable } from "./index-store";

const page = (frontMatter, body) => `---\n${frontMatter}\n---\n${body}\n`;

describe("exact things", () => {
  let agent;
  beforeAll(async () => {
    const workspace = await scenario();
    await workspace.source({
      "camel.md": "# Client\n\nSet `maxRetryDelay` once.",
      "snake.md": "# Worker\n\nSet `max_retry_delay` once, with care, in the file that configures the pool.",
      "words.md":
        "# Max retry delay\n\nThe max retry delay is the max delay of a retry. Port, server, http: an http server has a port.",
      "dotted.md": "# Listening\n\nChange `server.http.port`, then restart everything that depends on it.",
      "sec-14.md": "# Storage\n\nSEC-014 covers storage, and applies to every team that keeps anything.",
      "sec-41.md": "# SEC\n\nSEC-041 and SEC-140 and PAY-014 are others. SEC 014.",
      "cpp.md": "# Style\n\nIn C++, prefer references.",
      "csharp.md": "# Style\n\nIn C#, prefer records.",
      "c.md": "# Style\n\nIn C, check each return value.",
      "zh.md": "# 部署\n\n发布之前必须通过代码审查。",
      "ja.md": "# 手順\n\nデータベースの移行は夜間に行います。",
    });
    agent = await workspace.key();
  });

  it.each([
    ["maxRetryDelay", "camel.md"],
    ["max_retry_delay", "snake.md"],
    ["server.http.port", "dotted.md"],
    ["http.port", "dotted.md"],
    ["SEC-014", "sec-14.md"],
    ["sec-014", "sec-14.md"],
    ["ＳＥＣ－０１４", "sec-14.md"],
    ["C++ style", "cpp.md"],
    ["c# style", "csharp.md"],
    ["代码审查", "zh.md"],
    ["データベース移行", "ja.md"],
  ])("puts %s first in %s", async (query, path) => {
    expect((await agent.find(query))[0]).toBe(path);
  });

  it("tells C++ from C# and C, and finds names by their parts", async () => {
    expect([await agent.find("C++"), await agent.find("C#")]).toEqual([["cpp.md"], ["csharp.md"]]);
    expect((await agent.find("retry delay")).sort()).toEqual(["camel.md", "snake.md", "words.md"]);
  });

  it("says when a name is in no result, and when the match is weak", async () => {
    const notice = async (query) => (await agent.call("search_docs", { query })).notice;
    expect(await notice("SEC-015")).toContain("None of these passages has SEC-015.");
    expect(await notice("restart kafka broker certificates")).toContain("only weakly");
    expect(await notice('"((*')).toContain("no word");
    expect(await notice("SEC-014")).toBeUndefined();
  });
});

describe("governance", () => {
  // The loser always has the better keywords, so that only the rule can put it second.
  const [plain, keener] = [
    "Send each invoice through the gateway, starting today.",
    "Send each invoice through the gateway.",
  ];

  it.each([
    ["current above deprecated", "status: deprecated", {}, "Deprecated or superseded"],
    ["fresh above stale", "reviewed: 2001-01-01", {}, "Its review is overdue"],
    ["owned above unowned", "area: any", { owner: "nobody" }, "Nobody is in its owning team"],
    ["this version above another", "versions: [3.x]", { version: "4.x" }, "Written for another version"],
  ])("ranks %s", async (_rule, frontMatter, rules, reason) => {
    const { source, operator, person } = await scenario();
    await source({ "a.md": page("title: T", plain) });
    await source({ "b.md": page(`title: T\n${frontMatter}`, keener) }, { name: "other", ...rules });
    await person("member", ["platform"]);
    const { results } = await operator.call("search_docs", { query: "invoice gateway", explain: true });
    expect(results).toMatchObject([
      { path: "a.md", ranking: { factors: [] } },
      { path: "b.md", ranking: { factors: [{ reason }] } },
    ]);
    expect(results[1].ranking.keywords).toBeGreaterThan(results[0].ranking.keywords);
  });

  it("ranks a rule with an example and a check above prose", async () => {
    const { source, operator } = await scenario();
    const rest = "\n\n## Example\n\n```ts\nsend(it);\n```\n\n## How to verify\n\nRun the linter.";
    await source({ "rule.md": `# T\n\n${plain}${rest}`, "prose.md": `# T\n\n${keener}` });
    expect(await operator.find("invoice gateway")).toEqual(["rule.md", "prose.md"]);
  });

  it("answers with the successor of what matched, unless it is forbidden or filtered out", async () => {
    const { source, key } = await scenario();
    const [insider, outsider] = [await key({ groups: ["core"] }), await key()];
    await source({
      "adr.md": page("class: decision", "# Workaround\n\nPoll the mainframe."),
      "standard.md": page("supersedes: adr.md\nreaders: [core]", "# Events\n\nSubscribe instead."),
    });
    expect(await insider.find("poll mainframe")).toEqual(["standard.md", "adr.md"]);
    expect(await insider.find("poll mainframe", { limit: 1 })).toEqual(["standard.md"]);
    expect(await insider.find("poll mainframe", { class: "decision" })).toEqual(["adr.md"]);
    expect(await outsider.find("poll mainframe")).toEqual(["adr.md"]);
  });

  it("collapses copies into the one in best standing, and names only readable ones", async () => {
    const { source, key } = await scenario();
    const body = "# Invoices\n\nSend each invoice through the gateway, and keep its receipt.";
    await source({
      "a-old.md": page("status: deprecated", body),
      "b.md": body,
      "secret.md": page("sensitivity: restricted", body),
      "other.md": "An invoice has lines.",
    });
    const { results } = await (await key()).call("search_docs", { query: "invoice gateway", limit: 2 });
    expect(results.map(({ path, also_in }) => [path, also_in])).toEqual([
      ["b.md", [{ source: "docs", path: "a-old.md" }]],
      ["other.md", undefined],
    ]);
  });
});

it("filters by class, area, environment, audience and owner", async () => {
  const { source, operator } = await scenario();
  await source(
    {
      "plain.md": "Deploy one",
      "prod.md": page("environments: [Production]\narea: it's ops\nclass: runbook", "Deploy two"),
      "dev.md": page("environments: [dev]\naudience: [backend]\nowner: sre", "Deploy three"),
    },
    { class: "practice" },
  );
  const found = async (filters) => (await operator.find("deploy", filters)).sort();
  expect(await found({ class: "runbook" })).toEqual(["prod.md"]);
  expect(await found({ class: "practice" })).toEqual(["dev.md", "plain.md"]);
  expect(await found({ area: "It's ops" })).toEqual(["prod.md"]);
  expect(await found({ environment: "production" })).toEqual(["plain.md", "prod.md"]);
  expect(await found({ audience: "frontend" })).toEqual(["plain.md", "prod.md"]);
  expect(await found({ owner: "sre", environment: "dev" })).toEqual(["dev.md"]);
  await operator.run("updateSource", { source: "docs", owner: "core" });
  expect(await found({ owner: "core" })).toEqual(["plain.md", "prod.md"]);
  expect((await operator.call("search_docs", { query: "deploy", area: "hr" })).notice).toContain('area "hr"');
});

describe("versions", () => {
  let agent;
  beforeAll(async () => {
    const { source, operator, key } = await scenario();
    for (const version of ["3.x", "4.0", "4.2", "5.0"])
      await source({ "a.md": `Widget ${version}` }, { name: "sdk", version });
    await source({ "b.md": "Widget rules" }, { name: "rules" });
    for (const version of ["3.x", "5.0"])
      await operator.run("deprecate", { source: "sdk", version, reason: "Gone", successor: "4.2" });
    agent = await key();
  });

  it.each([
    [undefined, "4.2"],
    ["latest", "4.2"],
    ["4", "4.2"],
    ["v4", "4.2"],
    ["4.x", "4.2"],
    ["^4.1", "4.2"],
    ["~4.0.3", "4.0"],
    ["4.0.7", "4.0"],
    [">=3", "4.2"],
    ["3.9.1", "3.x"],
    ["5", "5.0"],
  ])("resolves %s to %s, as search does", async (version, resolved) => {
    expect((await agent.call("resolve_version", { source: "sdk", version })).version).toBe(resolved);
    expect(
      (await agent.call("search_docs", { query: "widget", source: "sdk", version })).results,
    ).toMatchObject([{ version: resolved }]);
  });

  it("says what is deprecated, and what replaces it", async () => {
    expect(await agent.call("resolve_version", { source: "sdk", version: "3" })).toMatchObject({
      status: "deprecated",
      successor: { source: "sdk", version: "4.2" },
      recommended: "4.2",
      versions: ["deprecated", "supported", "supported", "deprecated"].map((status) => ({ status })),
    });
  });

  it("never falls back in silence", async () => {
    for (const version of ["4.1", "^6", "2", "next"])
      expect(await refusal(agent.call("resolve_version", { source: "sdk", version }))).toEqual({
        code: "version_not_found",
        message: `sdk has no version "${version}". It has: 5.0, 4.2, 4.0, 3.x.`,
      });
    expect(await agent.call("search_docs", { query: "widget", version: "4" })).toMatchObject({
      results: [{ source: "sdk" }],
      notice: "Not searched, since they have no version 4: rules.",
    });
  });
});

it("cuts a passage where it answers the query", async () => {
  const { source, operator } = await scenario();
  await source({ "a.md": `# Guide\n\n${"Some opening words. ".repeat(35)}\n\nThe quorum is three.\n` });
  const { results, notice } = await operator.call("search_docs", { query: "quorum", max_tokens: 150 });
  expect([results[0].text, notice]).toEqual(["The quorum is three.", expect.stringContaining("read_doc")]);
});

it("replaces an index of an older format, and describes its revisions", async () => {
  const { source, operator, workspaceId } = await scenario();
  await source({ "a.md": "In C++, prefer references." });
  const { name } = await createKeywordTable(workspaceId);
  const [folder, oldName] = [settings().index, name.replace(/_k\d+$/, "")];
  renameSync(`${folder}/${name}.lance`, `${folder}/${oldName}.lance`);
  await db().workspace.update({ where: { id: workspaceId }, data: { indexTable: oldName } });
  await db().revisionTraits.deleteMany();
  await housekeeping();
  expect(await operator.find("C++")).toEqual(["a.md"]);
  expect(
    await db().revisionTraits.count({ where: { revision: { text: { contains: "prefer references." } } } }),
  ).toBe(1);
});
