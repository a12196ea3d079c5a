import { createHmac } from "node:crypto";
import { afterEach, beforeAll, describe, expect, it } from "vitest";
import { redirect, startServer, stopServers } from "@/lib/ingest/connectors/testing/http-server";
import { db, transaction } from "@/lib/platform/db";
import { settings } from "@/lib/platform/settings";
import { runJobs, scenario } from "@/lib/runtime/testing/scenario";
import { hoursAfter } from "../intervals";
import { deliverAt, removeChannels, run, SECRET_PATH, summaryOf, webhookChannel } from "../testing/channels";
import { smtpRefusal, startMailServer } from "../testing/mail-server";
import { deliverMessages } from "./deliver-messages";
import { postMessage } from "./post-message";
import { tendOutbox } from "./tend-outbox";

const start = new Date("2020-01-01T00:00:00Z");
const after = (hours) => hoursAfter(start, hours);
const url = "https://colophon.example.com/w/main";
const message = (name) => ({
  type: "example.sent",
  title: name,
  lines: [{ text: "Café", url }],
  url,
  data: { name },
});
const namesAt = (channel) => channel.bodies().map(({ data }) => data.name);
const rowsOf = (channelId) => db().outboxMessage.findMany({ where: { channelId }, orderBy: { id: "asc" } });

async function post(id, ...names) {
  for (const name of names) await transaction((tx) => postMessage(tx, id, message(name), start));
}

let world, operator;
beforeAll(async () => {
  world = await scenario();
  ({ operator } = world);
});
afterEach(removeChannels);

describe("a webhook", () => {
  it("gets what was committed, in order and signed, from the job queue", async () => {
    const channel = await webhookChannel(operator);
    const undone = transaction(async (tx) => {
      await postMessage(tx, channel.id, message("undone"), start);
      throw new Error("Rolled back");
    });
    await expect(undone).rejects.toThrow("Rolled back");
    await post(channel.id, "one", "two");
    await runJobs();

    expect(namesAt(channel)).toEqual(["one", "two"]);
    expect(channel.bodies()[0]).toEqual({
      type: "example.sent",
      timestamp: start.toISOString(),
      text: `*one*\n• <${url}|Café>`,
      data: { name: "one" },
    });
    const [{ method, path, headers, body }] = channel.requests;
    const hmac = createHmac("sha256", Buffer.from(channel.secret.replace("whsec_", ""), "base64"));
    hmac.update([headers["webhook-id"], headers["webhook-timestamp"], body].join("."));
    expect(headers["webhook-signature"]).toBe(`v1,${hmac.digest("base64")}`);
    expect([method, path, headers["content-type"]]).toEqual(["POST", SECRET_PATH, "application/json"]);
  });

  it("is left alone for as long as it asks, then gets the same message again before the next", async () => {
    const channel = await webhookChannel(operator);
    channel.replies.push({ status: 429, headers: { "retry-after": "7200" } });
    await post(channel.id, "one", "two");
    await deliverAt(channel.id, start);
    await deliverAt(channel.id, after(1.5));
    expect(await summaryOf(operator, channel.id)).toMatchObject({
      status: "retrying",
      backlog: 2,
      lastError: "The webhook answered 429 Too Many Requests.",
      nextAttemptAt: after(2),
    });
    const jobs = await db().$queryRaw`
      SELECT round(extract(epoch FROM run_at - updated_at) / 60)::int AS minutes FROM graphile_worker.jobs
      WHERE key = ${`outbox:${channel.id}`}`;
    expect(jobs).toEqual([{ minutes: 30 }]);

    await deliverAt(channel.id, after(2));
    expect(namesAt(channel)).toEqual(["one", "one", "two"]);
    const [first, again, next] = channel.requests.map(({ headers }) => headers);
    expect(again["webhook-id"]).toBe(first["webhook-id"]);
    expect(next["webhook-id"]).not.toBe(first["webhook-id"]);
    expect(again["webhook-timestamp"] - first["webhook-timestamp"]).toBe(7200);
    expect(await summaryOf(operator, channel.id)).toMatchObject({
      status: "delivered",
      backlog: 0,
      lastError: null,
      lastDeliveredAt: after(2),
    });
  });

  it("loses a message only after three days, and then gets the next", async () => {
    const channel = await webhookChannel(operator);
    channel.replies.push(...Array(3).fill({ status: 500, body: `No route ${SECRET_PATH}` }));
    await post(channel.id, "one", "two");
    for (const hours of [0, 71, 72]) await deliverAt(channel.id, after(hours));
    expect(await rowsOf(channel.id)).toMatchObject([
      {
        state: "failed",
        attempts: 3,
        lastError: "The webhook answered 500 Internal Server Error. Given up after 3 days.",
      },
      { state: "delivered", attempts: 1 },
    ]);
  });

  it.each([
    [{ status: 400 }, "400 Bad Request"],
    [{ status: 410 }, "add the new one"],
    [redirect("/elsewhere", 307), "Redirects are not followed"],
    [{ body: "x".repeat(2 ** 20 + 1) }, "larger than 1 MB"],
  ])("fails a message at once on final answer %#", async (reply, words) => {
    const channel = await webhookChannel(operator);
    channel.replies.push(reply);
    await post(channel.id, "one", "two");
    await deliverAt(channel.id, start);
    expect(channel.requests.map(({ path }) => path)).toEqual([SECRET_PATH, SECRET_PATH]);
    expect(await rowsOf(channel.id)).toMatchObject([
      { state: "failed", lastError: expect.stringContaining(words) },
      { state: "delivered" },
    ]);
  });

  it("that is down is reported without its URL", async () => {
    const { id } = await webhookChannel(operator);
    await stopServers();
    await post(id, "one");
    await deliverAt(id, start);
    expect((await summaryOf(operator, id)).lastError).toBe(
      "The webhook could not be reached: the connection was refused. Check the host and port.",
    );
  });

  it("on a private host is called only while the operator allows the host", async () => {
    const allow = (hosts) => operator.run("allowLocations", { roots: [], hosts });
    await allow(["127.0.0.1"]);
    const channel = await webhookChannel(await world.person("curator", ["platform"]));
    await post(channel.id, "one");
    await allow([]);
    await deliverAt(channel.id, start);
    expect((await summaryOf(operator, channel.id)).lastError).toContain("127.0.0.1 is a private host");
    expect(channel.requests).toEqual([]);
    await allow(["127.0.0.1"]);
    await deliverAt(channel.id, after(1));
    expect(namesAt(channel)).toEqual(["one"]);
  });

  it("whose secret cannot be opened says so", async () => {
    const { id } = await webhookChannel(operator);
    await db().channel.update({ where: { id }, data: { webhook: "damaged" } });
    await post(id, "one");
    await deliverAt(id, start);
    expect((await summaryOf(operator, id)).lastError).toContain("cannot be decrypted");
  });

  it("is not blamed for an attempt that the worker cut short", async () => {
    const stopping = new AbortController();
    const server = await startServer(() => void stopping.abort(new Error("Stopping")));
    const { id } = await run(operator, "addChannel", { team: "platform", url: server.url });
    await post(id, "one");
    await expect(deliverMessages(id, stopping.signal)).rejects.toThrow("Stopping");
    expect(await rowsOf(id)).toMatchObject([{ state: "waiting", attempts: 0, lastError: null }]);
  });
});

describe("mail", () => {
  const password = ["made", "up", "p@ss:word"].join("-");
  const login = `colophon:${encodeURIComponent(password)}@`;
  const onAuth = (auth, _session, done) =>
    auth.password === password ? done(null, { user: auth.username }) : done(smtpRefusal(535));
  const withTls = { onAuth, disabledCommands: [], logger: false };
  const refusing = (step, code) => ({ [step]: (_address, _session, done) => done(smtpRefusal(code)) });

  async function mailOnce(beforeSending = () => undefined) {
    const { id } = await run(operator, "addChannel", { team: "platform", email: "team@example.com" });
    await post(id, "Hello");
    await beforeSending();
    await deliverAt(id, start);
    return summaryOf(operator, id);
  }

  it("arrives over TLS, after signing in", async () => {
    const { mails } = await startMailServer(withTls, { login, query: "?tls.rejectUnauthorized=false" });
    expect((await mailOnce()).status).toBe("delivered");
    expect(mails).toMatchObject([{ to: ["team@example.com"], secure: true }]);
    for (const line of ["From: Colophon <colophon@example.com>", "Subject: Hello", `Caf=C3=A9\r\n${url}`])
      expect(mails[0].body).toContain(line);
  });

  it.each([
    ["a busy server", refusing("onRcptTo", 451), {}, "retrying", "for now (451)"],
    ["an unknown recipient", refusing("onRcptTo", 550), {}, "failed", "refused this address (550)"],
    ["a refused sender", refusing("onMailFrom", 553), {}, "retrying", "Check COLOPHON_MAIL_FROM"],
    ["a missing password", { onAuth, authOptional: false }, {}, "retrying", "refused the sign-in"],
    [
      "a wrong password",
      withTls,
      { login: "a:b@", query: "?tls.rejectUnauthorized=false" },
      "retrying",
      "(535)",
    ],
    ["a server without TLS", { onAuth }, { login }, "retrying", "did not start TLS"],
    ["an untrusted certificate", withTls, { login }, "retrying", "certificate is not trusted"],
  ])("explains %s", async (_case, options, address, status, words) => {
    const { mails } = await startMailServer(options, address);
    expect(await mailOnce()).toMatchObject({ status, lastError: expect.stringContaining(words) });
    expect(mails).toEqual([]);
  });

  it("waits for a server that is down, and does not name it", async () => {
    const { stop } = await startMailServer();
    const { status, lastError } = await mailOnce(stop);
    expect([status, lastError]).toEqual(["retrying", expect.stringContaining("could not be reached")]);
    expect(lastError).not.toContain("127.0.0.1");
  });

  it("waits for settings that were taken away", async () => {
    await startMailServer();
    const { lastError } = await mailOnce(() => (settings().mail = null));
    expect(lastError).toContain("Mail is not set up");
  });
});

describe("tending", () => {
  it("prunes after 30 days, all but the last delivery, the last failure and what waits", async () => {
    const channel = await webhookChannel(operator);
    channel.replies.push({ status: 400 }, {}, {}, { status: 400 }, { status: 503 });
    await post(channel.id, "old failure", "old delivery", "delivery", "failure", "waiting");
    await deliverAt(channel.id, start);
    await tendOutbox(after(29 * 24));
    expect(await rowsOf(channel.id)).toHaveLength(5);
    await tendOutbox(after(31 * 24));
    const kept = (await rowsOf(channel.id)).map(({ payload }) => payload.title);
    expect(kept).toEqual(["delivery", "failure", "waiting"]);
  });

  it("restarts a channel that has lost its job", async () => {
    const channel = await webhookChannel(operator);
    await post(channel.id, "one");
    await db().$executeRaw`SELECT FROM graphile_worker.remove_job(${`outbox:${channel.id}`})`;
    await runJobs();
    expect(channel.requests).toEqual([]);
    await tendOutbox();
    await runJobs();
    expect(namesAt(channel)).toEqual(["one"]);
  });
});
