/** Every error a caller can meet: its HTTP status and default message. docs/reference.md lists them. */
export const errorCatalog = {
  invalid_input: [400, "The input is not valid."],
  invalid_cursor: [400, "The cursor is not valid. Read again without it."],
  unauthenticated: [401, "Sign in, or send an API key as a bearer token."],
  invalid_key: [401, "The API key is unknown or was revoked."],
  invalid_token: [401, "The access token is not valid."],
  invalid_link: [401, "This link was already used or has expired."],
  invalid_signature: [401, "The webhook's signature does not match."],
  missing_permission: [403, "You do not have permission to do this."],
  address_not_allowed: [403, "This key may not be used from this address."],
  agent_access_off: [403, "The workspace's plan has no agent access."],
  email_unverified: [403, "An account has this address, but the provider does not say that it is verified."],
  sign_in_refused: [403, "This person may not sign in."],
  origin_not_allowed: [403, "Requests from this origin are not accepted."],
  location_not_allowed: [403, "The operator has not allowed this location."],
  cannot_approve: [403, "You cannot decide on this request."],
  not_found: [404, "Nothing exists at this address."],
  workspace_not_found: [404, "No such workspace."],
  source_not_found: [404, "No such source."],
  version_not_found: [404, "No such version."],
  document_not_found: [404, "No such document."],
  heading_not_found: [404, "The document has no such heading."],
  release_not_found: [404, "No such release."],
  proposal_not_found: [404, "No such proposal."],
  request_not_found: [404, "No such request."],
  sync_not_found: [404, "No such sync."],
  key_not_found: [404, "No such key."],
  group_not_found: [404, "No such group."],
  label_not_found: [404, "No such sensitivity label."],
  member_not_found: [404, "No such member."],
  invitation_not_found: [404, "No such invitation."],
  upload_not_found: [404, "No such upload."],
  withdrawal_not_found: [404, "No such withdrawal."],
  channel_not_found: [404, "No such channel."],
  principal_not_found: [404, "No such person or key."],
  grant_not_found: [404, "No such temporary grant."],
  review_not_found: [404, "No such access review."],
  plan_not_found: [404, "No such plan."],
  event_not_found: [404, "No such event."],
  run_not_found: [404, "No such run."],
  feed_not_found: [404, "No such feed."],
  finding_not_found: [404, "No such finding."],
  repository_not_found: [404, "No such repository."],
  change_not_found: [404, "No such change."],
  defect_not_found: [404, "No such reported defect."],
  digest_not_found: [404, "No such digest."],
  suite_not_found: [404, "No such evaluation suite."],
  case_not_found: [404, "The suite has no such case."],
  record_not_found: [404, "No such statement, term, assembly or framework."],
  exception_not_found: [404, "No such exception."],
  attestation_not_found: [404, "The team was not asked to confirm this assembly."],
  tool_not_found: [404, "No such tool."],
  method_not_allowed: [405, "This address does not accept that method."],
  already_exists: [409, "That name is taken."],
  already_decided: [409, "This is no longer waiting for a decision."],
  review_outdated: [409, "What you reviewed has changed. Review it again."],
  key_already_revoked: [409, "The key is already revoked."],
  nothing_to_change: [409, "Nothing would change."],
  protected_record: [409, "This record cannot be changed."],
  still_in_use: [409, "Something still refers to this."],
  review_open: [409, "The access review is not finished."],
  document_changed: [409, "The document changed since the last page. Read again without the cursor."],
  edit_conflict: [409, "Someone else has changed this document since it was opened."],
  proposal_blocked: [409, "A check blocks this proposal. Overriding it takes a reason."],
  review_lapsed: [410, "The document is not served until its owner reviews it."],
  body_too_large: [413, "The request body is too large."],
  provider_invalid: [422, "The sign-in provider cannot be used."],
  location_invalid: [422, "The location is not one that can be read."],
  location_unreachable: [422, "The location could not be reached."],
  location_denied: [422, "The location refused the credentials, or needs some."],
  fetch_incomplete: [422, "Only part of the location could be fetched, so nothing was published."],
  limit_exceeded: [422, "The location is over a stated limit."],
  ref_not_found: [422, "The location has no such branch, tag, commit or version."],
  unreadable_document: [422, "The document cannot be read."],
  import_invalid: [422, "The file has errors, so nothing was imported."],
  unverifiable_export: [422, "The file is not an audit export that can be verified."],
  no_documents: [422, "The location holds no document that can be read."],
  rate_limited: [429, "Rate limit reached."],
  internal: [500, "Something went wrong on the server. Its log has the cause, under this request id."],
  index_rebuilding: [503, "The search index is being rebuilt. Try again in a few seconds."],
  provider_unavailable: [503, "The sign-in provider is not answering. Try again shortly."],
  unavailable: [503, "The database is not answering. Try again shortly."],
} as const satisfies Record<string, readonly [number, string]>;

export type ErrorCode = keyof typeof errorCatalog;

interface ErrorExtras {
  /** A message for each input field at fault. */
  fields?: Record<string, string>;
  /** Why access was refused. It goes to the audit trail, never to the caller. */
  denial?: string;
  /** The scope that the call lacked. */
  scope?: string;
  retryAfterSeconds?: number;
  cause?: unknown;
}

/** An expected failure, whose message is safe to show to the caller. */
export class AppError extends Error {
  override readonly name = "AppError";
  readonly status: number;

  constructor(
    readonly code: ErrorCode,
    message?: string,
    readonly extras: ErrorExtras = {},
  ) {
    super(message ?? errorCatalog[code][1], { cause: extras.cause });
    this.status = errorCatalog[code][0];
  }
}

/** By name, since Next.js bundles this class more than once and `instanceof` would miss copies. */
export function isAppError(error: unknown): error is AppError {
  return error instanceof Error && error.name === "AppError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` that Node, Postgres and Prisma put on their errors. */
export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}
