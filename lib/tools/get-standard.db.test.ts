import { beforeAll, expect, it } from "vitest";
import { db } from "@/lib/platform/db";
import { scenario } from "@/lib/runtime/testing/scenario";
import { callTool } from "./call-tool";
import { unpackAnswer } from "./stored-answer";

const page = (frontMatter, body) => `---\n${frontMatter}\n---\n\n${body}\n`;
const filler = "More of the same, at some length. ".repeat(100);
let agent, cleared;

beforeAll(async () => {
  const { source, key } = await scenario();
  await source({
    "outbox.md": page(
      "class: practice\nsupersedes: direct.md",
      `# Outbox\n\nPublish events through the outbox.\n\n${filler}`,
    ),
    "direct.md": "# Direct\n\nCall the broker yourself.",
    "service.md": page(
      "class: blueprint\nexample_for: outbox.md",
      `# Skeleton\n\nA relay and a table.\n\n${filler}`,
    ),
    "booking.md": page("example_for: outbox.md", "# Booking\n\n```ts\nconfirmShipment();\n```"),
    "invoice.md": page("example_for: service.md", "# Invoice\n\nAnother."),
    "gone.md": page("status: deprecated", "# Fax\n\nSend a telefax."),
  });
  await source(
    { "loss.md": page("policy_behind: docs:outbox.md", "# No loss\n\nNothing may vanish.") },
    { name: "policies", class: "policy", sensitivity: "confidential" },
  );
  [agent, cleared] = [await key(), await key({ groups: ["confidential-readers"] })];
});

it.each(["publish events", "call the broker", "confirmShipment"])(
  "follows relations from what “%s” matches",
  async (task) => {
    expect(await cleared.call("get_standard", { task, max_tokens: 5000, source: "docs" })).toMatchObject({
      rule: { path: "outbox.md", lines: "6-10", text: expect.stringMatching(/^# Outbox/) },
      blueprint: { path: "service.md" },
      example: { path: "booking.md", text: "# Booking\n\n```ts\nconfirmShipment();\n```" },
      policy: { source: "policies", path: "loss.md" },
      avoid: [{ path: "direct.md", warning: expect.stringContaining("outbox.md") }],
      related: [{ path: "invoice.md" }],
    });
  },
);

it("shows no trace of a forbidden part", async () => {
  const { output, text } = await callTool("get_standard", await agent.caller(), { task: "publish events" });
  expect(output.rule.path).toBe("outbox.md");
  expect(text + JSON.stringify(output)).not.toMatch(/loss|policies/i);
});

it.each([200, 400, 700, 1200])("fits %i tokens, says so, and can be replayed", async (max_tokens) => {
  const { output, text } = await callTool("get_standard", await cleared.caller(), {
    task: "publish events",
    max_tokens,
  });
  expect(text.length).toBeLessThanOrEqual(max_tokens * 4);
  expect([output.rule.text, output.notice]).toEqual([
    expect.stringContaining("through the outbox"),
    expect.stringContaining("read_doc"),
  ]);
  const { body } = await db().answer.findFirstOrThrow({ orderBy: { eventId: "desc" } });
  expect((await unpackAnswer(body)).output).toEqual(output);
});

it("gives no rule where there is none, or only a retired one", async () => {
  expect(await agent.call("get_standard", { task: "sourdough" })).toMatchObject({
    rule: null,
    avoid: [],
    notice: expect.stringContaining("No document"),
  });
  expect(await agent.call("get_standard", { task: "telefax" })).toMatchObject({
    rule: null,
    avoid: [{ path: "gone.md" }],
    notice: expect.stringContaining("retired"),
  });
});
