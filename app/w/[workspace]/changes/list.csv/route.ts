import { filterOf } from "@/components/quality/quality-view";
import { serveDownload } from "@/lib/console/serve-download";
import { viewerTimeZone } from "@/lib/console/viewer-zone";
import { exportChanges } from "@/lib/quality/changes/export-changes";
import { changeFilterShape } from "@/lib/quality/changes/list-changes";

export async function GET(
  request: Request,
  { params }: { params: Promise<{ workspace: string }> },
): Promise<Response> {
  return serveDownload(request, { ...(await params), action: "changes.export" }, async (caller, query) =>
    exportChanges(caller, filterOf(changeFilterShape, query, await viewerTimeZone()), "csv"),
  );
}
