// Who may make each call, written out apart from the code, and a valid input for it that aims at one workspace.
import { makeRepository } from "@/lib/ingest/connectors/testing/make-repository";
import { listEvents } from "@/lib/audit/list-events";
import { db } from "@/lib/platform/db";
import { runJobs, scenario } from "@/lib/runtime/testing/scenario";
import { listWatchItems } from "@/lib/usage/watch/watch-list";

const all = "admin curator security manager member";
const curating = "admin curator";
const reviewing = "admin security";
const deciding = "admin curator security";
const metering = "admin curator security manager";
const managing = "admin curator manager";
const operator = "";

/** A workspace that has one of everything, each named or numbered so that a leak shows. */
export async function furnishedWorkspace() {
  const workspace = await scenario();
  const { operator: owner } = workspace;
  const { first } = await workspace.source(
    { "salaries.md": "Figures", "salaries.xlsx": "x" },
    { name: "payroll", publish: "review" },
  );
  await owner.run("addSource", { hosted: true, name: "payroll-notes", owner: "platform", publish: "auto" });
  await owner.run("saveDocument", { source: "payroll-notes", path: "a.md", content: "Figures" });
  await owner.run("createLabel", { name: "payroll-label", groups: ["payroll-team"] });
  const [admin, member] = [await workspace.person("admin"), await workspace.person("member")];
  const ids = {
    syncs: first.id,
    proposals: first.proposalId,
    keys: (await workspace.key({ name: "payroll agent" })).id,
    members: member.id,
    requests: (await admin.run("updateSource", { source: "payroll", publish: "auto" })).request,
    channels: (await owner.run("addChannel", { team: "platform", url: "http://127.0.0.1:9/hook" })).id,
    invitations: (await admin.run("createInvitation", { email: "payroll@example.com", role: "member" })).id,
    grants: (
      await owner.run("createGrant", {
        member: member.id,
        group: "platform",
        ends: "1d",
        reason: "payroll run",
      })
    ).id,
    reviews: (await owner.run("startReview", { kind: "keys" })).id,
    closedReview: (await owner.run("startReview", { kind: "keys" })).id,
  };
  const lineOf = async (reviewId) => (await db().reviewLine.findFirstOrThrow({ where: { reviewId } })).id;
  await owner.run("decideLines", {
    id: ids.closedReview,
    lines: [await lineOf(ids.closedReview)],
    decision: "keep",
  });
  await owner.run("closeReview", { id: ids.closedReview });
  await owner.run("saveMapping", { claim: "payroll claim" });
  const feed = await owner.run("addFeed", { url: "http://127.0.0.1:9/siem" });
  await owner.call("report_outcome", { misled: [leaked] });
  await owner.find("figures");
  const { events } = await listEvents(await owner.principal(), { kind: "tool" });
  const finding = (await listWatchItems(await owner.principal())).find(({ kind }) => kind === "misled");
  const code = makeRepository({ "payroll.ts": "Figures" });
  await owner.run("addRepository", { name: repository, team: "platform", location: code.path });
  await runJobs();
  const digest = await owner.run("addDigest", { url: "http://127.0.0.1:9/payroll" });
  Object.assign(ids, { changes: code.git("rev-parse", "HEAD"), digests: digest.id });
  await owner.run("saveSuite", { suite, gate: false, cases: [{ name: "payroll-case", task: "figures" }] });
  ids.evaluation = (await owner.run("runSuite", { suite, agent: { model: "any", prompt: "any" } })).id;
  const records = {
    "rule.md": "record: statement\ncode: PAYROLL-1\ndomain: pay\nenforcement: mandatory",
    "all.md": "record: assembly\ncode: PAYROLL\nversion: 1\nstatements: PAYROLL-1",
  };
  for (const [path, fields] of Object.entries(records))
    await owner.run("saveDocument", {
      source: leaked.source,
      path,
      content: `---\n${fields}\n---\n# Pay\n\nPay on time.`,
    });
  await owner.run("askAttestation", { assembly, teams: ["platform"], due: "1d" });
  ids.exceptions = (await owner.run("grantException", waiver)).id;
  ids.webhooks = (await owner.run("addPolicyWebhook", { url: "http://127.0.0.1:9/payroll" })).id;
  const trail = { feeds: feed.id, runs: events[0].run_id, finding: finding.id };
  // An event's id is a small number, which any answer might hold.
  const every = Object.defineProperty({ ...ids, ...trail }, "events", { value: events[0].id });
  return { ...workspace, ids: Object.assign(every, { line: await lineOf(ids.reviews) }) };
}

const source = "payroll";
const suite = "payroll-suite";
const assembly = "PAYROLL";
const waiver = { statement: "PAYROLL-1", team: "platform", reason: "Why", ends: "1d" };
const repository = "payroll-code";
const leaked = { source: "payroll-notes", path: "a.md" };

/** By the command's name in the catalog, the tool's name, or the route. `open` marks a call that names nothing. */
export const everyCall = (ids, slug) => ({
  addSource: [curating, { hosted: true, name: "fresh", owner: "platform" }, "open"],
  updateSource: [curating, { source, description: "Changed" }],
  setPathRules: [curating, { source, rules: [{ path: "a", sensitivity: "restricted" }] }],
  updateLocation: [curating, { source, version: "latest", location: "/" }],
  deleteSource: [curating, { source }],
  deleteVersion: [curating, { source, version: "latest" }],
  updateSources: [curating, { sources: [source], reviewed: true }],
  markReviewed: [curating, { source }],
  deprecate: [curating, { source, reason: "Old" }],
  reinstate: [curating, { source }],
  createWebhook: [curating, { source }],
  deleteWebhook: [curating, { source }],
  saveDocument: [curating, { ...leaked, content: "Changed" }],
  withdrawDocument: [deciding, { ...leaked, reason: "Leak" }],
  purgeDocument: [deciding, leaked],
  restoreDocument: [deciding, leaked],
  addChannel: [curating, { team: "platform", url: "http://127.0.0.1:9/hook" }, "open"],
  removeChannel: [curating, { id: ids.channels }],
  testChannel: [curating, { id: ids.channels }],
  requestSync: [curating, { source }],
  rollBack: [curating, { source, release: 1 }],
  approveProposal: [deciding, { id: ids.proposals }],
  rejectProposal: [deciding, { id: ids.proposals, comment: "No" }],
  approveRequest: [reviewing, { id: ids.requests }],
  rejectRequest: [all, { id: ids.requests, comment: "No" }],

  createKey: [all, { name: "fresh", scopes: ["doc:read"], sources: [source], team: "platform" }],
  updateKey: [all, { id: ids.keys, expires: "1d" }],
  rotateKey: [all, { id: ids.keys }],
  revokeKey: [all, { id: ids.keys }],
  createGrant: [all, { member: ids.members, role: "curator", ends: "1h", reason: "Why" }],
  endGrant: [all, { id: ids.grants }],
  revokeAccess: [reviewing, { member: ids.members, role: "curator" }],
  createInvitation: ["admin", { email: "fresh@example.com", role: "member" }, "open"],
  revokeInvitation: ["admin", { id: ids.invitations }],
  updateMember: ["admin", { id: ids.members, role: "curator", teams: [] }],
  deactivateMember: [reviewing, { id: ids.members }],
  reactivateMember: ["admin", { id: ids.members }],
  removeMember: ["admin", { id: ids.members }],
  restoreMapped: ["admin", { id: ids.members }],
  createGroup: ["admin", { name: "fresh" }, "open"],
  setGroupMembers: ["admin", { group: "platform", members: [ids.members] }],
  deleteGroup: ["admin", { group: "payroll-team" }],
  createLabel: [reviewing, { name: "fresh" }, "open"],
  clearLabel: [reviewing, { label: "payroll-label", groups: [] }],
  allowLabelOut: [reviewing, { label: "payroll-label", allowed_out: false }],
  deleteLabel: [reviewing, { label: "payroll-label" }],
  saveMapping: ["admin", { claim: "fresh" }, "open"],
  deleteMapping: ["admin", { claim: "payroll claim" }],
  startReview: [reviewing, { kind: "label", label: "payroll-label" }],
  decideLines: [reviewing, { id: ids.reviews, lines: [ids.line], decision: "revoke" }],
  closeReview: [reviewing, { id: ids.reviews }],
  discardReview: [reviewing, { id: ids.reviews }],
  changePassword: [all, { current: "the old password", password: "the new password" }],

  verifyTrail: [reviewing, {}, "open"],
  setRetention: ["security", { days: 365 }, "open"],
  eraseDetails: ["security", { id: ids.events, reason: "A password" }],
  addFeed: ["security", { url: "http://127.0.0.1:9/siem" }, "open"],
  removeFeed: ["security", { id: ids.feeds }],
  retryFeed: ["security", { id: ids.feeds }],
  markFinding: [deciding, { id: ids.finding, reason: "Known" }],
  unmarkFinding: [deciding, { id: ids.finding }],

  saveSuite: [deciding, { suite: "fresh" }, "open"],
  deleteSuite: [deciding, { suite }],
  saveCase: [deciding, { suite: "fresh", task: "anything" }, "open"],
  deleteCase: [deciding, { suite, case: "payroll-case" }],
  runSuite: [deciding, { suite }],
  startTrial: [deciding, { id: ids.evaluation, case: "payroll-case" }],
  finishTrial: [
    deciding,
    {
      id: ids.evaluation,
      case: "payroll-case",
      seconds: 1,
      checks: [{ kind: "agent", subject: "", passed: true }],
    },
  ],

  grantException: [all, waiver],
  endException: [deciding, { id: ids.exceptions }],
  askAttestation: [deciding, { assembly, teams: ["platform"], due: "1d" }],
  confirmAttestation: [all, { assembly, team: "platform", version: "1" }],
  stopAttestation: [deciding, { assembly, team: "platform" }],
  addPolicyWebhook: [deciding, { url: "http://127.0.0.1:9/hook" }, "open"],
  removePolicyWebhook: [deciding, { id: ids.webhooks }],
  rotateBundleKey: [operator, {}],

  addRepository: [managing, { name: "fresh", team: "platform", location: "/" }],
  updateRepository: [managing, { repository, team: "platform" }],
  syncRepository: [managing, { repository }],
  deleteRepository: [managing, { repository }],
  createRepositoryWebhook: [managing, { repository }],
  deleteRepositoryWebhook: [managing, { repository }],
  reportDefects: [managing, { repository, defects: [{ id: "INC-1", pull: 1 }] }],
  withdrawDefect: [managing, { repository, id: "INC-1" }],
  reportTags: [managing, { repository, tags: [{ pull: 1, tool: "claude" }] }],
  withdrawTags: [managing, { repository }],
  correctChange: [managing, { repository, sha: ids.changes, class: "ai", reason: "Known" }],
  uncorrectChange: [managing, { repository, sha: ids.changes }],
  setQualityRules: [managing, { fix_words: ["mend"] }, "open"],
  addDigest: [managing, { url: "http://127.0.0.1:9/hook" }, "open"],
  removeDigest: [managing, { id: ids.digests }],
  sendDigest: [managing, { id: ids.digests }],

  createRecoveryLink: [operator, {}],
  configureProvider: [operator, { passwords: false }],
  removeProvider: [operator, {}],
  createWorkspace: [operator, { slug: "fresh", parent: slug }],
  updateWorkspace: [operator, { slug, plan: "business" }],
  savePlan: [operator, { plan: "enterprise", calls_per_minute: 1 }],
  deletePlan: [operator, { plan: "business" }],
  allowLocations: [operator, { roots: ["/"], hosts: [] }],
  addExample: [operator, {}],
  removeExample: [operator, {}],

  search_docs: [all, { query: "figures", source: leaked.source }],
  read_doc: [all, leaked],
  list_sources: [all, {}, "open"],
  resolve_version: [all, { source: leaked.source }],
  get_standard: [all, { task: "figures", source: leaked.source }],
  search_statements: [all, {}, "open"],
  get_statement_guidance: [all, { code: waiver.statement }],
  list_applicable_policies_for_actor: [all, { actor: "anyone" }, "open"],
  get_assembly_bundle: [all, { code: assembly }],
  search_glossary: [all, {}, "open"],
  export_ontology: [all, {}, "open"],
  search_controls: [all, {}, "open"],
  get_compliance_status: [all, {}, "open"],
  report_outcome: [all, { guessed: ["anything"] }, "open"],

  "POST /uploads": [curating, { name: "a.md" }, "open"],
  "POST /access/preview": [
    curating,
    { command: "source.update", input: { source, sensitivity: "restricted" } },
  ],
  "GET /status": [all, {}, "open"],
  "GET /findings": [all, {}, "open"],
  "GET /roles": [all, {}, "open"],
  "GET /signing-key": [all, {}, "open"],
  "GET /requests": [all, {}, "open"],
  "GET /sources": [all, {}, "open"],
  "GET /sources/{source}": [all, { source }],
  "GET /sources/{source}/documents": [all, { source }],
  "GET /sources/{source}/relations": [all, { source }],
  "GET /sources/{source}/path-rules": [deciding, { source }],
  "GET /sources/{source}/readers": [curating, { source }],
  "GET /sources/{source}/syncs": [curating, { source }],
  "GET /sources/{source}/draft": [curating, leaked],
  "GET /sources/{source}/withdrawals": [deciding, { source }],
  "GET /owner-suggestions": [curating, { location: "/" }, "open"],
  "GET /syncs/{id}": [curating, { id: ids.syncs }],
  "GET /syncs/{id}/skipped": [curating, { id: ids.syncs }],
  "GET /channels": [curating, {}, "open"],
  "GET /channels/{id}": [curating, { id: ids.channels }],
  "GET /proposals": [all, {}, "open"],
  "GET /proposals/{id}": [all, { id: ids.proposals }],
  "GET /proposals/{id}/findings": [all, { id: ids.proposals }],
  "GET /proposals/{id}/evaluation": [metering, { id: ids.proposals }],
  "GET /evals/sources": [metering, {}, "open"],
  "GET /evals/suites": [metering, {}, "open"],
  "GET /evals/suites/{suite}": [metering, { suite }],
  "GET /evals/runs": [metering, {}, "open"],
  "GET /evals/runs/{id}": [metering, { id: ids.evaluation }],
  "GET /evals/runs/{id}/comparison": [metering, { id: ids.evaluation, with: ids.evaluation }],
  "POST /policy/import": [curating, { source: leaked.source, name: "a.csv" }],
  "GET /policy/summary": [all, {}, "open"],
  "GET /policy/exceptions": [all, {}, "open"],
  "GET /policy/webhooks": [deciding, {}, "open"],
  "GET /policy/keys": [all, {}, "open"],
  "GET /keys": [all, {}, "open"],
  "GET /keys/{id}": [all, { id: ids.keys }],
  "GET /keys/{id}/activity": [all, { id: ids.keys }],
  "GET /grants": [all, {}, "open"],
  "GET /groups": [all, {}, "open"],
  "GET /labels": [all, {}, "open"],
  "GET /members": [reviewing, {}, "open"],
  "GET /claim-mappings": [reviewing, {}, "open"],
  "GET /provider": [reviewing, {}, "open"],
  "GET /events": [reviewing, {}, "open"],
  "GET /events/{id}": [reviewing, { id: ids.events }],
  "GET /events/{id}/replay": ["security", { id: ids.events }],
  "GET /runs": [reviewing, {}, "open"],
  "GET /runs/{id}": [reviewing, { id: ids.runs }],
  "GET /audit/summary": [reviewing, {}, "open"],
  "GET /audit/export": [reviewing, {}, "open"],
  "GET /audit/integrity": [reviewing, {}, "open"],
  "GET /audit/recall": ["security", leaked],
  "GET /audit/moment": ["security", { at: new Date().toISOString() }, "open"],
  "GET /feeds": [reviewing, {}, "open"],
  "GET /usage": [metering, { by: "source" }, "open"],
  "GET /usage/chargeback": [metering, { month: new Date().toISOString().slice(0, 7) }, "open"],
  "GET /watch": [metering, {}, "open"],
  "GET /access/principals": [reviewing, {}, "open"],
  "GET /access/principals/{id}": [reviewing, { id: ids.keys }],
  "GET /access/principals/{id}/search": [reviewing, { id: ids.keys, query: "figures" }],
  "GET /access/readers/{source}": [reviewing, { source }],
  "GET /access/drift": [reviewing, {}, "open"],
  "GET /reviews": [reviewing, {}, "open"],
  "GET /reviews/{id}": [reviewing, { id: ids.reviews }],
  "GET /reviews/{id}/evidence": [reviewing, { id: ids.closedReview }],
  "GET /repositories": [managing, {}, "open"],
  "GET /repositories/{repository}": [managing, { repository }],
  "GET /repositories/{repository}/changes/{sha}": [managing, { repository, sha: ids.changes }],
  "POST /repositories/{repository}/coverage": [managing, { repository, commit: ids.changes }],
  "POST /repositories/{repository}/defects/import": [managing, { repository }],
  "POST /repositories/{repository}/tags/import": [managing, { repository }],
  "GET /changes": [managing, {}, "open"],
  "GET /changes/export": [managing, {}, "open"],
  "GET /quality": [managing, {}, "open"],
  "GET /quality/export": [managing, {}, "open"],
  "GET /quality/rules": [managing, {}, "open"],
  "GET /digests": [managing, {}, "open"],
  "GET /workspaces": [operator, {}],
  "GET /plans": [operator, {}],
});
