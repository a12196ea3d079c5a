import { createHmac } from "node:crypto";
import { z } from "zod";
import { secretsMatch } from "@/lib/platform/crypto";
import { AppError } from "@/lib/platform/errors";
import { isTagPattern } from "../ref-name";
import { matchesTagPattern, tagPrefix } from "./tag-pattern";

export interface Push {
  /** Full names, such as refs/heads/main. A deleted ref counts too. */
  refs: string[];
  /** The repository's default branch, such as main, if the payload names it. */
  defaultBranch?: string;
}

const branchPrefix = "refs/heads/";
const pushEvents = new Set(["push", "tag_push"]);

const repositorySchema = z.object({ default_branch: z.string().nullish() }).nullish();
const payloadSchema = z.object({
  object_kind: z.string().optional(),
  ref: z.string().nullish(),
  repository: repositorySchema,
  project: repositorySchema,
});

/** Verifies a delivery from GitHub or GitLab, and says what was pushed. `body` is the bytes as they came. */
export function readPush(headers: Headers, body: Buffer, secret: string): Push | { ignored: string } {
  verifyDelivery(headers, body, secret);

  const notPush = { ignored: "Only push and tag push events start a sync." };
  const gitHubEvent = headers.get("x-github-event");
  if (gitHubEvent === "ping") return { ignored: "The webhook works. The next push starts a sync." };
  if (gitHubEvent !== null && !pushEvents.has(gitHubEvent)) return notPush;

  const { object_kind: gitLabEvent, ref, repository, project } = parseDelivery(body, payloadSchema);
  if (!pushEvents.has(gitLabEvent ?? "push") || !ref?.startsWith("refs/")) return notPush;
  const defaultBranch = project?.default_branch ?? repository?.default_branch;
  return { refs: [ref], ...(defaultBranch && { defaultBranch }) };
}

/** Whether a push can change what a version reads. An unknown default branch may be any branch. */
export function followsRef(versionRef: string | null, pushedRef: string, defaultBranch?: string): boolean {
  if (versionRef === null || versionRef === "HEAD") {
    return defaultBranch ? pushedRef === branchPrefix + defaultBranch : pushedRef.startsWith(branchPrefix);
  }
  if (isTagPattern(versionRef)) return matchesTagPattern(versionRef, pushedRef);
  return ["", branchPrefix, tagPrefix].some((prefix) => prefix + versionRef === pushedRef);
}

/** Throws unless the delivery proves the secret in one of the ways that GitHub and GitLab have. */
export function verifyDelivery(headers: Headers, body: Buffer, secret: string): void {
  const proofs = [hasGitHubSignature, hasGitLabSignature, hasGitLabToken];
  if (secret === "" || !proofs.some((proves) => proves(headers, body, secret))) {
    throw new AppError(
      "invalid_signature",
      "The webhook's signature does not match. Set the webhook's secret to the one this source was given.",
    );
  }
}

function hasGitHubSignature(headers: Headers, body: Buffer, secret: string): boolean {
  const expected = `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`;
  return secretsMatch(headers.get("x-hub-signature-256") ?? "", expected);
}

/** Standard Webhooks. The timestamp's age is not checked, since a replay can only start a sync. */
function hasGitLabSignature(headers: Headers, body: Buffer, secret: string): boolean {
  const key = Buffer.from(secret.replace(/^whsec_/, ""), "base64");
  if (key.length === 0) return false;
  const signed = `${headers.get("webhook-id")}.${headers.get("webhook-timestamp")}.`;
  const expected = `v1,${createHmac("sha256", key).update(signed).update(body).digest("base64")}`;
  const signatures = headers.get("webhook-signature")?.split(" ") ?? [];
  return signatures.some((signature) => secretsMatch(signature, expected));
}

function hasGitLabToken(headers: Headers, _body: Buffer, secret: string): boolean {
  return secretsMatch(headers.get("x-gitlab-token") ?? "", secret);
}

export function parseDelivery<T>(body: Buffer, schema: z.ZodType<T>): T {
  const text = body.toString();
  // GitHub's default content type wraps the JSON in a form.
  const json = text.startsWith("payload=") ? new URLSearchParams(text).get("payload") : text;
  try {
    return schema.parse(JSON.parse(json ?? ""));
  } catch {
    throw new AppError("invalid_input", "The webhook's body is not a GitHub or GitLab event in JSON.");
  }
}
