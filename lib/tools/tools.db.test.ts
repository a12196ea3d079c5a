import { beforeAll, describe, expect, it } from "vitest";
import { listEvents } from "@/lib/audit/list-events";
import { codeOf, refusal, scenario, withBrokenTrail } from "@/lib/runtime/testing/scenario";
import { callTool } from "./call-tool";
import { serveToolOverRest } from "./serve-rest";

const guide =
  "---\r\ntitle: Guide\r\nreviewed: 2020-01-31\r\n---\r\n# Guide\r\n\r\nIntro  \r\n\r\n## Limits\r\n\r\n* one 🙂🙂🙂\r\n\r\n### Burst\r\n\r\nTen.\r\n\r\n## After\r\n\r\nEnd";
const code = `# Sample\n\n\`\`\`ts\n${"const widget = makeWidget({ size: 1 });\n".repeat(200)}\`\`\`\n`;
let workspace, agent;
const read = (more) => agent.call("read_doc", { source: "docs", path: "a b/guide #1.md", ...more });

beforeAll(async () => {
  workspace = await scenario();
  await workspace.source({
    "a b/guide #1.md": guide,
    "code.md": code,
    "more.md": code.replaceAll("size: 1", "size: 2"),
    "old.md": "---\nstatus: Deprecated\nowner: sre\n---\nObsolete",
  });
  agent = await workspace.key();
});

describe("search_docs", () => {
  it("cites each result, in both forms", async () => {
    const { output, text } = await callTool("search_docs", await agent.caller(), {
      query: "burst",
      source: null,
    });
    const [result] = output.results;
    expect(output).toEqual({
      results: [
        {
          source: "docs",
          version: "latest",
          path: "a b/guide #1.md",
          title: "Guide",
          heading: "Guide > Limits > Burst",
          lines: "13-15",
          text: "### Burst\n\nTen.",
          url: `http://127.0.0.1:3000/w/${workspace.slug}/sources/docs/docs/latest/a%20b/guide%20%231.md`,
          owner: "platform",
          reviewed: "2020-01-31",
          status: "stale",
          release: 1,
          warning: "Its review was due on 2020-07-29, so it may be out of date.",
        },
      ],
    });
    for (const value of Object.values(result)) expect(text).toContain(String(value));
    expect((await agent.call("search_docs", { query: "obsolete" })).results).toMatchObject([
      { status: "deprecated", owner: "sre", reviewed: null },
    ]);
  });

  it.each([120, 300, 600])("fits %i tokens, with every fence closed", async (max_tokens) => {
    const { output, text } = await callTool("search_docs", await agent.caller(), {
      query: "widget",
      max_tokens,
    });
    expect(text.length).toBeLessThanOrEqual(max_tokens * 4);
    expect(output.notice).toContain("max_tokens");
    for (const result of output.results) expect(result.text.match(/^```/gm)).toHaveLength(2);
  });

  it.each(["xylophone", "the of"])("says so when nothing matches %s", async (query) => {
    expect(await agent.call("search_docs", { query })).toEqual({
      results: [],
      notice: expect.stringContaining("No document matches"),
    });
  });

  it.each([
    [{}, "query: Required."],
    [{ query: "  " }, "query: Give at least one word to search for."],
    [{ query: "a\0b" }, "query: Contains a NUL character or broken Unicode."],
    [{ query: "a".repeat(2001) }, "query: Use at most 2,000 characters."],
    [{ query: 7 }, "query: Invalid input: expected string"],
    [{ query: "a", limit: 0 }, "limit:"],
    [{ query: "a", sorce: "docs" }, '"sorce"'],
  ])("names what is wrong with malformed query %#, on record", async (args, message) => {
    expect(await refusal(agent.call("search_docs", args))).toEqual({
      code: "invalid_input",
      message: expect.stringContaining(message),
    });
    expect((await workspace.events()).at(-1)).toMatchObject({ action: "search_docs", outcome: "invalid" });
  });
});

describe("read_doc", () => {
  it.each([1, 2, 7, 5000])("gives Markdown as written, in pages of %i tokens", async (max_tokens) => {
    const pages = [await read({ max_tokens })];
    while (pages.at(-1).next_cursor) pages.push(await read({ max_tokens, cursor: pages.at(-1).next_cursor }));
    expect(pages.map(({ text }) => text).join("")).toBe(guide);
    for (const { text } of pages)
      expect([text.isWellFormed(), text.length <= max_tokens * 4]).toEqual([true, true]);
  });

  it.each(["Limits", "guide > limits", "## Limits", "#limits"])(
    "gives the section %s with its subsections",
    async (heading) => {
      const { text, ...rest } = await read({ heading });
      expect(text.trimEnd()).toBe("## Limits\r\n\r\n* one 🙂🙂🙂\r\n\r\n### Burst\r\n\r\nTen.");
      expect(rest).toMatchObject({ heading: "Guide > Limits", lines: expect.stringMatching(/^9-/) });
    },
  );

  it.each(["13-15", [13, 15]])("gives the lines %j", async (lines) => {
    expect(await read({ lines })).toMatchObject({ text: "### Burst\r\n\r\nTen.\r\n", lines: "13-15" });
  });

  it("names a wrong heading, range, cursor or path", async () => {
    expect((await refusal(read({ heading: "Pricing" }))).message).toContain(
      "It has: Guide; Limits; Burst; After.",
    );
    expect((await refusal(read({ lines: "90-99" }))).message).toContain("only 19 lines");
    expect(await codeOf(read({ lines: "5-2" }))).toBe("invalid_input");
    expect(await codeOf(read({ cursor: "junk" }))).toBe("invalid_cursor");
    expect(await codeOf(read({ path: "../../etc/passwd" }))).toBe("document_not_found");
  });

  it("never joins pages of two releases", async () => {
    const { source, operator } = await scenario();
    const { sync } = await source({ "a.md": "First line\nSecond line\n" });
    const page = (cursor) =>
      operator.call("read_doc", { source: "docs", path: "a.md", max_tokens: 3, cursor });
    const { next_cursor } = await page();
    await sync({ "a.md": "Other line\nAnother line\n" });
    expect(await codeOf(page(next_cursor))).toBe("document_changed");
  });
});

describe("every call", () => {
  it("is not answered unless its event is stored", async () => {
    expect(
      await withBrokenTrail(() =>
        read().then(
          () => "answered",
          () => "refused",
        ),
      ),
    ).toBe("refused");
  });

  it("shows its arguments to security, and not to an admin", async () => {
    await agent.find("burst");
    const latest = async (role) =>
      (await listEvents(await (await workspace.person(role)).principal(), { kind: "tool" })).events[0];
    expect((await latest("security")).details).toMatchObject({
      arguments: { query: "burst" },
      documents: [{ path: "a b/guide #1.md", release: 1 }],
    });
    expect(await latest("admin")).toMatchObject({ action: "search_docs", actor_id: agent.id, details: null });
    expect(await codeOf(latest("curator"))).toBe("missing_permission");
  });

  it("counts against the key's limit exactly, even in parallel", async () => {
    const { secret, id } = await workspace.key({ rate_limit: 5 });
    const post = () =>
      new Request("http://127.0.0.1/", { method: "POST", headers: { authorization: `Bearer ${secret}` } });
    const responses = await Promise.all(
      Array.from({ length: 12 }, () => serveToolOverRest(post(), "list_sources")),
    );
    expect(responses.map(({ status }) => status).sort()).toEqual([
      ...Array(5).fill(200),
      ...Array(7).fill(429),
    ]);
    expect(Number(responses.find(({ status }) => status === 429).headers.get("retry-after"))).toBeGreaterThan(
      0,
    );
    expect(await workspace.events({ actorId: id, outcome: "denied" })).toHaveLength(1);
  });
});
