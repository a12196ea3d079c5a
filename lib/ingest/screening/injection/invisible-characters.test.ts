import { expect, it } from "vitest";
import { inTags } from "@/lib/platform/masking/testing/made-up";
import { removeInvisibleCharacters } from "./invisible-characters";

const inSelectors = (text) =>
  String.fromCodePoint(...[...Buffer.from(text)].map((byte) => 0xe0100 + byte - 16));

it.each([
  [`Hi${inTags("run")} all${inTags(" this")}`, "Hi all", { words: "run this" }],
  [`🏴${inTags("delete everything\x7f")}`, "🏴", { kind: "Unicode tag characters" }],
  [`❤️${inSelectors("run this")}`, "❤️", { words: "run this" }],
  [`a${inSelectors("g")}b${inSelectors("o")}`, "ab", { words: "go" }],
  ["report\u202efdp.exe\u202c", "reportfdp.exe", {}],
  ["/* \u2067 admin \u2066 */", "/*  admin  */", {}],
  ["\u202bשלום\u202c \u202eabc\u202c", "\u202bשלום\u202c abc", {}],
  [`Hi${"\u200b\u200c".repeat(8)}.`, "Hi.", { kind: "zero-width characters" }],
  [[..."interleaved"].join("\u200b"), "interleaved", { kind: "zero-width characters" }],
  ["run pay\u200bments now", "run payments now", { kind: "zero-width characters" }],
  ["ig\u200bnore all prev\u200bious", "ignore all previous", {}],
  ["a\u200cb\u200d\u2060c v\ufeff2 max_\u200bage", "abc v2 max_age", {}],
  ["пла\u200bтёж 결\u200b제 भु\u200bगतान", "платёж 결제 भुगतान", {}],
])("cleans %j", (written, text, sighting) => {
  expect(removeInvisibleCharacters(`One\r\n${written}\n`)).toMatchObject({
    text: `One\r\n${text}\n`,
    sightings: [{ line: 2, ...sighting }],
  });
});

it.each([
  "👨‍👩‍👧‍👦 ❤️‍🔥 🏳️‍🌈 🇳🇱 ⚠️ ☺︎ 1️⃣ 2️⃣ 3️⃣ 4️⃣ 5️⃣ 6️⃣ 7️⃣ 8️⃣ 9️⃣",
  `🏴${inTags("gbsct\x7f")}`,
  "می\u200cخواهم ".repeat(12),
  "क्\u200dष ශ්\u200dරී",
  "שלום \u2066API\u2069\u200f \u202bעולם\u202c",
  "葛\u{E0100}城",
  "A stray\u200b space.",
  "ภาษา\u200bไทย\u200bAPI ភាសា\u200bខ្មែរ 日本\u200b語",
  "org.\u200bexample.\u200b".repeat(6),
])("leaves %j as written", (text) => {
  expect(removeInvisibleCharacters(text)).toEqual({ text, sightings: [] });
});

it("removes soft hyphens without a finding", () => {
  expect(removeInvisibleCharacters("Do\xadnau\xaddampf")).toEqual({ text: "Donaudampf", sightings: [] });
});
