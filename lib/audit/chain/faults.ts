export const faultKinds = ["changed", "removed", "inserted", "reordered", "cut_off"] as const;

export interface Fault {
  kind: (typeof faultKinds)[number];
  /** The place in the chain. Null for a row that has none. */
  seq: number | null;
  /** The event's id, unless it is gone with it. */
  event: string | null;
  /** In an export. */
  line?: number;
  message: string;
}

export interface Verdict {
  valid: boolean;
  events: number;
  first_seq: number;
  last_seq: number;
  /** Events whose details were erased on record, or left out for this reader. */
  erased: number;
  hidden: number;
  /** Events that were written before the chain began, and are vouched for only from then. */
  earlier: number;
  /** The first comes first. */
  faults: Fault[];
}

/** What the check remembers of an event. */
export interface Seen {
  /** How many came before it. */
  index: number;
  seq: number;
  id: string | null;
  line?: number;
  prev: string;
  hash: string;
  /** It matches its own hash and digest. */
  sound: boolean;
}

/** `after` does not name `before` as its predecessor. At the chain's end there is no `after`. */
export interface Break {
  before: Seen;
  after: Seen | null;
}

export type PlacedFault = Fault & { index: number };

export function faultAt(kind: Fault["kind"], { index, seq, id, line }: Seen, what: string): PlacedFault {
  const name = id === null ? `The line after number ${seq - 1}` : `Event ${id} (number ${seq} in the chain)`;
  return { kind, index, seq, event: id, line, message: `${name} ${what}` };
}

function removal(before: Seen, after: Seen): PlacedFault {
  const [first, last] = [before.seq + 1, after.seq - 1];
  const what =
    first === last ? `Number ${first} in the chain was` : `Numbers ${first} to ${last} in the chain were`;
  const place =
    before.id === null ? `before event ${after.id}` : `between events ${before.id} and ${after.id}`;
  const message = `${what} removed, ${place}.`;
  return { kind: "removed", index: after.index - 0.5, seq: first, event: null, line: after.line, message };
}

/** What a break means depends on whether the two neighbours that it lacks turn up at another break. */
export function explainBreaks(breaks: Break[]): PlacedFault[] {
  const looseEnds = new Set(breaks.map(({ before }) => before.hash));
  const wanted = new Set(breaks.map(({ after }) => after?.prev));
  const faults: PlacedFault[] = [];
  let movedUntil = -1;
  for (const { before, after } of breaks) {
    if (!after) continue;
    const hasSuccessor = wanted.has(before.hash);
    const hasPredecessor = looseEnds.has(after.prev) || after.prev === before.prev;
    if (hasSuccessor && looseEnds.has(after.prev)) {
      // One move breaks the chain in three places, the last where it picks up again.
      if (after.index > movedUntil) faults.push(faultAt("reordered", after, "is out of order."));
      const related = breaks.filter((other) => other.before.hash === after.prev);
      movedUntil = Math.max(movedUntil, ...related.map((other) => other.before.index + 1));
    } else if (after.index <= movedUntil) continue;
    else if (hasSuccessor || (!hasPredecessor && after.seq <= before.seq))
      faults.push(faultAt("inserted", after, "was inserted."));
    else if (hasPredecessor) faults.push(faultAt("inserted", before, "was inserted."));
    else if (after.seq > before.seq + 1) faults.push(removal(before, after));
    else if (before.sound && after.sound)
      faults.push(
        before.id === null
          ? faultAt(
              "removed",
              after,
              "does not follow from the chain's start: what came before it was removed.",
            )
          : faultAt("changed", before, "was changed and hashed anew, or events after it were removed."),
      );
  }
  return faults;
}
