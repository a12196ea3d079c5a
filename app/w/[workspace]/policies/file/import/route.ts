import { serveUpload } from "@/lib/console/serve-upload";
import { receiveImport } from "@/lib/policy/importing/import-records";
import { publishSteps } from "@/lib/runtime/catalog";

export async function POST(
  request: Request,
  { params }: { params: Promise<{ workspace: string }> },
): Promise<Response> {
  const input = Object.fromEntries(new URL(request.url).searchParams);
  return serveUpload(request, (await params).workspace, (caller) =>
    receiveImport(publishSteps, caller, input, request),
  );
}
