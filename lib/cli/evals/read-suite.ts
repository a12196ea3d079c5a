import { readdir, stat } from "node:fs/promises";
import path from "node:path";
import type { SuiteSpec } from "@/lib/evals/suite-format";
import { parseSuite } from "@/lib/evals/suite-yaml";
import { messageOf } from "@/lib/platform/errors";
import { slugify } from "@/lib/platform/text";
import { CliError } from "../output";
import { readInput } from "../read-input";

const isYaml = (name: string): boolean => /\.ya?ml$/i.test(name);

export const namesFile = (argument: string): boolean =>
  argument === "-" || /[\\/]|\.(ya?ml|json)$|^\.+$/i.test(argument);

async function readSuite(file: string): Promise<SuiteSpec> {
  const text = await readInput(file);
  try {
    return parseSuite(text, slugify(path.parse(file).name) || "suite");
  } catch (error) {
    throw new CliError(
      "invalid_input",
      messageOf(error).replace(/^/gm, () => `${file}: `),
    );
  }
}

/** A file's suite, or those of a folder's YAML files. */
export async function readSuites(place: string): Promise<SuiteSpec[]> {
  if (!(await stat(place).catch(() => null))?.isDirectory()) return [await readSuite(place)];
  const files = (await readdir(place)).filter((name) => isYaml(name) && !name.startsWith(".")).sort();
  if (files.length === 0) throw new CliError("invalid_input", `${place} has no .yaml file.`);
  const suites = await Promise.all(files.map((name) => readSuite(path.join(place, name))));
  const twice = suites.find(({ name }, index) => suites.findIndex((other) => other.name === name) < index);
  if (twice) throw new CliError("invalid_input", `Two files in ${place} have a suite named "${twice.name}".`);
  return suites;
}
