import { existsSync } from "node:fs";
import type { Command } from "commander";
import { messageOf } from "@/lib/platform/errors";
import { plural } from "@/lib/platform/text";
import { type Jwks, jwksSchema, verifyBundle } from "@/lib/policy/bundles/bundle-format";
import { keptKeysPath } from "@/lib/policy/bundles/trusted-keys";
import { action } from "../action";
import { CliError } from "../output";
import { readInput } from "../read-input";

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Never from the bundle itself, since whoever changed it could have signed it anew. */
async function trustedKeys(file = keptKeysPath()): Promise<Jwks> {
  if (file === keptKeysPath() && !existsSync(file))
    throw new CliError(
      "invalid_input",
      "Name the keys to trust with --jwks FILE. `colophon bundle keys` prints them, and so does /.well-known/jwks.json.",
    );
  const jwks = jwksSchema.safeParse(parseJson(await readInput(file))).data;
  if (!jwks) throw new CliError("invalid_input", `${file} is not a JSON Web Key Set.`);
  return jwks;
}

const asJson = (value: unknown): string =>
  JSON.stringify(value, null, 2).replace(
    /[\u007f-\u009f]/g,
    (unit) => `\\u00${unit.charCodeAt(0).toString(16)}`,
  );

export function addBundleCommands(program: Command): void {
  const bundle = program.command("bundle").description("get and verify the signed bundles of assemblies");
  bundle
    .command("get <assembly>")
    .description("print an assembly's bundle")
    .option("--version <version>", "an earlier version")
    .action(
      action<{ version?: string }>(async ({ api, output, args, options }) => {
        const answer = await api("POST", "/tools/get_assembly_bundle", {
          code: args[0],
          version: options.version,
        });
        output.result(answer, asJson(answer));
      }),
    );

  bundle
    .command("verify <file>")
    .description("check a bundle's signature and content, offline; exit 1 if it fails")
    .option("--jwks <file>", "the public keys to trust (default: those in the home)")
    .option("--assembly <code>", "also require it to be of this assembly")
    .action(
      action<{ jwks?: string; assembly?: string }>(async ({ output, args: [file = ""], options }) => {
        const [given, keys] = [parseJson(await readInput(file)), await trustedKeys(options.jwks)];
        try {
          const { assembly, statements, issuer, workspace, issued_at, kid } = verifyBundle(given, keys);
          if (options.assembly && options.assembly.toLowerCase() !== assembly.code.toLowerCase())
            throw new Error(`It is of ${assembly.code}, not of ${options.assembly}.`);
          output.result(
            {
              valid: true,
              assembly: assembly.code,
              version: assembly.version,
              statements: statements.length,
              issuer,
              workspace,
              issued_at,
              kid,
            },
            `Valid: ${assembly.code} ${assembly.version}, with ${plural(statements.length, "statement")}, issued by ${issuer} (${workspace}) at ${issued_at}.`,
          );
        } catch (error) {
          throw new CliError("invalid_bundle", `${file} does not verify. ${messageOf(error)}`, {
            valid: false,
          });
        }
      }),
    );

  bundle
    .command("keys")
    .description("print the public keys as a JSON Web Key Set")
    .action(
      action(async ({ api, output }) => {
        const jwks = await api("GET", "/policy/keys");
        output.result(jwks, asJson(jwks));
      }),
    );

  bundle
    .command("rotate-key")
    .description("sign with a new key; earlier bundles still verify")
    .option("--revoke <kid>", "also stop publishing this key, which has leaked")
    .action(
      action<{ revoke?: string }>(async ({ api, output, options }) => {
        const result = await api<{ kid: string }>("POST", "/policy/keys", { revoke: options.revoke });
        output.result(
          result,
          `Bundles are now signed with ${result.kid}. Verifiers need the new set of keys.`,
        );
      }),
    );
}
