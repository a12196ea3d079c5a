import { expect, it } from "vitest";
import { choosePage, endOf, startOf } from "./choose-page";

it("starts with a full first page", () => {
  expect(choosePage(0, 100)).toEqual({ size: 100, number: 1 });
});

it("overlaps every page with the one before, at little cost", () => {
  let pages = 0;
  for (let offset = 100; offset < 100_000; pages++) {
    const page = choosePage(offset, 100);
    expect(startOf(page)).toBeLessThan(offset);
    expect(endOf(page)).toBeGreaterThan(offset);
    offset = endOf(page);
  }
  expect(pages).toBeLessThan(1250);
});

it("moves on where no size gives an overlap", () => {
  expect(choosePage(12, 4)).toEqual({ size: 4, number: 4 });
});
