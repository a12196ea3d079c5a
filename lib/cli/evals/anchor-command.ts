import { existsSync } from "node:fs";
import path from "node:path";

/** The program, or the script that follows an interpreter. Any later path may be one that the agent is to write. */
const program = /^(\s*)([\w.-]+\/[\w./-]+)(?=\s|$)/;
const script = /^(\s*(?:\S*\/)?(?:node|tsx|python[\d.]*|ruby|sh|bash|zsh)\s+)(\w[\w./-]*|\.[\w./-]+)(?=\s|$)/;

/** The command runs in a scratch folder, so a program that was named from here gets its full path, unless the template has it. */
export function anchorCommand(command: string, template?: string): string {
  function anchor(whole: string, before: string, file: string): string {
    if (!existsSync(file) || (template && existsSync(path.join(template, file)))) return whole;
    const full = path.resolve(file);
    return before + (process.platform === "win32" ? `"${full}"` : `'${full.replaceAll("'", "'\\''")}'`);
  }
  return command.replace(script, anchor).replace(program, anchor);
}
