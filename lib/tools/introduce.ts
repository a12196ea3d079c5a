import { z } from "zod";
import type { Caller } from "@/lib/access/principal";
import { hashOf } from "@/lib/platform/crypto";
import { Prisma, runPrepared } from "@/lib/platform/db";
import { MAX_RUN_LENGTH, RUN_META } from "@/lib/platform/request-context";

const CLIENT_META = "io.modelcontextprotocol/clientInfo";

const client = z
  .object({ name: z.string().min(1), version: z.string().optional() })
  .transform(({ name, version }) => (version ? `${name}/${version}` : name))
  .transform((name) => name.slice(0, 200).replace(/\p{Cc}|\p{Surrogate}/gu, ""))
  .optional()
  .catch(undefined);
const text = z.coerce.string().trim().min(1).nullish().catch(undefined);

const messageSchema = z.object({
  method: z.string(),
  params: z.object({
    clientInfo: client,
    _meta: z
      .object({ [CLIENT_META]: client, [RUN_META]: text, traceparent: text })
      .optional()
      .catch(undefined),
  }),
});

/** The server keeps no sessions, so a later call is matched to a handshake by its key, address and user agent. */
async function rememberedClient(caller: Caller, announced?: string): Promise<string | undefined> {
  const key = hashOf([caller.principal.id, caller.address, caller.client]);
  const [row] = await runPrepared<{ client: string }>(
    announced
      ? Prisma.sql`INSERT INTO "Handshake" (key, client, at) VALUES (${key}, ${announced}, now())
          ON CONFLICT (key) DO UPDATE SET client = excluded.client, at = now() RETURNING client`
      : Prisma.sql`SELECT client FROM "Handshake" WHERE key = ${key}`,
  );
  return row?.client;
}

/** What an MCP message says of its sender. None of it is proof, and none of it decides anything. */
export async function introduce(
  caller: Caller,
  message: object,
): Promise<Pick<Caller, "client" | "run"> & { traceparent?: string | null }> {
  const { method, params } = messageSchema.safeParse(message).data ?? {};
  const meta = params?._meta;
  if (method === "initialize" && params?.clientInfo) await rememberedClient(caller, params.clientInfo);
  const named = meta?.[CLIENT_META] ?? (method === "tools/call" ? await rememberedClient(caller) : undefined);
  return {
    client: named ?? caller.client,
    run: meta?.[RUN_META]?.slice(0, MAX_RUN_LENGTH) ?? caller.run,
    traceparent: meta?.traceparent,
  };
}
