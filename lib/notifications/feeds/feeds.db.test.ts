import { afterEach, expect, it } from "vitest";
import { sealEverything } from "@/lib/audit/chain/seal-events";
import { note } from "@/lib/audit/testing/trail";
import { startServer } from "@/lib/ingest/connectors/testing/http-server";
import { db } from "@/lib/platform/db";
import { codeOf, runJobs, scenario } from "@/lib/runtime/testing/scenario";
import { listChannels } from "../list-channels";
import { wakeFeeds } from "../outbox/feed-messages";
import { signatureHeaders } from "../outbox/webhook-signature";
import { sendDigests } from "../send-digests";
import { deliverAt, removeChannels } from "../testing/channels";
import { findFailingFeeds, listFeeds } from "./list-feeds";

afterEach(removeChannels);

async function fedWorkspace(input = {}) {
  const workspace = await scenario();
  const receiver = { status: 200 };
  const { url, requests } = await startServer(() => ({ status: receiver.status, body: "ok" }));
  const feed = await workspace.operator.run("addFeed", { url, history: true, ...input });
  const state = async () => (await listFeeds(await workspace.operator.principal()))[0];
  return { ...workspace, feed, receiver, requests, state };
}

it("delivers every event in order, signed, in batches that a collector takes, with markup as text", async () => {
  const { operator, workspaceId, feed, requests, state, events } = await fedWorkspace({
    header: "Authorization: Splunk example",
  });
  await note(operator, "<script>=cmd()</script>");
  for (let count = 0; count < 150; count++) await note(operator, "q".repeat(4000));
  await sealEverything(workspaceId);
  await wakeFeeds();
  await runJobs();

  const sent = requests.flatMap(({ body }) => JSON.parse(body).data.events);
  expect(sent.map(({ id }) => id)).toEqual((await events()).map(({ id }) => String(id)));
  expect(sent.map(({ details }) => details.arguments?.query)).toContain("<script>=cmd()</script>");
  expect(requests).toHaveLength(2);
  for (const { body, headers } of requests) {
    expect(String(body)).not.toContain("<");
    const sentAt = new Date(headers["webhook-timestamp"] * 1000);
    expect(headers).toMatchObject({
      authorization: "Splunk example",
      ...signatureHeaders(feed.secret, headers["webhook-id"], String(body), sentAt),
    });
  }
  expect(await state()).toMatchObject({ status: "delivered", backlog: 0 });
  expect(JSON.stringify([sent, await db().channel.findMany({ omit: { postedSeq: true } })])).not.toContain(
    "Splunk example",
  );
});

it("shows its backlog while the receiver refuses, never gives up, and then loses nothing", async () => {
  const { operator, workspaceId, feed, receiver, requests, state, events } = await fedWorkspace({
    format: "jsonl",
  });
  const inDays = (days) => new Date(Date.now() + days * 86_400_000);
  for (const [day, status] of [503, 400, 410, 500, 401].entries()) {
    receiver.status = status;
    await note(operator, `day ${day}`);
    await sealEverything(workspaceId);
    await deliverAt(feed.id, inDays(day * 2));
    expect(await state()).toMatchObject({
      status: "retrying",
      backlog: (await events()).length,
      last_error: expect.stringContaining(String(status)),
    });
  }
  expect(await findFailingFeeds(await operator.principal())).toMatchObject([{ severity: "error" }]);
  expect(new Set(requests.splice(0).map(({ headers }) => headers["webhook-id"])).size).toBe(1);

  receiver.status = 200;
  await operator.run("retryFeed", { id: feed.id });
  await sealEverything(workspaceId);
  await deliverAt(feed.id, new Date());
  const lines = requests.flatMap(({ body }) => String(body).trimEnd().split("\n"));
  expect(lines.map((line) => JSON.parse(line).seq)).toEqual(
    (await events()).map((_event, index) => index + 1),
  );
});

it("is no team's channel: admins cannot see, test or remove it, and it gets no digest", async () => {
  const { person, feed } = await fedWorkspace();
  const admin = await person("admin");
  expect(await listChannels(await admin.principal())).toEqual([]);
  for (const command of ["removeChannel", "testChannel"])
    expect(await codeOf(admin.run(command, { id: feed.id }))).toBe("channel_not_found");
  await sendDigests();
  expect(await db().outboxMessage.count()).toBe(0);
  expect(await codeOf((await person("security")).run("addFeed", { url: "http://127.0.0.1:9/" }))).toBe(
    "location_not_allowed",
  );
});
