import { serveDelivery } from "@/lib/api/serve-push";

export { onlyPost as GET } from "@/lib/platform/http";

export async function POST(
  request: Request,
  { params }: { params: Promise<{ id: string }> },
): Promise<Response> {
  return serveDelivery(request, (await params).id);
}
