import { toAppError } from "@/lib/platform/failure";
import { problemResponse, readBody } from "@/lib/platform/http";
import { apiContext } from "@/lib/platform/request-context";
import { receiveDelivery } from "@/lib/quality/repositories/forge-webhook";
import { receivePush } from "@/lib/sources/sync/push-webhook";

/** GitHub's own cap on a payload. */
const MAX_MEGABYTES = 25;

/** The signature stands in for a key. */
function hookOf(receive: typeof receivePush): (request: Request, id: string) => Promise<Response> {
  return async (request, id) => {
    const context = apiContext(request.headers);
    try {
      return Response.json(
        await receive(id, request.headers, () => readBody(request, MAX_MEGABYTES), context),
      );
    } catch (error) {
      return problemResponse(toAppError(error, context.requestId), context.requestId);
    }
  };
}

/** /api/v1/hooks/SOURCE_ID. */
export const servePush = hookOf(receivePush);

/** /api/v1/hooks/repositories/REPOSITORY_ID. */
export const serveDelivery = hookOf(receiveDelivery);
