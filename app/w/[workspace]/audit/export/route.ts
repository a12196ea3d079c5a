import { exportEvents, exportFormats } from "@/lib/audit/export/export-events";
import { auditFilterOf } from "@/lib/console/audit-query";
import { serveDownload } from "@/lib/console/serve-download";

export async function GET(
  request: Request,
  { params }: { params: Promise<{ workspace: string }> },
): Promise<Response> {
  return serveDownload(request, { ...(await params), action: "audit.export" }, (caller, query) =>
    exportEvents(
      caller,
      auditFilterOf(caller.principal, query),
      query.oneOf("format", exportFormats) ?? "jsonl",
    ),
  );
}
