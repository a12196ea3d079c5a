import { inspect } from "node:util";
import { afterEach, describe, expect, it } from "vitest";
import { redirect, startServer, stopServers } from "@/lib/ingest/connectors/testing/http-server";
import { manyPulls, startReading } from "./testing/pull-store";
import { forgeKinds } from "./types";

afterEach(stopServers);

const failure = (code, text) => ({ name: "AppError", code, message: expect.stringContaining(text) });

describe.each(forgeKinds)("%s", (kind) => {
  const permission = kind === "github" ? "read access to the repository's pull requests" : "read_api";

  it("retries a passing failure", async () => {
    const { server, read, numbers } = await startReading(kind, manyPulls(1));
    server.failNext(500, 502);
    await read();
    expect(numbers()).toEqual([1]);
  });

  it("retries a connection that is cut", async () => {
    const { server, read, numbers } = await startReading(kind, manyPulls(1));
    server.intercept = () => (server.requests.length === 2 ? "hang up" : undefined);
    await read();
    expect(numbers()).toEqual([1]);
    expect(server.takeCounts().commits).toBe(2);
  });

  it("gives up on a failure that lasts", async () => {
    const { server, read } = await startReading(kind);
    server.intercept = () => ({ status: 503 });
    await expect(read()).rejects.toMatchObject(failure("location_unreachable", "Try again later"));
    expect(server.requests).toHaveLength(4);
  });

  it("says that a token is refused", async () => {
    const { read } = await startReading(kind);
    await expect(read({ token: "stale" })).rejects.toMatchObject(
      failure("location_denied", "expired or revoked"),
    );
  });

  it("says that a project is missing or hidden", async () => {
    const { server, read } = await startReading(kind);
    await expect(read({}, { ...server.forge, project: "acme/other" })).rejects.toMatchObject(
      failure("location_invalid", "It does not exist, or the token may not see it"),
    );
  });

  it("asks nothing of a private host that is not allowed", async () => {
    const { server, read } = await startReading(kind);
    await expect(read({ privateHosts: [] })).rejects.toMatchObject({ code: "location_not_allowed" });
    expect(server.requests).toEqual([]);
  });

  it.each([
    ["a missing permission", (echo) => ({ status: 403, body: echo }), "location_denied", permission],
    ["a bad request", (echo) => ({ status: 400, body: echo }), "location_invalid", "400 Bad Request"],
    ["a page of HTML", (echo) => ({ body: `<p>${echo}` }), "location_invalid", "is not JSON"],
    ["an object for a list", (echo) => ({ json: { echo } }), "location_invalid", "is not shaped as"],
    [
      "a wrong item",
      (echo) => ({ json: [{ number: echo, iid: echo }] }),
      "location_invalid",
      "is not shaped as",
    ],
  ])("explains %s, without the token that the answer echoes", async (_, reply, code, text) => {
    const { server, read } = await startReading(kind);
    server.intercept = ({ headers }) => reply(headers.authorization);
    const error = await read().catch((error) => error);
    expect(error).toMatchObject(failure(code, text));
    expect(inspect(error, { depth: null })).not.toContain(server.token);
  });

  it("refuses a pull whose address is no web page", async () => {
    const raw = { html_url: "javascript:void 0", web_url: "javascript:void 0" };
    const { read } = await startReading(kind, [{ number: 1, raw }]);
    await expect(read()).rejects.toMatchObject(failure("location_invalid", "_url)"));
  });

  it("does not take reviews that it cannot see for none", async () => {
    const { server, read, numbers } = await startReading(kind, manyPulls(1));
    server.intercept = ({ asks }) => (asks === "reviews" ? { status: 404 } : undefined);
    await expect(read()).rejects.toMatchObject({ code: "location_invalid" });
    expect(numbers()).toEqual([]);
  });

  it("stops when paging goes in a circle", async () => {
    const { server, read } = await startReading(kind, manyPulls(3));
    server.maxPageSize = 2;
    server.intercept = ({ url }) => void url.searchParams.delete("page");
    await expect(read()).rejects.toMatchObject(failure("location_invalid", "circle"));
  });

  it("follows a project that was renamed", async () => {
    const { server, read, numbers } = await startReading(kind, manyPulls(1));
    server.intercept = ({ path }) =>
      path.includes("store") ? redirect(path.replace("store", "shop"), 301) : undefined;
    await read({}, { ...server.forge, project: server.forge.project.replace("shop", "store") });
    expect(numbers()).toEqual([1]);
  });

  it("neither gives the token to another origin that it is redirected to, nor believes it", async () => {
    const other = await startServer(() => ({ json: [] }));
    const { server, read } = await startReading(kind);
    server.intercept = () => redirect(other.url);
    await expect(read()).rejects.toMatchObject(failure("location_invalid", `redirects to ${other.url}`));
    expect(other.requests).toHaveLength(1);
    expect(JSON.stringify(other.requests)).not.toContain(server.token);
  });
});

it.each([
  ["single sign-on", { headers: { "x-github-sso": "required; url=https://github.example/orgs/acme/sso" } }],
  ["IP allow list", { json: { message: "The `acme` organization has an IP allow list enabled." } }],
])("names GitHub's %s as the cause", async (cause, reply) => {
  const { server, read } = await startReading("github");
  server.intercept = () => ({ status: 403, ...reply });
  await expect(read()).rejects.toMatchObject(failure("location_denied", cause));
});
