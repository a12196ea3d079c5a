import { serveDownload } from "@/lib/console/serve-download";
import { downloadResponse } from "@/lib/platform/download";
import { exportEvidence } from "@/lib/review/reviews/evidence";

export async function GET(
  request: Request,
  { params }: { params: Promise<{ workspace: string; id: string }> },
): Promise<Response> {
  const { workspace, id } = await params;
  return serveDownload(request, { workspace, action: "review.export" }, async (caller) => {
    const text = JSON.stringify(await exportEvidence(caller, id), null, 2);
    return downloadResponse(`access-review-${id}.json`, "application/json", [`${text}\n`]);
  });
}
