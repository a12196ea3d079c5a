import path from "node:path";
import type { Command } from "commander";
import { plural } from "@/lib/platform/text";
import { describeImport } from "@/lib/policy/importing/describe-import";
import type { ImportReport } from "@/lib/policy/importing/import-records";
import { action, queryOf } from "../action";
import { CliError, table } from "../output";
import { readBytes } from "../read-input";
import { describeChecks, describeWaiting } from "../wait-for-sync";

type Options = Partial<Record<"source" | "version" | "framework" | "language" | "encoding", string>> & {
  preview?: boolean;
};

const ROWS_SHOWN = 20;

export function addImportCommand(policy: Command): void {
  policy
    .command("import <file>")
    .description(
      "propose the records of an OSCAL catalog (.json), a SKOS glossary (.ttl) or a spreadsheet (.csv, .xlsx)",
    )
    .requiredOption("--source <slug>", "a hosted source")
    .option("--version <version>", "of that source")
    .option("--preview", "only show what it would do")
    .option("--framework <code>", "for a catalog (default: from its title)")
    .option("--language <tag>", "for a glossary (default: en)")
    .option("--encoding <name>", "for a text file that is not Unicode")
    .action(
      action<Options>(async ({ api, output, args: [file = ""], options }) => {
        const { source, version, framework, language, encoding } = options;
        const body = new Blob([await readBytes(file)]);
        const send = (preview: boolean): Promise<ImportReport> =>
          api(
            "POST",
            `/policy/import${queryOf({ source, version, framework, language, encoding, name: path.basename(file), preview: String(preview) })}`,
            body,
          );

        const report = await send(options.preview === true).catch((error: unknown) => {
          if (error instanceof CliError && error.code === "import_invalid") return send(true);
          throw error;
        });
        const { records, saved, warnings } = report;
        const errors = records.flatMap(({ place, errors: own }) => own.map((error) => `${place}: ${error}`));
        if (errors.length > 0)
          throw new CliError(
            "import_invalid",
            [`${file} has ${plural(errors.length, "error")}, so nothing was imported.`, ...errors].join("\n"),
            report,
          );

        const changing = records.filter((record) => record.action !== "keep");
        const listed = table(
          ["ACTION", "CODE", "TITLE"],
          changing.slice(0, ROWS_SHOWN).map((record) => [record.action, record.code, record.title]),
          "",
        );
        const outcome = !saved
          ? [listed, changing.length > ROWS_SHOWN ? "--json lists the rest." : ""]
          : [
              saved.release
                ? `Published release ${saved.release}.`
                : describeWaiting(saved.proposal, saved.checks),
              ...describeChecks(saved.checks),
            ];
        const text = [describeImport(report), ...warnings, ...outcome].filter(Boolean).join("\n");
        if (saved?.state === "blocked") throw new CliError("proposal_blocked", text, report);
        output.result(report, text);
      }),
    );
}
