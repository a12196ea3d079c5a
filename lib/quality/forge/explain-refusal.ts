import { fieldError } from "@/lib/ingest/connectors/field-error";
import { describeStatus } from "@/lib/ingest/connectors/http/explain";
import type { HttpResponse } from "@/lib/ingest/connectors/http/http-client";
import type { AppError } from "@/lib/platform/errors";
import type { Dialect } from "./dialects";

/** `what` reads after "Could not read". The answer is never quoted, since a proxy's may echo the token. */
export function explainRefusal(response: HttpResponse, { name, tokenHint }: Dialect, what: string): AppError {
  const { status, headers } = response;
  const problem = `Could not read ${what}: ${name} answered ${describeStatus(status)}.`;
  const denied = (remedy: string): AppError =>
    fieldError("location_denied", "credentials", `${problem} ${remedy}`);
  const invalid = (remedy: string): AppError =>
    fieldError("location_invalid", "location", `${problem} ${remedy}`);

  if (headers["x-github-sso"]?.startsWith("required")) {
    return denied("The organization uses single sign-on. Authorize the token for it in GitHub's settings.");
  }
  if (status === 401) return denied("The token is wrong, expired or revoked. Give a new one.");
  if (status === 403 && /IP allow list/i.test(response.body.toString())) {
    return denied("The organization has an IP allow list. Add this server's address to it.");
  }
  if (status === 403) return denied(`The token lacks a permission. ${tokenHint}`);
  if (status === 404) {
    return invalid(
      `It does not exist, or the token may not see it. Check the project and the API's address. ${tokenHint}`,
    );
  }
  if (status >= 500) return fieldError("location_unreachable", "location", `${problem} Try again later.`);
  return invalid(`Check the API's address, and that it is ${name}'s.`);
}
