import { describe, expect, it } from "vitest";
import { seededRandom } from "@/lib/runtime/example/seeded-random";
import { compareMeans, compareRates, mantelHaenszel } from "./compare";
import { findDivergence, largestSignal } from "./divergence";
import { exactP } from "./exact-test";
import { meanOf, medianOf, normalTail, studentT, wilson } from "./intervals";

const rate = (hits, count) => ({ hits, count });
const rounded = ({ value, low, high }, digits, scale = 1) =>
  [value, low, high].map((each) => Number((each * scale).toFixed(digits)));
const momentsOf = (values) => ({
  count: values.length,
  sum: values.reduce((sum, value) => sum + value, 0),
  squares: values.reduce((sum, value) => sum + value ** 2, 0),
});
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const shareOf = (runs, holds) => times(runs, holds).filter(Boolean).length / runs;
const draw = (random, count, risk) => rate(times(count, () => random() < risk).filter(Boolean).length, count);

describe("intervals", () => {
  it("gives Wilson's for a rate, and none for no changes", () => {
    expect(rounded(wilson(4, 177), 2, 100)).toEqual([2.26, 0.88, 5.67]);
    expect(rounded(wilson(0, 40), 2, 100)).toEqual([0, 0, 8.76]);
    expect(wilson(40, 40).high).toBe(1);
    expect(wilson(0, 0)).toBeNull();
  });

  it("agrees with the tables of the normal and the t distribution", () => {
    expect([0, 1.96, 3.29, -1].map((z) => normalTail(z).toFixed(4))).toEqual([
      "0.5000",
      "0.0250",
      "0.0005",
      "0.8413",
    ]);
    expect([1, 2, 3, 5, 10, 30].map((degrees) => studentT(degrees).toFixed(2)).join(" ")).toBe(
      "12.71 4.30 3.18 2.57 2.23 2.04",
    );
  });

  it("bounds a mean, unless there is one value", () => {
    expect(rounded(meanOf(momentsOf([1, 2, 3, 4, 5, 6])), 2)).toEqual([3.5, 1.54, 5.46]);
    expect(meanOf(momentsOf([3]))).toEqual({ value: 3, low: null, high: null });
  });

  it("bounds a median by the ranks of the sign test", () => {
    const upTo = (count) => Int32Array.from(times(count, (index) => count - index));
    expect(medianOf(upTo(100))).toEqual({ value: 50.5, low: 40, high: 61 });
    expect(medianOf(upTo(17))).toEqual({ value: 9, low: 4, high: 14 });
    expect(medianOf(upTo(5))).toEqual({ value: 3, low: null, high: null });
  });
});

describe("comparisons", () => {
  it("takes out a gap that size alone explains", () => {
    expect(rounded(mantelHaenszel([[rate(32, 300), rate(22, 500)]]), 2)).toEqual([2.42, 1.44, 4.09]);
    const bands = [
      [rate(2, 100), rate(8, 400)],
      [rate(30, 200), rate(14, 100)],
      [rate(9, 9), rate(0, 0)],
    ];
    expect(rounded(compareRates(bands), 2)).toEqual([1.06, 0.61, 1.84]);
  });

  it("adds half an event to each side when one has none", () => {
    expect(compareRates([[rate(0, 99), rate(12, 99)]]).value).toBeCloseTo(0.5 / 12.5);
  });

  it("does not let those halves make a side with no events the worse", () => {
    expect(compareRates(times(5, () => [rate(0, 6), rate(20, 2000)]))).toBeNull();
  });

  it("takes 30 changes a side and 10 events, in the bands that both sides have", () => {
    expect(compareRates([[rate(5, 30), rate(5, 30)]]).value).toBe(1);
    expect(compareRates([[rate(5, 29), rate(5, 30)]])).toBeNull();
    expect(compareRates([[rate(4, 177), rate(4, 225)]])).toBeNull();
    const apart = [
      [rate(20, 100), rate(0, 0)],
      [rate(0, 0), rate(20, 100)],
    ];
    expect(compareRates(apart)).toBeNull();
  });

  it("finds no gap where every change of both sides is a hit", () => {
    expect(compareRates([[rate(40, 40), rate(50, 50)]])).toMatchObject({ value: 1, p: 1 });
  });

  it("covers a true difference of means in about 95% of samples, though size differs between the sides", () => {
    const random = seededRandom(1);
    const sample = (count, mean) => momentsOf(times(count, () => mean + random() + random()));
    const covered = shareOf(2000, () => {
      const { low, high } = compareMeans([
        [sample(15, 0.3), sample(80, 0)],
        [sample(60, 5.3), sample(20, 5)],
      ]);
      return low <= 0.3 && 0.3 <= high;
    });
    expect(covered).toBeGreaterThan(0.93);
    expect(covered).toBeLessThan(0.97);
  });
});

describe("divergence", () => {
  const bandShares = [0.2, 0.3, 0.3, 0.15, 0.05];
  const bandRisks = [0.4, 0.7, 1, 1.8, 2.8];
  const teamOf = (random, changes, risk, tilt = 0) =>
    bandShares.map((share, band) =>
      draw(random, Math.round(changes * share * (1 + tilt * (band - 2))), risk * bandRisks[band]),
    );
  const flagsOf = (teams) => {
    const sum = (band, field) => teams.reduce((total, bands) => total + bands[band][field], 0);
    const all = bandShares.map((_, band) => rate(sum(band, "hits"), sum(band, "count")));
    return findDivergence(teams, all).map(({ diverges }) => diverges);
  };

  it("takes exact chances from the hypergeometric distribution, band by band", () => {
    // Fisher's tea taster: all four cups right has a chance of 1 in 70.
    const cups = [rate(4, 4), rate(0, 4)];
    expect(exactP([cups])).toBeCloseTo(2 / 70, 10);
    expect(exactP([[rate(1, 4), rate(3, 4)]])).toBeCloseTo((2 * 17) / 70, 10);
    expect(exactP([cups, cups, [rate(0, 9), rate(0, 9)], [rate(3, 3), rate(0, 0)]])).toBeCloseTo(
      2 / 4900,
      10,
    );
    expect(exactP([[rate(5, 5), rate(9, 9)]])).toBe(1);
    expect(exactP([[rate(1100, 20_000), rate(9000, 180_000)]])).toBeCloseTo(0.0025, 3);
  });

  it("signals by Benjamini and Hochberg's rule", () => {
    expect(largestSignal([0.6, 0.03, 0.004, 0.2, 0.04])).toBe(0.004);
    expect(largestSignal([0.029, 0.025, 0.028, 0.2, 0.6])).toBe(0.029);
    expect(largestSignal([0.06])).toBe(-1);
  });

  it.each([
    [3, 100, 0.05],
    [10, 300, 0.05],
    [40, 150, 0.05],
    [40, 40, 0.05],
    [40, 60, 0.01],
    [100, 40, 0.02],
    [20, 200, 0.25],
  ])(
    "flags at most 1 organisation in 20 with %i teams of about %i changes, all at %f",
    (teams, changes, risk) => {
      const random = seededRandom(teams + changes);
      const flagged = shareOf(1000, () =>
        flagsOf(
          times(teams, () => teamOf(random, changes * (0.5 + random()), risk, (random() - 0.5) * 0.8)),
        ).includes(true),
      );
      expect(flagged).toBeLessThanOrEqual(0.05);
    },
  );

  it.each([2, 10, 40])(
    "flags a team at 0.15 over 300 changes in 9 runs of 10, among %i teams at 0.05",
    (teams) => {
      const random = seededRandom(teams);
      const found = shareOf(
        500,
        () => flagsOf(times(teams, (index) => teamOf(random, 300, index === 0 ? 0.15 : 0.05)))[0],
      );
      expect(found).toBeGreaterThanOrEqual(0.9);
    },
  );

  it("does not flag a team for doing better", () => {
    const [better, worse] = findDivergence([[rate(5, 300)], [rate(60, 300)]], [rate(65, 600)]);
    expect([better.diverges, worse.diverges]).toEqual([false, true]);
  });
});
