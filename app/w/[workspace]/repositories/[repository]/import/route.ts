import { serveUpload } from "@/lib/console/serve-upload";
import { receiveDefects, receiveTags } from "@/lib/quality/reports/receive-file";

export async function POST(
  request: Request,
  { params }: { params: Promise<{ workspace: string; repository: string }> },
): Promise<Response> {
  const { workspace, repository } = await params;
  const receive = new URL(request.url).searchParams.get("of") === "tags" ? receiveTags : receiveDefects;
  return serveUpload(request, workspace, (caller) => receive(caller, { repository }, request));
}
