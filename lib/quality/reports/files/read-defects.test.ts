import { describe, expect, it } from "vitest";
import { CSV_BOM, csvRows } from "@/lib/platform/csv";
import { MAX_ROWS } from "../report-fields";
import { readDefects } from "./read-defects";

const read = (content) => readDefects(Buffer.from(content));
const bug = (id, pull, line, more = {}) => ({ id, pull, kind: "bug", line, ...more });
const problem = (line, text) => ({ line, message: expect.stringContaining(text) });

describe("CSV", () => {
  const table = "id,pull,title\nA-1,12,Café closed\n";

  it.each([
    ["commas", table, 2],
    ["semicolons and CRLF", table.replaceAll(",", ";").replaceAll("\n", "\r\n"), 2],
    ["tabs in UTF-16", Buffer.from(`\ufeff${table.replaceAll(",", "\t")}`, "utf16le"), 2],
    ["Windows-1252", Buffer.from(table, "latin1"), 2],
    ["a byte order mark and a sep= line", `\ufeffsep=^\n${table.replaceAll(",", "^")}`, 3],
    ["titles and blank rows", "[Q3] Defects, by id\n\n;id;pull;title\n;;;\n;A-1;12;Café closed\n\n", 5],
    ["padding", ' ID , Pull Request ,"TITLE" \n A-1 , 12 , "Café closed" \n', 2],
    ["empty rows to the end of the sheet", table + ",,\n".repeat(MAX_ROWS * 5), 2],
    ["a repeated header", `id,pull,title\n${table}`, 3],
    ["a row of totals", `${table}Total,12,\n`, 2],
    ["a code fence", `\`\`\`csv\n${table}\`\`\`\n`, 3],
    ["wide and invisible characters", "id,pull,title\nA-1\u200b,１２,Café closed", 2],
    ["placeholders", "id,commit,pull,title,url,at\nA-1,N/A,12,Café closed,-,NULL", 2],
  ])("is read with %s", async (_, content, line) => {
    expect(await read(content)).toEqual({
      rows: [bug("A-1", 12, line, { title: "Café closed" })],
      problems: [],
    });
  });

  it("takes a tracker's names for the columns, and its key over its id", async () => {
    const { rows } = await read(
      "Issue id,Issue key,Issue Type,Summary,Created,Custom field (Commit SHA),Link,Status\n" +
        "10001,PAY-7,Outage,Down,04/Mar/26 2:00 PM,ABC1234,https://t.example/7,Done\n",
    );
    const [at, url] = ["2026-03-04T14:00:00Z", "https://t.example/7"];
    expect(rows).toEqual([
      { id: "PAY-7", kind: "incident", title: "Down", commit: "abc1234", at, url, line: 2 },
    ]);
  });

  it("undoes formula guards, but keeps a title's own apostrophe", async () => {
    const rows = [
      ["id", "commit", "title"],
      ["'007", "0123456", "=SUM fails"],
    ];
    expect((await read(`${CSV_BOM}${csvRows(rows)}8.0,="0123456",'90s theme`)).rows).toMatchObject([
      { id: "007", commit: "0123456", title: "=SUM fails" },
      { id: "8", commit: "0123456", title: "'90s theme" },
    ]);
  });

  it("numbers rows by the line they start on", async () => {
    const { rows } = await read('id,pull,title\nA,1,"two\r\nlines"\n\nB,2\n');
    expect(rows).toEqual([bug("A", 1, 2, { title: "two\nlines" }), bug("B", 2, 5)]);
  });

  it.each([
    [",1,,,", "id: Required."],
    ["1.2E+15,1,,,", "id: A spreadsheet turned"],
    ["B,,,,", "Give a commit or a pull request."],
    ["B,0,,,", "pull: "],
    ["B,1,2,,", 'pull: Two columns give "1" and "2".'],
    ["B,1,,Story,", "kind: Use incident or bug."],
    ["B,1,,,03/04/2026", "is ambiguous"],
    ["B,1,,,,extra", "more cells than the header"],
  ])("reports the row %s, and reads the others", async (row, cause) => {
    expect(await read(`id,pr,pr,kind,date\n${row}\nA,,5,,\n`)).toEqual({
      rows: [bug("A", 5, 3)],
      problems: [problem(2, cause)],
    });
  });

  it("reports the rows that an open quote swallows", async () => {
    expect(await read('id,pull,title\nA,1,"Open\nB,2,Lost\nC,3,"Quoted"\nD,4,\n')).toEqual({
      rows: [bug("D", 4, 5)],
      problems: [problem(2, "lines 2 to 4 were not read")],
    });
  });

  it("lets a quote stand between tabs", async () => {
    expect((await read('id\tpull\ttitle\nA\t1\t"Open\n')).rows).toEqual([bug("A", 1, 2, { title: '"Open' })]);
  });

  it("gives no rows for a header alone", async () => {
    expect(await read("id,pull\n")).toEqual({ rows: [], problems: [] });
  });
});

describe("JSON", () => {
  const [a, b] = ['{"id":"A","pull":1,"x":["],\\"",{}]}', '{"key":"B","PR":"#2","title":null}'];
  const indented = (json) => JSON.stringify(JSON.parse(json), null, 2);

  it.each([
    ["an array", `\n[\n${a},\n\n${b}\n]`, 3, 5],
    ["an array on one line", `[${a},${b}]`, 1, 1],
    ["a request's body", `{"of":[1,2],\n"defects":[\n${a},\n${b}]}`, 3, 4],
    ["JSON Lines", `${a}\r\n\r\n${b}\r\n`, 1, 3],
    ["JSON Lines under a comment", `// exported\n${a}\n${b}`, 2, 3],
    ["indented objects in a row", `${indented(a)}\n${indented(b)}\n`, 1, 9],
  ])("is read as %s", async (_, content, first, second) => {
    expect(await read(content)).toEqual({ rows: [bug("A", 1, first), bug("B", 2, second)], problems: [] });
  });

  it("reads one object, even with a list of its own", async () => {
    expect((await read('{"id":7,"pull":1,"tags":["ui"]}')).rows).toEqual([bug("7", 1, 1)]);
  });

  it("reports each bad record of JSON Lines", async () => {
    expect(await read(`{"id":\n${a}\n3\n{"id":{},"pull":1}\n{"id":"C","pu`)).toEqual({
      rows: [bug("A", 1, 2)],
      problems: [
        problem(1, "not valid JSON"),
        problem(3, "Give a JSON object."),
        problem(4, "id: Give text"),
        problem(5, "not valid JSON"),
      ],
    });
  });

  it("drops what Postgres cannot store", async () => {
    expect((await read('{"id":"A","pull":1,"title":"a\\u0000b"}')).rows[0].title).toBe("ab");
  });
});

it("reads as many rows as the limit", async () => {
  expect((await read(`id,pull\n${"A,1\n,\n".repeat(MAX_ROWS)}`)).rows).toHaveLength(MAX_ROWS);
});

it.each([
  ["is empty", "\ufeff\n"],
  ['a column named "commit" or "pull". Found: "Key", "Summary".', "Key;Summary\nA;Down\n"],
  ['a column named "id" and one named', "A-1,abc1234\n"],
  ["line 4 is never closed", 'id,pull\nA,1\n\n"B,2\n'],
  ["Office document, not text. Save the rows as CSV", "PK\x03\x04"],
  ["binary data", "\x01\x02\x03\x04\x05"],
  ["HTML or XML", "<html><table></table></html>"],
  ["not valid JSON", '[\n{"id":"A","pull":1}\n'],
  ["not valid JSON on line 3", '{\n"id":"A",\n}'],
  ["more than 20,000 rows", `id,pull\n${"A,1\n".repeat(MAX_ROWS + 1)}`],
  ["more than 20,000 rows", "{}\n".repeat(MAX_ROWS + 1)],
])("refuses a whole file with: %s", async (cause, content) => {
  await expect(read(content)).rejects.toMatchObject({
    code: "invalid_input",
    message: expect.stringContaining(cause),
  });
});
