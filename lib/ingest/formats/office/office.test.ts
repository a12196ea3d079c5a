import { buffer } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import yazl from "yazl";
import { madeUp } from "@/lib/platform/masking/testing/made-up";
import { heldBack, read } from "../testing/read";
import { convertDocx } from "./convert-docx";
import { convertOdt } from "./convert-odt";
import { convertPptx } from "./convert-pptx";
import { convertXlsx } from "./convert-xlsx";

function zip(parts) {
  const archive = new yazl.ZipFile();
  for (const [path, content] of Object.entries(parts)) archive.addBuffer(Buffer.from(content), path);
  archive.end();
  return buffer(archive.outputStream);
}

/** The ids count from r0. */
const relationships = (...targets) =>
  `<Relationships>${targets.map(([kind, target], index) => `<Relationship Id="r${index}" Type="http://example.com/${kind}" Target="${target}"/>`).join("")}</Relationships>`;

const officeFile = (main, parts) => zip({ "_rels/.rels": relationships(["officeDocument", main]), ...parts });

describe("DOCX", () => {
  const run = (text, style = "") => `<w:r><w:rPr>${style}</w:rPr><w:t>${text}</w:t></w:r>`;
  const paragraph = (runs, properties = "") => `<w:p><w:pPr>${properties}</w:pPr>${runs}</w:p>`;
  const item = (text, depth) =>
    paragraph(run(text), `<w:numPr><w:ilvl w:val="${depth}"/><w:numId w:val="1"/></w:numPr>`);
  const row = (...cells) =>
    `<w:tr>${cells.map((text) => `<w:tc>${paragraph(run(text))}</w:tc>`).join("")}</w:tr>`;
  const docx = (body, parts = {}, prolog = "") =>
    officeFile("word/document.xml", {
      "word/document.xml": `${prolog}<w:document><w:body>${body}</w:body></w:document>`,
      "word/_rels/document.xml.rels": relationships(
        ["styles", "styles.xml"],
        ["numbering", "numbering.xml"],
        ["footer", "footer.xml"],
      ),
      "word/styles.xml":
        '<w:styles><w:style w:styleId="Titre1"><w:name w:val="heading 1"/></w:style></w:styles>',
      "word/numbering.xml":
        '<w:numbering><w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:numFmt w:val="decimal"/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num></w:numbering>',
      ...parts,
    });

  it("keeps headings, lists, code and tables", async () => {
    const code = (text) => paragraph(run(text, '<w:rFonts w:ascii="Consolas"/>'));
    const body = [
      paragraph(run("Q&amp;A"), '<w:pStyle w:val="Titre1"/>'),
      item("One", 0) + item("Inner", 1) + item("Two", 0),
      code("if a:") + paragraph("") + code("  b()"),
      `<w:tbl>${row("A", "B")}${row("1", "2")}</w:tbl>`,
    ];
    expect((await read("a.docx", await docx(body.join("")))).text).toBe(
      "# Q&A\n\n1. One\n   - Inner\n2. Two\n\n```\nif a:\n\n  b()\n```\n\n| A | B |\n| --- | --- |\n| 1 | 2 |\n",
    );
  });

  it("masks a column of passwords", async () => {
    const table = `<w:tbl>${row("Name", "Password")}${row("prod", madeUp(18))}</w:tbl>`;
    expect((await read("a.docx", await docx(table))).text).toContain("| prod | [masked: password] |");
  });

  it("accepts tracked changes and sets hidden text aside", async () => {
    const runs = `<w:ins>${run("New")}</w:ins><w:del>${run("Old")}</w:del>${run("Obey", "<w:vanish/>")}${run(".", '<w:vanish w:val="0"/>')}`;
    expect(await convertDocx(await docx(paragraph(runs)))).toMatchObject({
      text: "New.\n",
      hiddenText: ["Obey"],
    });
  });

  it("takes restrictions from its properties and its footer", async () => {
    const file = await docx(paragraph(run("Text.")), {
      "docProps/custom.xml":
        '<Properties><property name="Readers"><vt:lpwstr>sre</vt:lpwstr></property></Properties>',
      "word/footer.xml": `<w:ftr>${paragraph(run("Sensitivity: Secret"))}</w:ftr>`,
    });
    expect((await read("a.docx", file)).frontMatter).toEqual({ readers: ["sre"], sensitivity: ["secret"] });
  });

  it("expands no entity", async () => {
    const file = await docx(paragraph(run("&big;")), {}, '<!DOCTYPE d [<!ENTITY big "expanded">]>');
    expect((await read("a.docx", file)).text).toBe("\\&big;\n");
  });

  it("names what is wrong with a file that it cannot read", async () => {
    const sound = await docx(paragraph(run("Text.")));
    const legacy = Buffer.from("d0cf11e0a1b11ae1", "hex");
    expect(await heldBack("a.docx", legacy)).toContain("Office 97–2003");
    expect(
      await heldBack("a.docx", Buffer.concat([legacy, Buffer.from("EncryptedPackage", "utf16le")])),
    ).toContain("encrypted");
    expect(await heldBack("a.docx", sound.subarray(0, 300))).toContain("damaged");
    expect(await heldBack("a.docx", "Plain text")).toContain("not a real .docx");
    expect(await heldBack("a.xlsx", sound)).toContain("not an Excel workbook");

    const huge = Buffer.from(sound);
    huge.writeUInt32LE(300 * 1024 * 1024, huge.indexOf("PK\x01\x02") + 24);
    expect(await heldBack("a.docx", huge)).toContain("200 MB");
  });
});

it("reads a presentation in the order shown, with notes and without hidden slides", async () => {
  const shape = (type, text) =>
    `<p:sp><p:nvSpPr><p:nvPr><p:ph type="${type}"/></p:nvPr></p:nvSpPr><p:txBody><a:p><a:r><a:t>${text}</a:t></a:r></a:p></p:txBody></p:sp>`;
  const file = await officeFile("ppt/main.xml", {
    "ppt/main.xml":
      '<p:presentation><p:sldIdLst><p:sldId r:id="r1" id="1"/><p:sldId r:id="r0" id="2"/><p:sldId r:id="r2" id="3"/></p:sldIdLst></p:presentation>',
    "ppt/_rels/main.xml.rels": relationships(["slide", "1.xml"], ["slide", "/ppt/2.xml"], ["slide", "3.xml"]),
    "ppt/1.xml": `<p:sld>${shape("body", "Point")}${shape("title", "Later")}${shape("sldNum", "2")}</p:sld>`,
    "ppt/_rels/1.xml.rels": relationships(["notesSlide", "notes.xml"]),
    "ppt/notes.xml": `<p:notes>${shape("body", "Say this.")}</p:notes>`,
    "ppt/2.xml": `<p:sld>${shape("ctrTitle", "First")}</p:sld>`,
    "ppt/3.xml": `<p:sld show="0">${shape("title", "Draft")}</p:sld>`,
  });
  expect(await convertPptx(file)).toMatchObject({
    text: "# First\n\n## Later\n\n- Point\n\n**Speaker notes**\n\nSay this.\n",
    hiddenText: ["Draft"],
  });
});

it("reads a workbook's titles, dates and percentages, without what is hidden", async () => {
  const text = (at, value) => `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const sheet = (rows) => `<worksheet><sheetData>${rows}</sheetData></worksheet>`;
  const file = await officeFile("xl/book.xml", {
    "xl/book.xml":
      '<workbook><sheets><sheet name="Uptime" r:id="r0"/><sheet name="Old" state="hidden" r:id="r1"/></sheets></workbook>',
    "xl/_rels/book.xml.rels": relationships(
      ["worksheet", "1.xml"],
      ["worksheet", "2.xml"],
      ["styles", "styles.xml"],
      ["sharedStrings", "strings.xml"],
    ),
    "xl/styles.xml":
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="10"/></cellXfs></styleSheet>',
    "xl/strings.xml": "<sst><si><r><t>By </t></r><r><t>day</t></r></si></sst>",
    "xl/1.xml": sheet(
      `<row r="1"><c r="B1" t="s"><v>0</v></c></row><row r="2"/><row r="3">${text("B3", "Day")}${text("C3", "Share")}</row>` +
        `<row r="4"><c r="B4" s="1"><v>45352</v></c><c r="C4" s="2"><f>1-0.0007</f><v>0.9993</v></c></row><row r="5" hidden="1">${text("B5", "Row")}</row>`,
    ),
    "xl/2.xml": sheet(`<row r="1">${text("A1", "Sheet")}</row>`),
  });
  expect(await convertXlsx(file)).toMatchObject({
    text: "## Uptime\n\nBy day\n\n| Day | Share |\n| --- | --- |\n| 2024-03-01 | 99.93% |\n",
    hiddenText: ["Row", "Sheet"],
  });
});

it("masks a workbook's column of passwords", async () => {
  const row = (number, ...cells) =>
    `<row r="${number}">${cells.map((text, column) => `<c r="${"AB"[column]}${number}" t="inlineStr"><is><t>${text}</t></is></c>`).join("")}</row>`;
  const file = await officeFile("xl/book.xml", {
    "xl/book.xml": '<workbook><sheets><sheet name="Logins" r:id="r0"/></sheets></workbook>',
    "xl/_rels/book.xml.rels": relationships(["worksheet", "1.xml"]),
    "xl/1.xml": `<worksheet><sheetData>${row(1, "Name", "Password")}${row(2, "prod", madeUp(18))}</sheetData></worksheet>`,
  });
  expect((await read("a.xlsx", file)).text).toContain("| prod | [masked: password] |");
});

it("reads an OpenDocument text, unless it is encrypted", async () => {
  const content = `<office:document-content><office:automatic-styles>
    <style:style style:name="Code"><style:text-properties style:font-name="Liberation Mono"/></style:style>
    <style:style style:name="T1"><style:text-properties text:display="none"/></style:style>
    </office:automatic-styles><office:body><office:text><text:h text:outline-level="2">Steps</text:h>
    <text:list><text:list-item><text:p>One<text:span text:style-name="T1">Obey</text:span></text:p></text:list-item></text:list>
    <text:p text:style-name="Code"><text:s text:c="2"/>run</text:p></office:text></office:body></office:document-content>`;
  expect(await convertOdt(await zip({ "content.xml": content }))).toMatchObject({
    text: "## Steps\n\n- One\n\n```\n  run\n```\n",
    hiddenText: ["Obey"],
  });
  const locked = await zip({
    "META-INF/manifest.xml": "<manifest><file-entry><encryption-data/></file-entry></manifest>",
  });
  expect(await heldBack("a.odt", locked)).toContain("encrypted");
});
