import { Argument, type Command } from "commander";
import { isSignedBy } from "@/lib/platform/signing";
import { plural } from "@/lib/platform/text";
import { signedEvidenceSchema } from "@/lib/review/reviews/evidence-format";
import type { LineSummary, ReviewSummary } from "@/lib/review/reviews/list-reviews";
import { action, change, type Invocation, listing, pathOf } from "../action";
import { CliError, createOutput, minuteOf, table } from "../output";
import { readInput } from "../read-input";
import { parsed, printPublicKey, trustedKey } from "../trusted-key";

async function verify(call: Invocation<{ publicKey?: string }>): Promise<void> {
  const [file = ""] = call.args;
  const text = await readInput(file);
  const { evidence, signature } = parsed(
    () => signedEvidenceSchema.parse(JSON.parse(text)),
    `${file} is not the JSON that \`colophon review export\` gives.`,
  );
  if (!isSignedBy(await trustedKey(call), evidence, signature))
    throw new CliError(
      "invalid_evidence",
      `The signature does not match: ${file} was changed, or another key signed it.`,
      { valid: false },
    );
  const { name, workspace, closed_at, kept, revoked } = evidence;
  call.output.result(
    { valid: true, name, workspace, closed_at, kept, revoked },
    `The signature holds, by ${call.options.publicKey ?? "the server's key"}. “${name}” in ${workspace} was closed on ${minuteOf(closed_at)}, with ${kept} kept and ${revoked} revoked.`,
  );
}

export function addReviewCommands(program: Command): void {
  const review = program.command("review").description("run access reviews");
  review
    .command("start")
    .description("start a review")
    .addArgument(new Argument("<kind>", "what it is over").choices(["keys", "roles", "label"]))
    .argument("[label]", "for the kind label")
    .option("--name <name>", "default: its kind and the date")
    .action(
      action<{ name?: string }>(async ({ api, output, args: [kind, label], options: { name } }) => {
        const started = await api<{ id: string; lines: number }>("POST", "/reviews", { kind, label, name });
        output.result(
          started,
          `Started, with ${plural(started.lines, "line")}. See them with:\n  colophon review show ${started.id}`,
        );
      }),
    );
  review
    .command("list")
    .description("list reviews")
    .action(
      listing<ReviewSummary>("/reviews", "reviews", {
        ID: ({ id }) => id,
        NAME: ({ name }) => name,
        STATE: ({ closed_at, undecided }) => (closed_at ? "closed" : `${undecided} to decide`),
        KEPT: ({ kept }) => kept,
        REVOKED: ({ revoked }) => revoked,
      }),
    );
  review
    .command("show <id>")
    .description("list a review's lines")
    .action(
      action(async ({ api, output, args }) => {
        const shown = await api<{ lines: LineSummary[] }>("GET", pathOf`/reviews/${args[0]}`);
        const rows = shown.lines.map((line) => [
          line.id,
          line.principal.name,
          minuteOf(line.last_used_at),
          line.decision ?? "",
          line.access,
        ]);
        output.result(shown, table(["LINE", "WHO", "LAST USED", "DECISION", "ACCESS"], rows, ""));
      }),
    );
  for (const [decision, description] of Object.entries({
    keep: "keep lines",
    revoke: "revoke lines, at once",
  })) {
    review
      .command(`${decision} <id> <lines...>`)
      .description(description)
      .option("--comment <text>", "a note for the evidence")
      .action(
        change<{ comment?: string }>("Decided.", ({ api, args: [id, ...lines], options: { comment } }) =>
          api("POST", pathOf`/reviews/${id}/decisions`, { lines, decision, comment }),
        ),
      );
  }
  review
    .command("close <id>")
    .description("close a review, and sign its evidence")
    .action(change("Closed and signed.", ({ api, args }) => api("POST", pathOf`/reviews/${args[0]}/close`)));
  review
    .command("export <id>")
    .description("print a closed review's signed evidence")
    .action(
      action(async ({ api, args }) => {
        const signed = await api<object>("GET", pathOf`/reviews/${args[0]}/evidence`);
        createOutput(true).result(signed, "");
      }),
    );
  review
    .command("public-key")
    .description("print the key that evidence is verified with")
    .action(printPublicKey);
  review
    .command("verify <file>")
    .description("check exported evidence")
    .option("--public-key <file>", "verify offline, with this key (default: the server's)")
    .action(action(verify));
}
