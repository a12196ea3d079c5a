// What is wrong between records: for a proposal's checks, and for an import's preview.
import { resolverOf } from "./codes";
import { codeOf, fieldsOf, type RecordType, type Values } from "./record-types";

export interface Linked {
  type: RecordType;
  key: string;
  values: Values;
}

export interface CrossFault<Each> {
  record: Each;
  field: string;
  item?: string;
  kind: "duplicate" | "dangling" | "ambiguous" | "cycle";
  /** The record of the same code, or those on the way round. */
  others: Each[];
}

export const referencesIn = ({
  type,
  values,
}: Linked): { field: string; item: string; refers: RecordType }[] =>
  fieldsOf[type].flatMap(({ name, refers }) =>
    refers
      ? [values[name] ?? []]
          .flat()
          .filter(Boolean)
          .map((item) => ({ field: name, item, refers }))
      : [],
  );

/** The shortest way up from `first` that comes to `start`. */
function wayRound<Each>(start: Each, first: Each, above: (record: Each) => Each[]): Each[] | null {
  const ways = new Map([[first, [first]]]);
  for (const [record, way] of ways) {
    if (record === start) return way;
    for (const next of above(record)) if (!ways.has(next)) ways.set(next, [...way, next]);
  }
  return null;
}

/** The faults of `judged`, which are among `all`. */
export function crossCheck<Each extends Linked>(all: Each[], judged = all): CrossFault<Each>[] {
  const resolve = resolverOf(all);
  const climbs = ["broader", "enhances"];
  const above = (record: Each): Each[] =>
    referencesIn(record).flatMap(({ field, item, refers }) =>
      climbs.includes(field) ? resolve(refers, item, record.values) : [],
    );
  return judged.flatMap((record) => {
    const twins = resolve(record.type, record.key).filter(
      (other) => other !== record && other.key === record.key,
    );
    const faults: CrossFault<Each>[] =
      twins.length > 0
        ? [{ record, field: fieldsOf[record.type][0].name, kind: "duplicate", others: twins }]
        : [];
    for (const { field, item, refers } of referencesIn(record)) {
      const [target, ...more] = resolve(refers, item, record.values);
      const way = target && climbs.includes(field) ? wayRound(record, target, above) : null;
      if (!target) faults.push({ record, field, item, kind: "dangling", others: [] });
      else if (more.some(({ key }) => key !== target.key))
        faults.push({ record, field, item, kind: "ambiguous", others: [] });
      else if (way) faults.push({ record, field, item, kind: "cycle", others: way });
    }
    return faults;
  });
}

/** `placeOf` says where another record is, or gives null if the reader of the message may not know. */
export function describeFault<Each extends Linked>(
  { record, field, item, kind, others }: CrossFault<Each>,
  placeOf: (other: Each) => string | null,
): string {
  const code = codeOf(record.type, record.values);
  const refers = fieldsOf[record.type].find(({ name }) => name === field)?.refers;
  const way = others.map((other) => (placeOf(other) ? codeOf(other.type, other.values) : "…"));
  return {
    duplicate: `"${code}" is already the ${field} of ${others.map(placeOf).find(Boolean) ?? `another ${record.type} in this workspace`}.`,
    dangling: `"${field}" names "${item}", which is no ${refers}.`,
    ambiguous: `"${item}" is a control of more than one framework. Write it as framework:${item}.`,
    cycle: `"${field}" goes round in a cycle: ${[code, ...way].join(" → ")}.`,
  }[kind];
}
