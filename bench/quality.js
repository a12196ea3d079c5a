// Times the import of a long history, and the dashboard over many: node bench/quality.js REPOSITORIES [HOME]
// Each has some 10,000 commits. With HOME the instance is kept, and a later run only times its pages.
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { createInstance } from "../e2e/support/instance.js";
import { importSeed, timePages } from "./pages.js";

const [repositories, keptHome] = [Number(process.argv[2] ?? 20), process.argv[3]];
const [FEATURES, DAYS] = [9200, 180];

const env = { COLOPHON_LOG_LEVEL: "warn", ...(keptHome && { COLOPHON_HOME: keptHome }) };
const instance = await (await createInstance({ env })).start();
const database = new pg.Client(`${instance.databaseServer()}/postgres`);
await database.connect();
const one = async (sql, values) => (await database.query(sql, values)).rows[0];

async function add(index, location) {
  const rules = ["charges", "bookings", "gateway", "deployer", "identity"].flatMap((name, place) => [
    "--service",
    `services/${name}=${name}-${index}@team-${index}-${place % 2}`,
  ]);
  const options = ["--name", `repo-${index}`, "--team", "platform", "--sync-every-hours", "0", ...rules];
  const startedAt = performance.now();
  const elapsed = () => ((performance.now() - startedAt) / 1000).toFixed(1);
  const { id } = await instance.json("repo", "add", location, ...options);
  const until = async (condition) => {
    while (!(await one(`SELECT FROM "Repository" WHERE id = $1 AND ${condition}`, [id]))) await sleep(100);
    return elapsed();
  };
  const [classified, traced] = [
    await until("state IN ('ready', 'failed')"),
    await until(`"untracedFrom" IS NULL`),
  ];
  const { counts, error } = await instance.json("repo", "show", `repo-${index}`);
  if (error) throw new Error(error.message);
  console.log(
    `${counts.changes} changes classified in ${classified} s, and ${counts.fixes} fixes traced by ${traced} s`,
  );
}

async function fill() {
  const { inventHistory, writeHistory } = await importSeed("quality-seed");
  const location = `${instance.home}/history.git`;
  await writeHistory(location, inventHistory(FEATURES, DAYS, Date.now()));
  for (let index = 0; index < repositories; index++) await add(index, location);
  // No forge and no CI stand behind these, so the values that they would give are made up.
  await database.query(`UPDATE "Verdict" SET "mergeSeconds" = exp(6 + 7 * random()), "coverageDelta" = random() - 0.5,
    "coverageDeltas" = jsonb_build_object(services[1], random() - 0.5),
    review = (ARRAY['approved', 'approved', 'rushed', 'unreviewed'])[1 + floor(4 * random())]`);
  await database.query("VACUUM ANALYZE");
}

try {
  if (!(await one(`SELECT FROM "Repository"`))) await fill();
  console.log(`${(await one(`SELECT count(*) FROM "Verdict"`)).count} changes`);
  const scopes = [
    "",
    "days=30",
    "days=0",
    "team=team-0-0",
    "service=gateway-0",
    "repository=repo-0",
    "tool=claude",
    "by=service",
  ];
  const { sha } = await one(`SELECT sha FROM "Change" WHERE trace = 'done' LIMIT 1`);
  const lists = ["", "class=ai&only=defective", "team=team-0-0&page=20", "q=refunds", `change=repo-0/${sha}`];
  await timePages(instance, {
    Dashboard: scopes.map((query) => `/changes?${query}`),
    "Lists of changes": lists.map((query) => `/changes/list?${query}`),
    "Other pages": ["", "/repositories", "/repositories/repo-0"],
  });
} finally {
  await database.end();
  await instance.dispose();
}
