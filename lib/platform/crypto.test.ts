import { expect, it } from "vitest";
import { canonicalJson } from "./crypto";

it.each([
  [
    "sorts keys at every depth",
    { b: [{ y: 1, x: 2 }], a: null, B: 0 },
    '{"B":0,"a":null,"b":[{"x":2,"y":1}]}',
  ],
  ["puts array indexes first, by number", { a: 0, 10: 0, 9: 0, "-1": 0 }, '{"9":0,"10":0,"-1":0,"a":0}'],
  ["drops what JSON drops", { a: undefined, b: [undefined] }, '{"b":[null]}'],
  ["writes a date as text", { at: new Date(0) }, '{"at":"1970-01-01T00:00:00.000Z"}'],
  ["keeps a key named __proto__", JSON.parse('{"a":1,"__proto__":{"b":2}}'), '{"__proto__":{"b":2},"a":1}'],
  ["keeps a key named toJSON", { toJSON: "text", a: 1 }, '{"a":1,"toJSON":"text"}'],
])("canonical JSON %s", (_rule, value, expected) => {
  expect(canonicalJson(value)).toBe(expected);
});
