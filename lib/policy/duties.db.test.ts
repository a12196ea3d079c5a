import { afterEach, beforeEach, expect, it } from "vitest";
import { startServer, stopServers } from "@/lib/ingest/connectors/testing/http-server";
import { db } from "@/lib/platform/db";
import { codeOf, runJobs, scenario } from "@/lib/runtime/testing/scenario";
import { findPolicyDuties } from "./policy-findings";
import { assembly, libraryFiles, statement } from "./testing/records";

let workspace, operator, sync;
const status = (input = {}, by = operator) => by.call("get_compliance_status", input);
const duties = async (person) => (await findPolicyDuties(await person.principal())).map(({ title }) => title);
const waiver = { statement: "data-1", team: "platform", reason: "An old ledger", ends: "7d" };

async function lapse() {
  await db().policyException.updateMany({
    where: { workspaceId: workspace.workspaceId },
    data: { endsAt: new Date(Date.now() - 1000) },
  });
}

beforeEach(async () => {
  workspace = await scenario();
  ({ operator } = workspace);
  ({ sync } = await workspace.source(libraryFiles));
});
afterEach(stopServers);

it("grants an exception through the inbox, and ends it by the clock", async () => {
  const [member, security] = [
    await workspace.person("member", ["platform"]),
    await workspace.person("security"),
  ];
  const { request } = await member.run("grantException", waiver);
  expect((await status()).exceptions).toEqual([]);
  await security.run("approveRequest", { id: request });
  expect((await status({ team: "platform" })).exceptions).toMatchObject([
    { statement: "DATA-1", requested_by: "Example member", granted_by: "Example security" },
  ]);
  for (const other of [{ team: "sre" }, { service: "ledger" }, { statement: "DATA-2" }])
    expect((await status(other)).exceptions).toEqual([]);
  expect((await status({ team: "platform", service: "ledger", assembly: "OPEN" })).exceptions).toHaveLength(
    1,
  );
  expect(await duties(member)).toEqual(["The exception to DATA-1 is about to lapse"]);

  await lapse();
  expect((await operator.call("get_statement_guidance", { code: "DATA-1" })).exceptions).toEqual([]);
  await runJobs({ delayed: true });
  expect(await workspace.events({ action: "exception.lapse" })).toHaveLength(1);
});

it("needs an approver who may read the statement, as it was when they were asked", async () => {
  const [insider, security] = [
    await workspace.person("member", ["restricted-readers"]),
    await workspace.person("security"),
  ];
  const secret = { ...waiver, statement: "SECRET-1" };
  expect(await codeOf(security.run("grantException", secret))).toBe("record_not_found");
  expect(
    await codeOf(
      security.run("approveRequest", { id: (await insider.run("grantException", secret)).request }),
    ),
  ).toBe("cannot_approve");
  const { id } = await operator.run("grantException", secret);
  expect([
    (await status({}, security)).exceptions,
    await codeOf(security.run("endException", { id })),
  ]).toEqual([[], "exception_not_found"]);

  const { request } = await insider.run("grantException", waiver);
  await sync({ "encrypt.md": statement("DATA-1", "Something else.") });
  expect(await codeOf(security.run("approveRequest", { id: request }))).toBe("review_outdated");
});

it("has a team confirm a version, and asks again for the next", async () => {
  const [member, stranger] = [await workspace.person("member", ["sre"]), await workspace.person("member")];
  await operator.run("askAttestation", { assembly: "open", teams: ["sre", "platform"], due: "10d" });
  await operator.run("askAttestation", { assembly: "ALL", teams: ["sre"], due: "10d" });
  const states = async () =>
    (await status({}, member)).attestations.map(
      ({ team, assembly: code, version, state }) => `${team} ${code} ${version} ${state}`,
    );
  const confirm = (by, version) => by.run("confirmAttestation", { assembly: "OPEN", team: "sre", version });
  expect(await duties(member)).toEqual(["The team sre has yet to confirm OPEN 1.0"]);
  expect(await codeOf(confirm(stranger, "1.0"))).toBe("missing_permission");
  await confirm(member, "1.0");
  expect([await states(), await duties(member)]).toEqual([
    ["platform OPEN 1.0 due", "sre OPEN 1.0 confirmed"],
    [],
  ]);

  await operator.run("stopAttestation", { assembly: "OPEN", team: "platform" });
  await sync({ "open.md": assembly("OPEN", "1.10", ["DATA-1"]) });
  expect(await states()).toEqual(["sre OPEN 1.10 due"]);
  expect(
    Math.round(
      (Date.parse((await status({ assembly: "OPEN" })).attestations[0].due_at) - Date.now()) / 86_400_000,
    ),
  ).toBe(10);
  expect(await codeOf(confirm(member, "1.0"))).toBe("review_outdated");
  await db().attestation.updateMany({
    where: { workspaceId: workspace.workspaceId },
    data: { dueAt: new Date(0) },
  });
  expect(await states()).toEqual(["sre OPEN 1.10 overdue"]);
});

it("sends each webhook, in order, the events that its team may read", async () => {
  const [open, cleared] = [
    await startServer(() => ({ body: "ok" })),
    await startServer(() => ({ body: "ok" })),
  ];
  await operator.run("addPolicyWebhook", { url: open.url });
  await operator.run("addPolicyWebhook", { url: cleared.url, team: "restricted-readers" });
  const curator = await workspace.person("curator");
  expect(await codeOf(curator.run("addPolicyWebhook", { url: open.url, team: "restricted-readers" }))).toBe(
    "missing_permission",
  );

  await sync({
    "review.md": null,
    "secret.md": statement("SECRET-1", "Changed.", { sensitivity: "restricted" }),
    "all.md": assembly("ALL", "2", ["SECRET-1"]),
    "open.md": assembly("OPEN", "2", ["DATA-1"]),
  });
  await operator.run("grantException", waiver);
  await lapse();
  for (let round = 0; round < 3; round++) await runJobs({ delayed: true });
  const heard = ({ requests }) =>
    requests.map(({ body }) => JSON.parse(body)).map(({ type, data }) => `${type} ${data.code}`);
  const common = [
    "policy.statement.changed CHG-1",
    "policy.exception.granted DATA-1",
    "policy.exception.lapsed DATA-1",
  ];
  expect(heard(open)).toEqual(["policy.assembly.published OPEN", ...common]);
  expect(heard(cleared)).toEqual([
    "policy.assembly.published ALL",
    "policy.assembly.published OPEN",
    "policy.statement.changed SECRET-1",
    ...common,
  ]);
  expect(open.requests[0].headers["webhook-signature"]).toMatch(/^v1,/);
});
