// Made from the lists of commands, tools and routes, so that a new one cannot be left out.
import { beforeAll, describe, expect, it } from "vitest";
import { allPermissions, rolePermissions, roles } from "@/lib/access/permissions";
import { db } from "@/lib/platform/db";
import { commands } from "@/lib/runtime/catalog";
import { scenario } from "@/lib/runtime/testing/scenario";
import { serveMcp } from "@/lib/tools/serve-mcp";
import { serveToolOverRest } from "@/lib/tools/serve-rest";
import { endpoints, tools } from "@/lib/tools/tool-list";
import { routes } from "./routes";
import { serveApi } from "./serve-api";
import { everyCall, furnishedWorkspace } from "./testing/every-call";

const grantable = allPermissions.filter((scope) => scope !== "workspace:manage");
const nameOf = (route) =>
  Object.keys(commands).find((name) => commands[name] === route.command) ?? `${route.method} ${route.path}`;
let owner, other, calls, people, stranger;

function request(path, method, { secret, workspace }, body) {
  const headers = { "content-type": "application/json", accept: "application/json, text/event-stream" };
  if (secret) headers.authorization = `Bearer ${secret}`;
  if (workspace) headers["colophon-workspace"] = workspace;
  return new Request(`http://127.0.0.1${path}`, { method, headers, body: body && JSON.stringify(body) });
}

const answerOf = async (response) => ({ status: response.status, text: await response.text() });

async function overApi(route, caller, input, findSession = async () => null) {
  const path = route.path.replace(/\{(\w+)\}/g, (_all, name) => input[name]);
  const inQuery = route.method === "GET" || route.takesFile;
  const sent = request(
    `/api/v1${path}?${inQuery ? new URLSearchParams(input) : ""}`,
    route.method,
    caller,
    route.method === "GET" ? undefined : input,
  );
  return answerOf(await serveApi(sent, path.split("/").slice(1), findSession));
}

/** Each way in that takes a key: [title, the call's name, the scopes that open it, how to send it]. */
const doors = [
  ...routes.map((route) => [
    `${route.method} ${route.path}`,
    nameOf(route),
    route.permission,
    (caller, input) => overApi(route, caller, input),
  ]),
  ...tools.flatMap(({ name, scope }) => [
    [
      `${name} over REST`,
      name,
      scope,
      async (caller, input) => answerOf(await serveToolOverRest(request("/", "POST", caller, input), name)),
    ],
    [
      `${name} over MCP`,
      name,
      scope,
      async (caller, input) =>
        answerOf(
          await serveMcp(
            request(
              endpoints.find((each) => each.tools.some((tool) => tool.name === name)).path,
              "POST",
              caller,
              {
                jsonrpc: "2.0",
                id: 1,
                method: "tools/call",
                params: { name, arguments: input },
              },
            ),
          ),
        ),
    ],
  ]),
];

const changes = () =>
  db().event.count({
    where: { workspaceId: owner.workspaceId, kind: "command", outcome: { in: ["allowed", "held"] } },
  });

async function expectRefusedOnRecord(send, actorId) {
  const before = await db().event.count({ where: { actorId, outcome: "denied" } });
  await send();
  expect(await db().event.count({ where: { actorId, outcome: "denied" } })).toBe(before + 1);
}

beforeAll(async () => {
  [owner, other] = [await furnishedWorkspace(), await scenario()];
  calls = everyCall(owner.ids, owner.slug);
  people = {};
  for (const role of roles) {
    const person = await owner.person(role, ["platform"]);
    people[role] = {
      person,
      key: await owner.key({ scopes: rolePermissions[role], groups: ["platform"] }, person),
    };
  }
  stranger = await other.key({ scopes: grantable, groups: ["platform"], rate_limit: 100_000 });
});

it("has a row for exactly the commands, tools and routes that exist, and a route for every command", () => {
  const names = [...Object.keys(commands), ...tools.map(({ name }) => name), ...routes.map(nameOf)];
  expect(Object.keys(calls).sort()).toEqual([...new Set(names)].sort());
  expect(Object.keys(commands).filter((name) => !routes.some((route) => nameOf(route) === name))).toEqual([
    "changePassword",
  ]);
});

describe.each(Object.keys(commands))("the command %s", (name) => {
  it("refuses each role that may not run it, on record, and lets the others reach its input check", async () => {
    const [allowed, input] = calls[name];
    expect(commands[name].input.safeParse(input).error).toBeUndefined();
    for (const role of roles) {
      const { person } = people[role];
      if (allowed.split(" ").includes(role))
        await expect(person.run(name, { unknown: 1 }), role).rejects.toMatchObject({ code: "invalid_input" });
      else
        await expectRefusedOnRecord(
          () => expect(person.run(name, input), role).rejects.toMatchObject({ code: "missing_permission" }),
          person.id,
        );
    }
  });
});

describe.each(doors)("%s", (_title, name, permission, send) => {
  it("refuses an anonymous caller and an unknown key", async () => {
    for (const secret of [undefined, "clp_wrong", "not.a.token"]) {
      expect((await send({ secret, workspace: owner.slug }, calls[name][1])).status).toBe(401);
    }
  });

  it("is open to the keys of exactly the roles that may call it", async () => {
    const [allowed, input] = calls[name];
    const before = await changes();
    for (const role of roles) {
      const { key } = people[role];
      if (!allowed.split(" ").includes(role)) {
        await expectRefusedOnRecord(
          async () => expect((await send(key, input)).status, role).toBe(403),
          key.id,
        );
      } else if (name in commands) {
        expect((await send(key, { ...input, unknown: 1 })).status, role).toBe(400);
      } else if (!/^POST \/(uploads|repositories|policy\/import)|^GET \/owner-suggestions/.test(name)) {
        // Another's key or proposal is missing to a member, which is not a refusal of the role.
        expect([200, 404], role).toContain((await send(key, input)).status);
      }
    }
    expect(await changes()).toBe(before);
  });

  it("gives nothing to a key that has every scope but the right ones", async () => {
    const [, input, open] = calls[name];
    const scopes = permission
      ? grantable.filter((scope) => ![permission].flat().includes(scope))
      : ["glossary:read"];
    const key = await owner.key({ scopes, groups: ["platform"] });
    const before = await changes();
    const { status, text } = await send(key, input);
    expect(permission ? [403] : open ? [200] : [403, 404]).toContain(status);
    if (open) expect(text).not.toContain("payroll");
    expect(await changes()).toBe(before);
  });

  it("changes nothing and tells nothing, to a key of another workspace with every scope", async () => {
    const [, input, open] = calls[name];
    const before = await changes();
    // Its own trail repeats the names that it tried.
    const caller = /^GET \/(events$|audit\/(export|summary)|watch|findings)/.test(name)
      ? await (await scenario()).key({ scopes: grantable })
      : stranger;
    const { status, text } = await send(caller, input);
    if (open) expect(text).not.toMatch(new RegExp(["payroll", ...Object.values(owner.ids)].join("|")));
    else if (status === 200) expect(text).toMatch(/"isError":true/);
    else expect([403, 404]).toContain(status);
    expect((await send({ ...caller, workspace: owner.slug }, input)).status).toBe(404);
    expect(await changes()).toBe(before);
  });
});

it.each(routes.map((route) => [`${route.method} ${route.path}`, route]))(
  "%s takes a session cookie only to read",
  async (_title, route) => {
    const { status } = await overApi(
      route,
      { workspace: owner.slug },
      calls[nameOf(route)][1],
      owner.operator.caller,
    );
    expect(status).toBe(route.method === "GET" ? 200 : 401);
  },
);
