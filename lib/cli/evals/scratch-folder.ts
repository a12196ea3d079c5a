import { cp, lstat, mkdtemp, readdir, readFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";

const LARGEST_FILE = 1_000_000;
const notWork = /^(\..*|node_modules|__pycache__|venv|target|dist)$/;

export async function makeScratch(template?: string): Promise<string> {
  const folder = await mkdtemp(path.join(tmpdir(), "colophon-eval-"));
  if (template) await cp(template, folder, { recursive: true, verbatimSymlinks: true });
  return folder;
}

/** The text files by their paths, without what tools leave behind. Dotfiles count; dot folders, apart from .github, do not. */
export async function readTexts(folder: string, under = ""): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const entry of await readdir(path.join(folder, under), { withFileTypes: true })) {
    const name = path.posix.join(under, entry.name);
    if (entry.isDirectory() && (entry.name === ".github" || !notWork.test(entry.name)))
      for (const [inner, text] of await readTexts(folder, name)) texts.set(inner, text);
    if (!entry.isFile() || (await lstat(path.join(folder, name))).size > LARGEST_FILE) continue;
    const text = await readFile(path.join(folder, name), "utf8");
    if (!text.includes("\0")) texts.set(name, text);
  }
  return texts;
}

/** The lines that the agent added to each file. What the template had is not its work. */
export function addedLines(before: Map<string, string>, after: Map<string, string>): [string, string][] {
  return [...after].flatMap(([name, text]): [string, string][] => {
    const had = new Set(before.get(name)?.split(/\r?\n/));
    const added = text.split(/\r?\n/).filter((line) => !had.has(line));
    return added.length > 0 ? [[name, added.join("\n")]] : [];
  });
}
