import { filterOf } from "@/components/quality/quality-view";
import { serveDownload } from "@/lib/console/serve-download";
import { viewerTimeZone } from "@/lib/console/viewer-zone";
import { exportFigures } from "@/lib/quality/dashboard/export-figures";
import { scopeShape } from "@/lib/quality/dashboard/scope";

export async function GET(
  request: Request,
  { params }: { params: Promise<{ workspace: string }> },
): Promise<Response> {
  return serveDownload(request, { ...(await params), action: "quality.export" }, async (caller, query) =>
    exportFigures(caller, filterOf(scopeShape, query, await viewerTimeZone())),
  );
}
