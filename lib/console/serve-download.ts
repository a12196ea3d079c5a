import type { Caller } from "@/lib/access/principal";
import { describeFailure, recordEvent } from "@/lib/audit/record-event";
import { AppError } from "@/lib/platform/errors";
import { toAppError } from "@/lib/platform/failure";
import { problemResponse } from "@/lib/platform/http";
import { apiContext } from "@/lib/platform/request-context";
import { type Query, readQuery } from "./search-params";
import { findCaller } from "./session";

/** A file for the signed-in person, from a link in the console. A refusal is on record as `action`. */
export async function serveDownload(
  request: Request,
  { workspace, action }: { workspace: string; action: string },
  make: (caller: Caller, query: Query) => Promise<Response>,
): Promise<Response> {
  const { requestId } = apiContext(request.headers);
  let caller: Caller | null = null;
  try {
    caller = await findCaller(workspace);
    if (!caller) throw new AppError("unauthenticated", "Sign in first.");
    return await make(
      caller,
      await readQuery(Promise.resolve(Object.fromEntries(new URL(request.url).searchParams))),
    );
  } catch (thrown) {
    const error = toAppError(thrown, requestId);
    const failure = describeFailure(error);
    if (caller && failure.outcome === "denied")
      await recordEvent(caller, { kind: "export", action, ...failure });
    return problemResponse(error, requestId);
  }
}
