import { expect, it } from "vitest";
import { read } from "@/lib/ingest/formats/testing/read";
import { madeUp } from "../testing/made-up";
import { maskSecrets } from "./mask-secrets";

const value = madeUp(18);

it.each([
  ["a.csv", "name,password\nprod,§\n"],
  ["a.tsv", "name\tDB_PASSWORD\nprod\t§\n"],
  ["a.html", "<table><tr><th>name<th>Password<tr><td>prod<td>§</table>"],
  ["a.adoc", "|===\n|name |password\n|prod |§\n|===\n"],
  ["a.md", "| name | Password |\n| --- | --- |\n| prod | § |\n"],
])("masks a column of passwords in %s", async (path, content) => {
  const { text, findings } = await read(path, content.replace("§", value));
  expect(text).toContain("| prod | [masked: password] |");
  expect(findings).toHaveLength(1);
});

it("masks the whole of a password with characters that Markdown escapes", async () => {
  const { text } = await read("a.csv", `name,password,note\na|b,_${value}|*x(,kept\n`);
  expect(text).toMatch(/\| a\\\|b \| \\?\[masked: password\] \| kept \|/);
});

it.each([
  ["Env | **API key** (live)\r\n:-- | --:\r\na | `§`\r\nb | **§** (old)", "key"],
  ["> | Token | Env |\n> |-|-|\n> |§<br>§|a|", "token"],
  ["| Client secret |\n| - |\n| § |", "secret"],
])("masks only the values in %j", (table, kind) => {
  expect(maskSecrets(table.replaceAll("§", value)).text).toBe(table.replaceAll("§", `[masked: ${kind}]`));
});

it.each([
  `| Id | Password |\n| - | - |\n| ${value} | <your-password> |\n| b | Required |`,
  `| Password hash | Secret name | Next page token |\n| - | - | - |\n| ${value} | ${value} | ${value} |`,
  '| Password |\n| - |\n| `os.environ["DB_2"]` |\n| 2025-03-15T10:00:00Z |',
  `| Password |\n| - |\n| none |\n\n| Build |\n| - |\n| ${value} |`,
])("leaves %j as written", (text) => {
  expect(maskSecrets(text)).toEqual({ text, sightings: [] });
});
