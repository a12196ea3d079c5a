import { createHmac, randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import { readDelivery } from "./read-delivery";

const newSecret = () => ["whsec", randomBytes(32).toString("base64")].join("_");
const secret = newSecret();
const history = { wants: "history" };
const pulls = { wants: "pulls" };
const ignored = { ignored: expect.any(String) };
const failure = (code) => expect.objectContaining({ code });

const read = (headers, body) => readDelivery(new Headers(headers), Buffer.from(body), secret);

describe("GitHub", () => {
  const merged = { merged_at: "2025-03-01T12:00:00Z" };
  const unmerged = { merged_at: null };
  function deliver(event, body, key = secret) {
    const signature = `sha256=${createHmac("sha256", key).update(body).digest("hex")}`;
    return read({ "X-GitHub-Event": event, "X-Hub-Signature-256": signature }, body);
  }

  it.each([
    ["push", { ref: "refs/heads/main" }, history],
    ["pull_request", { action: "closed", pull_request: merged }, pulls],
    ["pull_request", { action: "labeled", pull_request: merged }, pulls],
    ["pull_request", { action: "unlabeled", pull_request: merged }, pulls],
    ["pull_request_review", { action: "submitted", pull_request: merged }, pulls],
    ["pull_request", { action: "assigned", pull_request: merged }, ignored],
    ["pull_request", { action: "closed", pull_request: unmerged }, ignored],
    ["pull_request", { action: "labeled", pull_request: unmerged }, ignored],
    ["pull_request_review", { action: "submitted", pull_request: unmerged }, ignored],
    ["issues", { action: "closed" }, ignored],
    ["ping", {}, { ignored: expect.stringContaining("The webhook works") }],
  ])("reads %s %j", (event, payload, outcome) => {
    expect(deliver(event, JSON.stringify(payload))).toEqual(outcome);
  });

  it("reads an event that is sent as a form", () => {
    const payload = JSON.stringify({ action: "closed", pull_request: merged });
    expect(deliver("pull_request", new URLSearchParams({ payload }).toString())).toEqual(pulls);
  });

  it("refuses another secret's signature, even on a ping", () => {
    expect(() => deliver("ping", "{}", newSecret())).toThrow(failure("invalid_signature"));
  });

  it("refuses a body that is not JSON", () => {
    expect(() => deliver("pull_request", "merged")).toThrow(failure("invalid_input"));
  });
});

describe.each([
  ["secret token", (_, key) => ({ "X-Gitlab-Token": key })],
  [
    "signing token",
    (body, key) => {
      const hmac = createHmac("sha256", Buffer.from(key.slice(6), "base64")).update(
        `id-1.1700000000.${body}`,
      );
      const signature = `v1,${hmac.digest("base64")}`;
      return { "webhook-id": "id-1", "webhook-timestamp": "1700000000", "webhook-signature": signature };
    },
  ],
])("GitLab with a %s", (_, sign) => {
  const deliver = (body, key = secret) => read(sign(body, key), body);
  const request = (state, action, changes = {}) => ({
    object_kind: "merge_request",
    object_attributes: { state, action },
    changes,
  });

  it.each([
    [{ object_kind: "push" }, history],
    [{ object_kind: "tag_push" }, history],
    [request("merged", "merge"), pulls],
    [request("merged", "approved"), pulls],
    [request("merged", "update", { labels: {} }), pulls],
    [request("merged", "update", { title: {} }), ignored],
    [request("opened", "approved"), ignored],
    [request("opened", "update", { labels: {} }), ignored],
    [request("closed", "close"), ignored],
    [{ object_kind: "note", object_attributes: { action: "create" } }, ignored],
  ])("reads %j", (payload, outcome) => {
    expect(deliver(JSON.stringify(payload))).toEqual(outcome);
  });

  it("refuses another secret", () => {
    expect(() => deliver('{"object_kind":"push"}', newSecret())).toThrow(failure("invalid_signature"));
  });

  it("refuses a body that is not JSON", () => {
    expect(() => deliver("merged")).toThrow(failure("invalid_input"));
  });
});

it("refuses a delivery with no proof", () => {
  expect(() => read({ "X-GitHub-Event": "push" }, "{}")).toThrow(failure("invalid_signature"));
});
