import { serveDownload } from "@/lib/console/serve-download";
import { downloadResponse } from "@/lib/platform/download";
import { slugify } from "@/lib/platform/text";
import { runTool } from "@/lib/tools/call-tool";
import { getAssemblyBundle } from "@/lib/tools/policy/reference-tools";

export async function GET(
  request: Request,
  { params }: { params: Promise<{ workspace: string }> },
): Promise<Response> {
  return serveDownload(request, { ...(await params), action: "bundle.export" }, async (caller, query) => {
    const { output } = await runTool(getAssemblyBundle, caller, { code: query.get("code") });
    const name = slugify(`${output.assembly.code} ${output.assembly.version}`);
    return downloadResponse(`${name}.bundle.json`, "application/json", [JSON.stringify(output, null, 2)]);
  });
}
