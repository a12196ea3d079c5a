import { publicKeys } from "@/lib/policy/bundles/bundle-keys";

export const dynamic = "force-dynamic";

export async function GET(): Promise<Response> {
  return Response.json(await publicKeys(), { headers: { "cache-control": "no-store" } });
}
