import { z } from "zod";
import { serveDownload } from "@/lib/console/serve-download";
import { viewerTimeZone } from "@/lib/console/viewer-zone";
import { parseInput } from "@/lib/platform/input";
import { exportChargeback } from "@/lib/usage/chargeback";
import { monthSchema } from "@/lib/usage/periods";

export async function GET(
  request: Request,
  { params }: { params: Promise<{ workspace: string }> },
): Promise<Response> {
  return serveDownload(request, { ...(await params), action: "usage.export" }, async (caller, query) => {
    const { month } = parseInput(z.object({ month: monthSchema }), { month: query.get("month") });
    return exportChargeback(caller, month, await viewerTimeZone());
  });
}
