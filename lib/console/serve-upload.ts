import type { Caller } from "@/lib/access/principal";
import { AppError } from "@/lib/platform/errors";
import { toAppError } from "@/lib/platform/failure";
import { problemResponse, requireOwnOrigin } from "@/lib/platform/http";
import { apiContext } from "@/lib/platform/request-context";
import { findCaller } from "./session";

/** A file from the signed-in person. A server action would hold all of it in memory, and takes only small ones. */
export async function serveUpload(
  request: Request,
  workspace: string,
  receive: (caller: Caller) => Promise<object>,
): Promise<Response> {
  try {
    // A cookie counts here, so the request must say that it comes from our own page.
    if (!request.headers.has("origin")) throw new AppError("origin_not_allowed");
    requireOwnOrigin(request);
    const caller = await findCaller(workspace);
    if (!caller)
      throw new AppError("unauthenticated", "You are signed out. Reload the page to sign in again.");
    return Response.json(await receive(caller));
  } catch (error) {
    const { requestId } = apiContext(request.headers);
    return problemResponse(toAppError(error, requestId), requestId);
  }
}
