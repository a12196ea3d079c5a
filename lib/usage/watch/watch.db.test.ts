import { afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { listEvents } from "@/lib/audit/list-events";
import { note } from "@/lib/audit/testing/trail";
import { passDays } from "@/lib/runtime/testing/clock";
import { codeOf, refusal, scenario } from "@/lib/runtime/testing/scenario";
import { overRest } from "@/lib/tools/testing/call-over-http";
import { findWatched, listWatchItems } from "./watch-list";

let workspace, agent, insider, curator, security, manager;
const watched = async (viewer, kind) =>
  (await listWatchItems(await viewer.principal())).filter((item) => item.kind === kind);
const titles = async (viewer, kind) => (await watched(viewer, kind)).map(({ title }) => title);
const overview = async (viewer) => (await findWatched(await viewer.principal())).map(({ title }) => title);

beforeAll(async () => {
  workspace = await scenario();
  await workspace.source({
    "old.md": "---\narea: legacy\n---\n# Publishing events\n\nPublish straight to the broker.",
    "new.md": "---\nsupersedes: old.md\n---\n# Publishing events\n\nPublish through the outbox.",
    "dusty.md": "---\nreviewed: 2020-01-01\n---\n# Deploying\n\nDeploy by hand.",
    "timeouts.md": "# Timeouts\n\nWait five seconds. A certificate is checked.",
  });
  await workspace.source({ "a.md": "# Widgets\n\nThey spin." }, { name: "orphan", owner: "gone" });
  await workspace.source({ "a.md": "Lighthouses" }, { name: "unread" });
  await workspace.source({ "pay.md": "Salary bands" }, { name: "payroll", owner: "hr", readers: ["hr"] });
  [agent, insider] = [
    await workspace.key({ name: "asker" }),
    await workspace.key({ name: "insider", groups: ["hr"] }),
  ];
  curator = await workspace.person("curator", ["platform"]);
  [security, manager] = [await workspace.person("security"), await workspace.person("manager")];
});
afterEach(() => vi.useRealTimers());

describe("queries with no useful result", () => {
  beforeAll(async () => {
    for (const query of [
      "rotate kafka certificates",
      "rotate kafka certificates",
      "Kafka certificate rotation",
      "how do I rotate the kafka broker certificate?",
      "graphql federation",
      "timeouts",
    ])
      await agent.find(query);
    await agent.call("report_outcome", { guessed: ["rotating Kafka certificates"] });
    await insider.find("layoff list", { source: "payroll" });
  });

  it("are grouped by similarity, for curators, without the asker", async () => {
    const items = await watched(curator, "unanswered");
    expect(items).toMatchObject([
      {
        title: "Nothing answers “rotate kafka certificates”",
        detail: "In 30 days, 4 queries found nothing of use, and agents had to guess 1 time.",
        owner: "curators",
      },
      { title: "Nothing answers “graphql federation”" },
    ]);
    expect(JSON.stringify(items)).not.toMatch(new RegExp(`asker|${agent.id}|/audit`));
    expect(await titles(manager, "unanswered")).toEqual([]);
  });

  it("lead security to their events", async () => {
    const [{ trail }] = await watched(security, "unanswered");
    const { events } = await listEvents(
      await security.principal(),
      Object.fromEntries(new URLSearchParams(trail.split("?")[1])),
    );
    expect(events.map(({ actor_name }) => actor_name)).toEqual(Array(5).fill("asker"));
  });

  it("stay dismissed when another wording takes the lead, and can be opened again", async () => {
    const [{ id }] = await watched(curator, "unanswered");
    expect(await codeOf(curator.run("markFinding", { id, reason: " " }))).toBe("invalid_input");
    await curator.run("markFinding", { id, reason: "We have no Kafka" });
    for (let count = 0; count < 3; count++) await agent.find("Kafka certificate rotation");
    const [item] = await watched(curator, "unanswered");
    expect(item).toMatchObject({
      title: expect.stringContaining("rotation"),
      mark: { mark: "dismissed", reason: "We have no Kafka", by: "Example curator" },
    });
    expect(await overview(curator)).not.toContain(item.title);
    await curator.run("unmarkFinding", { id: item.id });
    expect(await overview(curator)).toContain(item.title);
  });
});

describe("documents and sources", () => {
  it("names one that is returned beside its successor, and a deprecated or stale one that comes first", async () => {
    await agent.find("publishing events");
    await agent.find("broker", { area: "legacy" });
    await agent.find("deploying");
    expect(await titles(curator, "conflict")).toEqual([
      "docs:old.md is returned beside docs:new.md, which supersedes it",
    ]);
    expect(await titles(manager, "outdated")).toEqual([
      "docs:old.md is deprecated, and still comes first",
      "docs:dusty.md is stale, and still comes first",
    ]);
  });

  it("names a much-read one with no owner or an old review, until it is mended", async () => {
    for (let count = 0; count < 10; count++)
      await Promise.all([
        agent.read("docs", "dusty.md"),
        agent.read("orphan", "a.md"),
        agent.read("docs", "new.md"),
      ]);
    expect(await watched(curator, "neglected")).toMatchObject([
      { title: "docs:dusty.md is much read, and is overdue for review", owner: "platform", markable: true },
      { title: "orphan:a.md is much read, and has no owner", owner: "gone", markable: false },
    ]);
    const [, { id }] = await watched(curator, "neglected");
    expect(await codeOf(curator.run("markFinding", { id, reason: "Not mine" }))).toBe("missing_permission");
    await curator.run("markReviewed", { source: "docs", path: "dusty.md" });
    expect(await titles(curator, "neglected")).toEqual(["orphan:a.md is much read, and has no owner"]);
  });

  it("names the most and the never retrieved sources that the viewer may know", async () => {
    expect(await titles(manager, "most_read")).toEqual([
      "docs is the most retrieved source",
      "orphan is among the most retrieved sources",
    ]);
    expect(await titles(manager, "never_read")).toEqual(["unread is never retrieved"]);
  });

  it("takes an agent's report, and tells it of a forbidden document as of a missing one", async () => {
    const conflict = (documents, note) => ({ conflicts: [{ documents, note }] });
    await agent.call("report_outcome", {
      ...conflict(["docs:timeouts.md", "docs:new.md"], "Five or ten?"),
      misled: [{ source: "docs", path: "timeouts.md", note: "It is ten" }],
    });
    await agent.call("report_outcome", conflict(["docs:new.md", "docs:timeouts.md"]));
    await insider.call("report_outcome", conflict(["docs:new.md", "payroll:pay.md"], "Secret"));
    expect(
      await agent.call("report_outcome", {
        cited: ["docs:new.md", "docs:none.md"],
        misled: ["payroll:pay.md"],
      }),
    ).toEqual({ recorded: true, unknown: ["docs:none.md", "payroll:pay.md"] });
    expect(await workspace.events({ action: "report_outcome", outcome: "denied" })).toHaveLength(1);
    expect(await codeOf(agent.call("report_outcome", {}))).toBe("invalid_input");

    expect((await watched(curator, "conflict")).map(({ detail }) => detail).sort()).toEqual([
      "Reported 2 times in 30 days.",
      "Seen 2 times in 30 days.",
    ]);
    expect(await watched(curator, "misled")).toMatchObject([
      {
        title: "docs:timeouts.md misled an agent",
        evidence: [{ text: expect.stringContaining("It is ten") }],
      },
    ]);
    expect(JSON.stringify(await watched(manager, "misled"))).not.toContain("It is ten");
  });
});

it("lets security alone mark a denial expected or not", async () => {
  await refusal(agent.read("payroll", "pay.md"));
  const { id, title } = (await watched(security, "denial")).find(
    (item) => item.title === "asker was denied read_doc",
  );
  expect(await watched(curator, "denial")).toEqual([]);
  expect(await codeOf((await workspace.person("admin")).run("markFinding", { id, reason: "Fine" }))).toBe(
    "missing_permission",
  );
  await security.run("markFinding", { id, mark: "unexpected", reason: "It has no business there" });
  expect(await findWatched(await security.principal())).toContainEqual(
    expect.objectContaining({ title, severity: "error" }),
  );
  await security.run("markFinding", { id, mark: "expected", reason: "A test" });
  await refusal(agent.read("payroll", "pay.md"));
  expect(await overview(security)).not.toContain(title);
});

describe("a key raises a finding", () => {
  it("near its limit, for its owner too", async () => {
    const { key, person, operator } = await scenario();
    const [member, bystander] = [await person("member"), await person("member")];
    const own = await key({ name: "mine" }, member);
    await operator.run("updateKey", { id: own.id, rate_limit: 5 });
    for (let call = 0; call < 3; call++) await overRest(own, "list_sources", {});
    expect(await overview(member)).toEqual([]);
    await overRest(own, "list_sources", {});
    expect(await overview(member)).toEqual(["The key “mine” is near its limit"]);
    expect(await overview(bystander)).toEqual([]);
    for (let call = 0; call < 3; call++) await overRest(own, "list_sources", {});
    expect(await watched(operator, "key")).toMatchObject([
      {
        owner: "Example member",
        detail: "It made 5 of its 5 calls in one minute, and 2 calls got no answer.",
      },
    ]);
  });

  it("when its volume or its denials jump, and not when it is as busy as ever", async () => {
    const { key, operator } = await scenario();
    const [steady, jumpy, probing] = [
      await key({ name: "steady" }),
      await key({ name: "jumpy" }),
      await key({ name: "probing" }),
    ];
    const repeat = async (times, ...call) => {
      for (let count = 0; count < times; count++) await note(...call);
    };
    await repeat(60, steady, "x");
    await repeat(5, jumpy, "x");
    passDays(2.1);
    await repeat(100, steady, "x");
    await repeat(100, jumpy, "x");
    await repeat(10, probing, "x", { outcome: "denied" });
    expect((await titles(operator, "key")).sort()).toEqual([
      "The key “jumpy” has a jump in calls",
      "The key “probing” has a jump in denials",
    ]);
  });
});
