import { z } from "zod";
import type { Principal } from "@/lib/access/principal";
import { hashOf } from "@/lib/platform/crypto";
import { settings } from "@/lib/platform/settings";
import { getWholeAssembly } from "../assemblies";
import { type LiveRecord, loadLibrary } from "../library";
import { presentStatement, statementSchema } from "../present";
import { BUNDLE_TYPE, type Manifest, manifestSchema, signManifest } from "./bundle-format";
import { signingKey } from "./bundle-keys";
import { earlierVersion } from "./earlier-version";

const text = z.string();
export const bundleSchema = z.object({
  assembly: z.object({
    code: text,
    title: text,
    type: text,
    version: text,
    description: text,
    owner: text,
    status: text,
    source: text,
    path: text,
    release: z.number(),
  }),
  statements: z.array(statementSchema).describe("In order."),
  manifest: manifestSchema,
  signature: text.describe("A compact JWS of the manifest. Its key is at /.well-known/jwks.json."),
});
export type Bundle = z.output<typeof bundleSchema>;

export async function makeBundle(
  principal: Principal,
  code: string,
  version?: string,
): Promise<{ bundle: Bundle; records: LiveRecord[] }> {
  const today = await loadLibrary(principal, ["assembly", "statement", "control"]);
  const { record: live } = await getWholeAssembly(today, code);
  const library =
    version && version !== live.values.version ? await earlierVersion(today, live, version) : today;
  const { record, statements: parts } = await getWholeAssembly(library, code);

  const assembly = bundleSchema.shape.assembly.parse({
    ...record,
    ...record.values,
    status: record.standing.status,
  });
  const statements = parts.map((part) => presentStatement(library, part));
  const manifest: Manifest = {
    type: BUNDLE_TYPE,
    issuer: settings().url,
    workspace: principal.workspace.slug,
    issued_at: new Date().toISOString(),
    assembly: { code: assembly.code, version: assembly.version, sha256: hashOf(assembly) },
    statements: statements.map((statement) => ({ code: statement.code, sha256: hashOf(statement) })),
  };
  const { kid, privateKey } = await signingKey();
  return {
    bundle: { assembly, statements, manifest, signature: signManifest(manifest, kid, privateKey) },
    records: [record, ...parts],
  };
}
