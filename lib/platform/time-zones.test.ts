import { expect, it } from "vitest";
import { cutIntoBars, DAY_MS, HOUR_MS, startOfDay, usableTimeZone } from "./time-zones";

it.each([
  ["2026-06-01", "UTC", "2026-06-01T00:00:00.000Z"],
  ["2026-06-01", "Asia/Kathmandu", "2026-05-31T18:15:00.000Z"],
  ["2026-06-01", "Pacific/Kiritimati", "2026-05-31T10:00:00.000Z"],
  ["2026-06-01", "Pacific/Pago_Pago", "2026-06-01T11:00:00.000Z"],
  // The clocks skip midnight here, and the day begins at one.
  ["2024-09-08", "America/Santiago", "2024-09-08T04:00:00.000Z"],
])("starts %s in %s at %s", (day, zone, start) => {
  expect(startOfDay(day, zone).toISOString()).toBe(start);
});

it.each([
  ["2026-03-29", "2026-03-30", "Europe/Berlin", 23],
  ["2026-10-25", "2026-10-26", "Europe/Berlin", 25],
  ["2026-04-05", "2026-04-06", "Australia/Lord_Howe", 24.5],
])("gives %s its own length", (day, next, zone, hours) => {
  const span = { from: startOfDay(day, zone), to: startOfDay(next, zone) };
  expect(span.to - span.from).toBe(hours * HOUR_MS);
  expect(cutIntoBars(span, HOUR_MS, zone)).toHaveLength(Math.ceil(hours));
  expect(cutIntoBars(span, DAY_MS, zone)).toEqual([span]);
});

it("falls back to UTC for a zone that does not exist", () => {
  expect(["Mars/Olympus", undefined, "Europe/Oslo"].map(usableTimeZone)).toEqual([
    "UTC",
    "UTC",
    "Europe/Oslo",
  ]);
});
