import { DAY_MS } from "@/lib/platform/time-zones";
import { seededRandom } from "./seeded-random";

const LINES_A_FILE = 400;
const ENGINEER = "Example Engineer <engineer@freight.example>";
const BOT = "example-updater[bot] <updater@freight.example>";

/** Payments is the team that diverges. Its guide is never updated, and its agents seldom write tests. */
export const exampleServices = [
  { name: "charges", team: "payments", things: ["refunds", "invoices", "currency rounding", "card retries"] },
  { name: "bookings", team: "platform", things: ["quotes", "cancellations", "cargo limits", "rebooking"] },
  { name: "gateway", team: "platform", things: ["rate limits", "request ids", "timeouts", "routing"] },
  { name: "deployer", team: "sre", things: ["canaries", "rollbacks", "health checks", "alerts"] },
  { name: "identity", team: "security", things: ["sessions", "key rotation", "scopes", "sign-in"] },
];

const verbs = ["Add", "Rework", "Speed up", "Simplify", "Validate", "Log", "Cache", "Paginate"];
const marks = [
  "Co-authored-by: Claude <noreply@anthropic.com>",
  "Co-authored-by: Claude <noreply@anthropic.com>",
  "Co-authored-by: Cursor Agent <cursoragent@cursor.com>",
  "Co-authored-by: Copilot <copilot@github.com>",
];

export interface InventedCommit {
  at: number;
  author: string;
  message: string;
  /** The whole new text of each file that it changes. */
  files: Record<string, string>;
  /** The lines of code that it adds to a service, and how many of them tests run. */
  adds?: { service: string; lines: number; tested: number };
  /** The number of the pull request whose defect it fixes. */
  fixes?: number;
}

interface Event {
  at: number;
  make(number: number): Omit<InventedCommit, "at">;
}

/**
 * A monorepo's history, with no word of which change is defective: that has to be traced. Larger changes break
 * more often and AI-assisted ones are larger, so comparing them without regard to size misleads.
 */
export function* inventHistory(features: number, days: number, now: number): Generator<InventedCommit> {
  const random = seededRandom(7);
  const pick = <Item>(items: Item[]): Item => items[Math.floor(random() * items.length)] as Item;
  const start = now - days * DAY_MS;
  const texts = new Map<string, string[]>();
  const events: Event[] = [];
  const plan = (event: Event): void => {
    if (event.at < now) events.splice(events.findLastIndex(({ at }) => at <= event.at) + 1, 0, event);
  };
  const edit = (path: string, change: (lines: string[]) => string[]): Record<string, string> => {
    const lines = change(texts.get(path) ?? []);
    texts.set(path, lines);
    return { [path]: lines.map((line) => `${line}\n`).join("") };
  };
  const openFiles = new Map<string, string>();

  function feature(at: number, number: number): Omit<InventedCommit, "at"> {
    const { name, team, things } = pick(exampleServices);
    const isAi = random() < 0.3 + (0.3 * (at - start)) / (now - start);
    const isAdrift = isAi && team === "payments";
    const lines = Math.ceil(Math.exp(random() * 4.2 + (isAi ? 1.4 : 0.5)));
    const hasTest = random() < (isAdrift ? 0.15 : 0.65);
    const thing = pick(things);
    const title = `${pick(verbs)} ${thing} in ${name}`;
    if ((texts.get(openFiles.get(name) ?? "")?.length ?? Infinity) > LINES_A_FILE)
      openFiles.set(name, `services/${name}/src/part-${number}.ts`);
    const path = openFiles.get(name) ?? "";
    const prefix = `export const rule${number}_`;

    const fate = random();
    const risk = (0.02 + 0.035 * Math.log10(lines)) * (isAdrift ? 4 : 1);
    if (fate < risk) {
      const mend = (line: string): string => (line.startsWith(`${prefix}0 `) ? `${prefix}0 = -1;` : line);
      plan({
        at: at + (0.2 + 20 * random() ** 2) * DAY_MS,
        make: (own) => ({
          author: ENGINEER,
          message: `${name.slice(0, 3).toUpperCase()}-${own}: fix ${thing} (#${own})`,
          files: edit(path, (text) => text.map(mend)),
          fixes: number,
        }),
      });
    } else if (fate > 0.978)
      plan({
        at: at + (0.1 + 5 * random()) * DAY_MS,
        make: (own) => ({
          author: ENGINEER,
          message: `Revert "${title} (#${number})" (#${own})`,
          files: edit(path, (text) => text.filter((line) => !line.startsWith(prefix))),
        }),
      });

    const code = Array.from({ length: lines }, (_, index) => `${prefix}${index} = ${index};`);
    const test = path.replace(/\.ts$/, ".test.ts");
    return {
      author: ENGINEER,
      message: `${title} (#${number})${isAi ? `\n\n${pick(marks)}` : ""}`,
      files: {
        ...edit(path, (text) => [...text, ...code]),
        ...(hasTest && edit(test, (text) => [...text, `check("rule${number}");`])),
      },
      adds: { service: name, lines, tested: Math.round(lines * (hasTest ? 0.95 : 0.5)) },
    };
  }

  function upkeep(number: number): Omit<InventedCommit, "at"> {
    if (random() < 0.7)
      return {
        author: BOT,
        message: `Update dependencies (#${number})`,
        files: { "package-lock.json": `${number}\n` },
      };
    const { name } = pick(exampleServices.filter(({ team }) => team !== "payments"));
    const files = edit(`services/${name}/AGENTS.md`, (text) => [...text, `- Follow rule ${number}.`]);
    return { author: ENGINEER, message: `Update the guide to ${name} (#${number})`, files };
  }

  const owners = exampleServices.map(({ name, team }) => `/services/${name}/ @example-freight/${team}\n`);
  const guides = exampleServices.map(({ name }) => edit(`services/${name}/AGENTS.md`, () => [`# ${name}`]));
  const files = Object.assign(
    { CODEOWNERS: owners.join(""), "README.md": "Example data.\n" },
    ...guides,
  ) as Record<string, string>;
  yield { at: start, author: ENGINEER, message: "Start the example monorepo", files };

  let number = 0;
  for (let index = 1; index <= features; index++) {
    const at = start + ((index - random() / 2) / features) * (now - start);
    plan({ at, make: (own) => (random() < 0.08 ? upkeep(own) : feature(at, own)) });
    for (let next = events[0]; next && next.at <= at; next = events[0]) {
      events.shift();
      yield { at: next.at, ...next.make(++number) };
    }
  }
}
