import { serveUpload } from "@/lib/console/serve-upload";
import { receiveUpload } from "@/lib/sources/location/uploads";

export async function POST(
  request: Request,
  { params }: { params: Promise<{ workspace: string }> },
): Promise<Response> {
  const name = new URL(request.url).searchParams.get("name");
  return serveUpload(request, (await params).workspace, (caller) => receiveUpload(caller, { name }, request));
}
