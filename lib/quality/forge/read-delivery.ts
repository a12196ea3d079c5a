import { z } from "zod";
import { parseDelivery, verifyDelivery } from "@/lib/ingest/connectors/git/push-webhook";

export type Delivery = { wants: "history" | "pulls" } | { ignored: string };

const gitHubSchema = z.object({
  action: z.string().optional(),
  // A review's event has no `merged`, only this.
  pull_request: z.object({ merged_at: z.string().nullish() }).optional(),
});

const gitLabSchema = z.object({
  object_kind: z.string().optional(),
  object_attributes: z.object({ state: z.unknown().optional(), action: z.string().nullish() }).optional(),
  changes: z.unknown().optional(),
});

const gitHubActions = new Set(["closed", "labeled", "unlabeled"]);
const gitLabActions = new Set(["merge", "approval", "approved", "unapproval", "unapproved"]);
const unwanted = { ignored: "Only pushes, merges, and reviews or labels of what is merged start a sync." };

/** Verifies a delivery from GitHub or GitLab. It only says what to poll, so a repeat is harmless. */
export function readDelivery(headers: Headers, body: Buffer, secret: string): Delivery {
  verifyDelivery(headers, body, secret);
  const gitHubEvent = headers.get("x-github-event");
  return gitHubEvent === null ? readGitLabEvent(body) : readGitHubEvent(gitHubEvent, body);
}

function readGitHubEvent(event: string, body: Buffer): Delivery {
  if (event === "ping") return { ignored: "The webhook works. The next push or merge starts a sync." };
  if (event === "push") return { wants: "history" };
  if (event !== "pull_request" && event !== "pull_request_review") return unwanted;
  const { action = "", pull_request: pull } = parseDelivery(body, gitHubSchema);
  const matters = event === "pull_request_review" || gitHubActions.has(action);
  return matters && pull?.merged_at ? { wants: "pulls" } : unwanted;
}

function readGitLabEvent(body: Buffer): Delivery {
  const { object_kind: event, object_attributes: request, changes } = parseDelivery(body, gitLabSchema);
  if (event === "push" || event === "tag_push") return { wants: "history" };
  if (event !== "merge_request" || request?.state !== "merged") return unwanted;
  const isRelabelled = changes instanceof Object && "labels" in changes;
  return isRelabelled || gitLabActions.has(request.action ?? "") ? { wants: "pulls" } : unwanted;
}
