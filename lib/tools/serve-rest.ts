import { TOOLS_ENDPOINT } from "@/lib/audit/derived/facets";
import { toAppError } from "@/lib/platform/failure";
import { problemResponse, readJson, requireOwnOrigin } from "@/lib/platform/http";
import { apiContext } from "@/lib/platform/request-context";
import { authenticateAgent, selectWorkspace } from "./authenticate-agent";
import { callTool, refuseCall } from "./call-tool";
import { chargeCall } from "./limit-calls";
import { withChallenge } from "./protected-resource";

/** POST /api/v1/tools/NAME */
export async function serveToolOverRest(request: Request, name: string): Promise<Response> {
  const context = { ...apiContext(request.headers), endpoint: TOOLS_ENDPOINT };
  const headers = new Headers({ "cache-control": "no-store" });
  try {
    requireOwnOrigin(request);
    const agent = await chargeCall(await authenticateAgent(request.headers, context), name, headers);
    const given = await readJson(request).catch((error: unknown) =>
      refuseCall(agent, name, undefined, toAppError(error, context.requestId)),
    );
    const { caller, args } = await selectWorkspace(agent, request.headers, name, given);
    return Response.json((await callTool(name, caller, args)).output, { headers });
  } catch (thrown) {
    const error = toAppError(thrown, context.requestId);
    return problemResponse(error, context.requestId, await withChallenge(error, headers));
  }
}
