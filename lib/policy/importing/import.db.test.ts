import { buffer } from "node:stream/consumers";
import iconv from "iconv-lite";
import { beforeEach, describe, expect, it } from "vitest";
import yazl from "yazl";
import { publishSteps } from "@/lib/runtime/catalog";
import { refusal, scenario } from "@/lib/runtime/testing/scenario";
import { statement } from "../testing/records";
import { receiveImport } from "./import-records";

let operator;
const send = async (name, body, more = {}) =>
  receiveImport(
    publishSteps,
    await operator.caller(),
    { source: "policies", name, ...more },
    new Request("http://127.0.0.1", { method: "POST", body }),
  );
const guidance = (code) => operator.call("get_statement_guidance", { code });

beforeEach(async () => {
  ({ operator } = await scenario());
  await operator.run("addSource", { hosted: true, name: "policies", owner: "platform", publish: "auto" });
});

function xlsx(sheets) {
  const archive = new yazl.ZipFile();
  const add = (path, xml) => archive.addBuffer(Buffer.from(xml), path);
  const related = (kind, targets) =>
    `<Relationships>${targets.map((target, index) => `<Relationship Id="r${index}" Type="x/${kind}" Target="${target}"/>`).join("")}</Relationships>`;
  const names = Object.keys(sheets);
  add("_rels/.rels", related("officeDocument", ["xl/workbook.xml"]));
  add(
    "xl/workbook.xml",
    `<workbook><sheets>${names.map((name, index) => `<sheet name="${name}" r:id="r${index}"/>`).join("")}</sheets></workbook>`,
  );
  add(
    "xl/_rels/workbook.xml.rels",
    related(
      "worksheet",
      names.map((name) => `${name}.xml`),
    ),
  );
  for (const [name, rows] of Object.entries(sheets)) {
    const cell = (row) => (text, column) =>
      text ? `<c r="${"BCDEFG"[column]}${row}" t="inlineStr"><is><t>${text}</t></is></c>` : "";
    add(
      `xl/${name}.xml`,
      `<worksheet><sheetData>${Object.entries(rows)
        .map(([row, cells]) => `<row r="${row}">${cells.map(cell(row)).join("")}</row>`)
        .join("")}</sheetData></worksheet>`,
    );
  }
  archive.end();
  return buffer(archive.outputStream);
}

describe("a spreadsheet", () => {
  const csv =
    'ID,Requirement,Domain,Enforcement mode,Applies to\r\nA-1,"Garder les données à Genève.\r\nToujours.",Data,Must,"dev, ops"\r\n,,,,\r\n';

  it.each([
    ["UTF-8 with a mark", `\ufeff${csv}`],
    ["Windows-1252 with semicolons", iconv.encode(`sep=;\r\n${csv.replace(/,(?! )/g, ";")}`, "win1252")],
    ["UTF-16 with tabs", iconv.encode(csv.replace(/,(?! )/g, "\t"), "utf16le", { addBOM: true })],
    ["with a title above", `Our rules,,,,\r\n\r\n${csv}`],
  ])("reads the same %s", async (_how, body) => {
    expect((await send("rules.csv", body)).saved.state).toBe("published");
    expect(await guidance("A-1")).toMatchObject({
      title: "Garder les données à Genève",
      rule: "Garder les données à Genève.\nToujours.",
      enforcement: "mandatory",
      actors: ["dev", "ops"],
    });
  });

  it("gives every error by the row that the sheet shows, and imports nothing", async () => {
    const rows = [
      "Code,Rule,Domain,Enforcement,Controls,Notes",
      'A-1,"Two\nlines",data,must,,',
      "",
      "a-1,Again,data,must,,",
      "B-1,,data,perhaps,XX-9,",
      "C-1,One, two,data,must,,spilled",
    ];
    const { records, warnings, saved } = await send("rules.csv", rows.join("\n"), { preview: "true" });
    expect([saved, warnings]).toEqual([null, ['Left out, as no field of a statement: "Notes".']]);
    expect(Object.fromEntries(records.map(({ place, errors }) => [place, errors.join(" ")]))).toEqual({
      "Row 2": '"A-1" is already the code of row 4.',
      "Row 4": '"a-1" is already the code of row 2.',
      "Row 5": expect.stringMatching(
        /"rule" is required.*"perhaps" is not one of.*"XX-9", which is no control/,
      ),
      "Row 6": expect.stringContaining("more cells than the header"),
    });
    expect((await refusal(send("rules.csv", rows.join("\n")))).code).toBe("import_invalid");
    expect((await operator.call("search_statements", {})).total).toBe(0);
  });

  it("takes statements and terms from the sheets of a workbook", async () => {
    const Terms = {
      3: ["Term", "Definition", "Parent", "Statements"],
      4: ["Personal data", "About people", "", "A-1"],
      9: ["Email", "An address", "Personal Data"],
    };
    const Rules = { 1: ["Code", "Rule", "Domain", "Mode"], 2: ["A-1", "Encrypt it", "data", "should"] };
    const faulty = await send("all.xlsx", await xlsx({ Terms }), { preview: "true" });
    expect(faulty.records[0]).toMatchObject({
      place: "Terms, row 4",
      errors: [expect.stringContaining("no statement")],
    });
    expect((await send("all.xlsx", await xlsx({ Terms, Rules }))).counts).toEqual({
      statements: 1,
      terms: 2,
    });
    expect((await operator.call("export_ontology", {})).terms).toMatchObject([
      { key: "email", broader: ["personal-data"] },
      { statements: ["A-1"] },
    ]);
  });

  it("updates a record where it is, keeping what the file does not say, and changes nothing a second time", async () => {
    await operator.run("saveDocument", {
      source: "policies",
      path: "own.md",
      content: statement("A-1", "Old.\n\n## Reason\n\nKept.", { sensitivity: "restricted" }),
    });
    const actions = async () =>
      (await send("rules.csv", "Code,Rule\nA-1,New.")).records.map(({ action }) => action);
    expect([await actions(), await actions()]).toEqual([["change"], ["keep"]]);
    expect(await guidance("A-1")).toMatchObject({
      path: "own.md",
      title: "About A-1",
      rule: "New.",
      reason: "Kept.",
    });
    expect(await operator.read("policies", "own.md")).toContain("sensitivity: restricted");
  });
});

it("puts no retired or draft row in force, and refuses a status that it does not know", async () => {
  const sheet = (...statuses) =>
    `Code,Rule,Domain,Mode,Status\n${statuses.map((status, row) => `S-${row},Do it,a,must,${status}`).join("\n")}`;
  const applicable = (more) => operator.call("list_applicable_policies_for_actor", { actor: "any", ...more });
  const inForce = async () => (await applicable()).statements.map(({ code }) => code);
  expect((await send("a.csv", sheet("Active", "Retired", "Draft", ""))).warnings).toEqual([]);
  expect(await inForce()).toEqual(["S-0", "S-3"]);
  expect([(await guidance("S-1")).status, (await guidance("S-2")).maturity]).toEqual(["deprecated", "draft"]);

  const { records } = await send("a.csv", sheet("Archived", "Retired", "Approved", "Active"));
  expect(records.map(({ action }) => action)).toEqual(["change", "keep", "change", "keep"]);
  expect(await inForce()).toEqual(["S-2", "S-3"]);
  expect((await applicable({ domain: "b" })).notice).toBe(
    "No statement names this domain. Statements name: a.",
  );
  expect((await send("a.csv", sheet("Parked"), { preview: "true" })).records[0].errors).toEqual([
    expect.stringContaining('"Parked" is not known'),
  ]);
});

it("finds a statement by a code inside a question, its own or its control's", async () => {
  const catalog = { metadata: { title: "Base" }, controls: [{ id: "sc-28", title: "At rest" }] };
  await send("a.json", JSON.stringify({ catalog }));
  const content = statement("Z-9", "Encrypt.", { title: "Disks", controls: ["SC-28"] });
  await operator.run("saveDocument", { source: "policies", path: "disks.md", content });
  for (const query of ["what is Z-9?", "(sc-28)", "anything for base:SC-28."])
    expect((await operator.call("search_statements", { query })).statements, query).toMatchObject([
      { code: "Z-9" },
    ]);
});

it("gives terms that differ by a sign their own keys", async () => {
  const { records } = await send("a.csv", "Term,Definition\nC,One\nC++,Two\nC#,Three");
  expect(records.map(({ code }) => code)).toEqual(["c", "c-plus-plus", "c-sharp"]);
});

it("neither doubles nor overwrites a framework when a catalog comes without a code", async () => {
  const long = "The Example Special Publication, Revision ";
  const catalog = (title) =>
    JSON.stringify({ catalog: { metadata: { title }, controls: [{ id: "x-1", title: "Lock" }] } });
  await send("a.json", catalog("Mini"), { framework: "own-code" });
  expect((await send("a.json", catalog("Mini"))).records.map(({ action }) => action)).toEqual([
    "keep",
    "keep",
  ]);
  await send("a.json", catalog(`${long}4`));
  expect((await refusal(send("a.json", catalog(`${long}5`)))).message).toContain("has another title");
});

it("fills a catalog's parameters into its prose", async () => {
  const insert = (id) => `{{ insert: param, ${id} }}`;
  const params = [
    { id: "time", label: "time period" },
    { id: "way", select: { "how-many": "one-or-more", choice: ["ask", `lock after ${insert("time")} `] } },
    { id: "count", values: ["3"] },
  ];
  const item = (label, prose, parts) => ({
    name: "item",
    props: [{ name: "label", value: label }],
    prose,
    parts,
  });
  const control = (id, label, more) => ({
    id,
    title: "Lock",
    props: [
      { name: "label", value: "X-01", class: "zero-padded" },
      { name: "label", value: label },
    ],
    ...more,
  });
  const parts = [
    {
      name: "statement",
      parts: [
        item("a.", `Do ${insert("way")} ; and`, [
          item("1.", `Try ${insert("count")} times, as in [X-2](#x-2).`),
        ]),
      ],
    },
    { name: "assessment-objective", prose: "Not this" },
  ];
  const controls = [
    control("x-1", "X-1", {
      params,
      parts,
      controls: [
        control("x-1.1", "X-1(1)"),
        { id: "x-1.2", title: "Gone", props: [{ name: "status", value: "withdrawn" }] },
      ],
    }),
  ];
  const catalog = {
    metadata: { title: "Example Catalog" },
    groups: [{ title: "Outer", groups: [{ title: "Inner", controls }] }],
  };

  expect(await send("catalog.json", JSON.stringify({ catalog }))).toMatchObject({
    counts: { groups: 2, controls: 1, enhancements: 1, parameters: 3 },
    warnings: ["Left out: 1 withdrawn control."],
  });
  expect((await operator.call("search_controls", {})).controls).toMatchObject([
    {
      framework: "example-catalog",
      code: "X-1",
      family: "Inner",
      requirement:
        "- a. Do [Selection (one or more): ask; lock after [Assignment: time period]]; and\n  - (1) Try 3 times, as in X-2.",
    },
    { code: "X-1(1)", enhances: "X-1" },
  ]);
});

it("takes a glossary's labels by their language, and its relations from either end", async () => {
  const turtle = `@prefix s: <http://www.w3.org/2004/02/skos/core#> . @prefix : <http://example.com/> .
    :scheme a s:ConceptScheme; s:prefLabel "Not a term"@en .
    :WindField a s:Concept; s:prefLabel "Windfeld"@de, "Wind field"@en-GB; s:narrower :Gust; s:related :elsewhere .
    :Gust a s:Concept; s:prefLabel "Böe"@de, "Gust"@en; s:altLabel "Windstoß"@de, "Squall"; s:definition "Kurz"@de, "Brief"@en .`;
  expect(await send("terms.ttl", turtle)).toMatchObject({
    counts: { concepts: 2, top_concepts: 1 },
    warnings: [expect.stringMatching(/1 concept that .* not define: http:\/\/example.com\/elsewhere\.$/)],
  });
  expect((await operator.call("export_ontology", {})).terms).toMatchObject([
    {
      key: "gust",
      title: "Gust",
      definition: "Brief",
      aliases: ["Squall"],
      broader: ["wind-field"],
      translations: ["Böe@de"],
      uri: "http://example.com/Gust",
    },
    { title: "Wind field" },
  ]);
});

it("counts as top concepts those that a scheme declares, not those whose broader one is missing", async () => {
  const turtle = `@prefix s: <http://www.w3.org/2004/02/skos/core#> . @prefix : <http://example.com/> .
    :scheme s:hasTopConcept :Sea . :Sea a s:Concept; s:prefLabel "Sea" .
    :Air a s:Concept; s:prefLabel "Air"; s:topConceptOf :scheme .
    :Tide a s:Concept; s:prefLabel "Tide"; s:broader :Misspelt .`;
  expect((await send("tops.ttl", turtle)).counts).toEqual({ concepts: 3, top_concepts: 2 });
});

it.each([
  ["a.csv", "", "It is empty"],
  ["a.csv", "Name,Age\nA,1", "No row names the columns"],
  ["a.csv", "Code,Rule", "no rows below its header"],
  ["a.csv", "Code,Rule,Sensitivity\nA,b,restricted", "looks like a restriction"],
  ["a.csv", 'Code,Rule\nA,"open', "line 2 is never closed"],
  ["a.json", "{", "not valid JSON"],
  ["a.json", '{"profile": {}}', "resolved catalog"],
  ["a.ttl", "<a> <b>", "not valid Turtle"],
  ["a.xlsx", "Code,Rule", "cannot be imported"],
  ["a.rdf", "<rdf/>", "as .ttl"],
])("refuses %s holding %j", async (name, body, cause) => {
  expect((await refusal(send(name, body))).message).toContain(cause);
});
