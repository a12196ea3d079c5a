import { readFileSync } from "node:fs";

const TICK_MS = 10;

/** Every process under the server, by its role, from Linux's accounts. */
export function processesUnder(pid) {
  const read = (file) => readFileSync(`/proc/${pid}/${file}`, "utf8");
  try {
    const role = /(worker|reader|embedder)(?=-main)|postgres/.exec(read("cmdline"))?.[0];
    // Proportional, so that pages which processes share are counted once.
    const megabytes = Number(/^Pss:\s+(\d+)/m.exec(read("smaps_rollup"))[1]) / 1024;
    const [user, system] = read("stat").split(") ")[1].split(" ").slice(11, 13).map(Number);
    const children = read(`task/${pid}/children`).split(" ").filter(Boolean);
    return [
      { pid, role: role ?? "server", megabytes, cpuMs: (user + system) * TICK_MS },
      ...children.flatMap(processesUnder),
    ];
  } catch {
    return [];
  }
}
