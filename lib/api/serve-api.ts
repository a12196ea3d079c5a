import { authenticateKey } from "@/lib/access/authenticate-key";
import type { Caller } from "@/lib/access/principal";
import { describeFailure, recordEvent } from "@/lib/audit/record-event";
import { AppError } from "@/lib/platform/errors";
import { toAppError } from "@/lib/platform/failure";
import { problemResponse, readJson, requireOwnOrigin } from "@/lib/platform/http";
import { apiContext, WORKSPACE_HEADER } from "@/lib/platform/request-context";
import { noteRequest } from "@/lib/platform/request-scope";
import { matchPath, type Route } from "./define-route";
import { routes } from "./routes";

/** The signed-in person in a workspace, if the request carries a session. */
export type SessionLookup = (workspace: string) => Promise<Caller | null>;

async function inputOf(request: Request, route: Route, fromPath: Record<string, string>): Promise<object> {
  const given =
    route.method === "GET" || route.takesFile
      ? Object.fromEntries(new URL(request.url).searchParams)
      : ((await readJson(request)) ?? {});
  if (typeof given !== "object" || Array.isArray(given))
    throw new AppError("invalid_input", "The body must be a JSON object.");
  return { ...given, ...fromPath };
}

async function read(route: Route, caller: Caller, input: object, request: Request): Promise<unknown> {
  try {
    return await route.handle(caller, input, request);
  } catch (thrown) {
    const error = toAppError(thrown, caller.requestId);
    const failure = describeFailure(error);
    if (failure.outcome === "denied")
      await recordEvent(caller, { kind: "read", action: `GET ${route.path}`, ...failure });
    throw error;
  }
}

/** /api/v1/…, except the tools. */
export async function serveApi(
  request: Request,
  segments: string[],
  findSession: SessionLookup,
): Promise<Response> {
  const context = apiContext(request.headers);
  const headers = new Headers({ "cache-control": "no-store" });
  try {
    requireOwnOrigin(request);
    const candidates = routes.filter((candidate) => matchPath(candidate, segments));
    const route = candidates.find(({ method }) => method === request.method);
    if (candidates.length === 0) throw new AppError("not_found");
    if (!route) {
      headers.set("allow", candidates.map(({ method }) => method).join(", "));
      throw new AppError("method_not_allowed");
    }

    noteRequest({ route: `/api/v1${route.path}` });

    // The console polls with its cookie. A cookie never counts for a change, so none can be forged from another site.
    const workspace = request.headers.get(WORKSPACE_HEADER);
    const maySignIn = route.method === "GET" && workspace && !request.headers.has("authorization");
    const caller =
      (maySignIn && (await findSession(workspace))) || (await authenticateKey(request.headers, context));

    noteRequest({ actor: caller.principal.id, workspace: caller.principal.workspace.slug });

    const input = await inputOf(request, route, matchPath(route, segments) ?? {});
    const result =
      route.method === "GET"
        ? await read(route, caller, input, request)
        : await route.handle(caller, input, request);
    if (result instanceof Response) return result;
    return Response.json(result, { status: Object.hasOwn(result as object, "held") ? 202 : 200, headers });
  } catch (error) {
    return problemResponse(toAppError(error, context.requestId), context.requestId, headers);
  }
}
