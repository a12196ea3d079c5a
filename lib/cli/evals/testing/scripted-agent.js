// An agent that does as it is told: node scripted-agent.js STEP...
// A step is search, search=QUERY, read=PATH, say=TEXT, write=TEXT, secret or fail.
import { readFileSync, writeFileSync } from "node:fs";

const { url, headers } = JSON.parse(readFileSync(".mcp.json", "utf8")).mcpServers.colophon;
const call = (tool, args) =>
  fetch(new URL(`/api/v1/tools/${tool}`, url), { method: "POST", headers, body: JSON.stringify(args) }).then(
    (response) => response.text(),
  );

const steps = {
  search: (query = readFileSync(0, "utf8")) => call("search_docs", { query }),
  read: (path) => call("read_doc", { source: "docs", path }),
  say: console.log,
  write: (text) => writeFileSync("answer.txt", text),
  secret: () => console.log(process.env.COLOPHON_KEY, process.env.COLOPHON_HOME),
  fail: () => process.exit(3),
};
for (const [name, value] of process.argv.slice(2).map((step) => step.split("="))) await steps[name](value);
