import type { Rate, Stratum } from "./compare";

const NEGLIGIBLE = 1e-12;

/** `chances[i]` is the chance of `least + i` hits. */
interface Distribution {
  least: number;
  chances: Float64Array;
}

/** How a band's hits would fall to the subject by chance alone: hypergeometric, built outwards from its mode. */
function byChance([subject, other]: Stratum<Rate>): Distribution {
  const hits = subject.hits + other.hits;
  const mode = Math.floor(((subject.count + 1) * (hits + 1)) / (subject.count + other.count + 2));
  const stepUp = (from: number): number =>
    ((subject.count - from) * (hits - from)) / ((from + 1) * (other.count - hits + from + 1));
  const [below, above] = [[] as number[], [1]];
  for (let next = mode, weight = stepUp(mode); weight > NEGLIGIBLE; weight *= stepUp(++next))
    above.push(weight);
  for (let next = mode - 1, weight = 1 / stepUp(next); weight > NEGLIGIBLE; weight /= stepUp(--next))
    below.push(weight);
  const weights = [...below.reverse(), ...above];
  const total = weights.reduce((sum, weight) => sum + weight);
  return { least: mode - below.length, chances: Float64Array.from(weights, (weight) => weight / total) };
}

function added(a: Distribution, b: Distribution): Distribution {
  const chances = new Float64Array(a.chances.length + b.chances.length - 1);
  for (let i = 0; i < a.chances.length; i++)
    for (let j = 0; j < b.chances.length; j++)
      chances[i + j] = (chances[i + j] ?? 0) + (a.chances[i] ?? 0) * (b.chances[j] ?? 0);
  return { least: a.least + b.least, chances };
}

/** Fisher's exact test over size bands: twice the chance of a count as far out as the subject's, or further. */
export function exactP(strata: Stratum<Rate>[]): number {
  const bands = strata.filter(([subject, other]) => subject.count > 0 && other.count > 0);
  const { least, chances } = bands.map(byChance).reduce(added, { least: 0, chances: Float64Array.of(1) });
  const observed = bands.reduce((sum, [{ hits }]) => sum + hits, 0) - least;
  const tail = (holds: (index: number) => boolean): number =>
    chances.reduce((sum, chance, index) => (holds(index) ? sum + chance : sum), 0);
  return Math.min(
    1,
    2 *
      Math.min(
        tail((index) => index >= observed),
        tail((index) => index <= observed),
      ),
  );
}
