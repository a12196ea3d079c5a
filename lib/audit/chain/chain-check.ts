import type { KeyObject } from "node:crypto";
import { isSignedStatement } from "@/lib/platform/signing";
import {
  type Checkpoint,
  digestOf,
  hashOfEvent,
  hasPrivateReason,
  isPrivate,
  type SealedEvent,
} from "../event-record";
import { type Base, type ChainEnd, GENESIS } from "./chain-ends";
import { type Break, explainBreaks, faultAt, type PlacedFault, type Seen, type Verdict } from "./faults";

const FAULTS_NAMED = 20;
/** Memory stays flat however much is wrong. */
const FAULTS_KEPT = 1000;

export interface CheckTerms {
  workspace: string;
  publicKey: KeyObject;
  /** As found: it counts only if it is signed. */
  base: unknown;
  /** What the chain is known to have reached. The caller has checked who says so. */
  reached: ChainEnd[];
  /** The private details were left out on purpose. */
  detailsHidden?: boolean;
}

/** Checks a chain that is fed to it in order. The server, an export and pruning all use it. */
export class ChainCheck {
  private readonly start: ChainEnd;
  private last: Seen;
  /** The last event that a good checkpoint covers, and the first since. */
  private signed: Seen;
  private firstUnsigned: Seen | null = null;
  private readonly breaks: Break[] = [];
  private readonly faults: PlacedFault[] = [];
  /** Those that only matter if nothing else explains them. */
  private readonly symptoms: PlacedFault[] = [];
  private readonly unsound: { seen: Seen; stored: string; computed: string }[] = [];
  private readonly counts = { erased: 0, hidden: 0, earlier: 0 };
  private readonly confirmed = new Set<string>();

  constructor(private readonly terms: CheckTerms) {
    const { publicKey, base, workspace } = terms;
    const isPruned = isSignedStatement<Base>(publicKey, "base", base) && base.workspace === workspace;
    this.start = isPruned ? base : GENESIS;
    const { seq, hash } = this.start;
    this.last = this.signed = { index: -1, seq, hash, id: null, prev: "", sound: true };
  }

  /** The place up to which everything so far is signed for, and without fault. */
  get soundUntil(): number {
    const found = [this.breaks, this.faults, this.symptoms, this.unsound].some((list) => list.length > 0);
    return found ? this.start.seq : this.signed.seq;
  }

  add(event: SealedEvent, line?: number): void {
    const { seq, id, prev, hash } = event;
    const computed = this.digestFor(event);
    const sound = computed === event.digest && hashOfEvent(this.terms.workspace, event) === hash;
    const seen = { index: this.last.index + 1, seq, id, line, prev, hash, sound };
    if (!sound) keep(this.unsound, { seen, stored: event.digest, computed });
    if (event.origin === "earlier") this.counts.earlier++;
    if (event.origin === "foreign")
      keep(this.faults, faultAt("inserted", seen, "was inserted, or changed before it was sealed."));
    this.follow(seen, event.checkpoint);
  }

  /** A link whose event is gone. */
  addMissing({ seq, id, prev, hash, checkpoint }: SealedEvent): void {
    const seen = { index: this.last.index + 1, seq, id, prev, hash, sound: false };
    keep(this.faults, faultAt("removed", seen, "was removed."));
    this.follow(seen, checkpoint);
  }

  /** A line that is no event at all. It stands for whichever event the next one names. */
  addUnreadable(line: number): void {
    const { index, seq, hash } = this.last;
    const seen = {
      index: index + 1,
      seq: seq + 1,
      id: null,
      line,
      prev: hash,
      hash: `${line}`,
      sound: false,
    };
    keep(this.faults, faultAt("changed", seen, "is not an event: it was changed or cut short."));
    this.last = seen;
  }

  /** The digest that the details give. Where they are rightly absent, the stored one has to do. */
  private digestFor(event: SealedEvent): string {
    const { workspace, publicKey, detailsHidden } = this.terms;
    const isBlank = event.salt === null && (!hasPrivateReason(event) || event.reason === null);
    if (isBlank && detailsHidden && isPrivate(event) && event.details === null) {
      this.counts.hidden++;
      return event.digest;
    }
    const { erased, ...others } = event.details ?? {};
    const isErased =
      isBlank && Object.keys(others).length === 0 && isSignedStatement(publicKey, "erasure", erased);
    if (!isErased || erased.workspace !== workspace || erased.event !== event.id) return digestOf(event);
    this.counts.erased++;
    return event.digest;
  }

  private follow(seen: Seen, checkpoint: unknown): void {
    if (seen.prev !== this.last.hash) keep(this.breaks, { before: this.last, after: seen });
    else if (seen.seq !== this.last.seq + 1)
      keep(this.symptoms, faultAt("changed", seen, `was renumbered: it follows number ${this.last.seq}.`));
    if (this.terms.reached.some(({ hash }) => hash === seen.hash)) this.confirmed.add(seen.hash);
    this.last = seen;
    this.firstUnsigned ??= seen;
    if (checkpoint) this.checkSignature(seen, checkpoint);
  }

  private checkSignature(seen: Seen, checkpoint: unknown): void {
    const { publicKey, workspace } = this.terms;
    const holds =
      isSignedStatement<Checkpoint>(publicKey, "checkpoint", checkpoint) &&
      checkpoint.workspace === workspace &&
      checkpoint.seq === seen.seq &&
      checkpoint.hash === seen.hash &&
      checkpoint.after <= this.signed.seq;
    if (!holds) {
      const what = `or one of those up to number ${seen.seq} was changed and hashed anew: their checkpoint is not signed with this key.`;
      keep(this.symptoms, faultAt("changed", this.firstUnsigned ?? seen, what));
    }
    this.signed = seen;
    this.firstUnsigned = null;
  }

  /** Two events that each hold the other's details have only changed places. */
  private explainUnsound(): PlacedFault[] {
    const stored = new Set(this.unsound.map((each) => each.stored));
    return this.unsound.map(({ seen, ...digests }) =>
      digests.computed !== digests.stored && stored.has(digests.computed)
        ? faultAt("reordered", seen, "has changed places with another.")
        : faultAt("changed", seen, "was changed."),
    );
  }

  private explainEnd(isOtherwiseSound: boolean): PlacedFault[] {
    const { last, firstUnsigned } = this;
    const lost = this.terms.reached
      .filter(({ seq, hash }) => seq > this.start.seq && !this.confirmed.has(hash))
      .sort((a, b) => b.seq - a.seq)[0];
    const cut = (seq: number, message: string): PlacedFault[] => [
      { kind: "cut_off", index: last.index + 1, seq, event: null, message },
    ];
    if (lost && lost.seq > last.seq)
      return cut(
        last.seq + 1,
        `The end was cut off: the chain stops at number ${last.seq}, but a checkpoint says that it reached ${lost.seq}.`,
      );
    if (!isOtherwiseSound) return [];
    if (firstUnsigned)
      return [
        lost || this.terms.reached.length === 0
          ? faultAt(
              "changed",
              firstUnsigned,
              "or a later one was changed or cut off: no checkpoint covers them.",
            )
          : faultAt("inserted", firstUnsigned, "was inserted after the last checkpoint."),
      ];
    if (!lost) return [];
    return cut(
      lost.seq,
      `The end was once cut off, and the chain went on from there: number ${lost.seq} is not the event that the checkpoint names.`,
    );
  }

  finish(): Verdict {
    const breaks = [...this.breaks, { before: this.last, after: null }];
    const explained = [...explainBreaks(breaks), ...this.faults, ...this.explainUnsound()];
    const causes = explained.length > 0 ? explained : this.symptoms;
    const named = new Set<number>();
    const faults = [...causes, ...this.explainEnd(causes.length === 0)]
      .sort((a, b) => a.index - b.index)
      .filter(({ index }) => !named.has(index) && named.add(index))
      .map(({ index: _index, ...fault }) => fault);
    return {
      // A break that nothing explains is a fault all the same.
      valid: faults.length === 0 && this.breaks.length === 0,
      events: this.last.index + 1,
      first_seq: this.start.seq + 1,
      last_seq: this.last.seq,
      ...this.counts,
      faults: faults.slice(0, FAULTS_NAMED),
    };
  }
}

function keep<Item>(list: Item[], item: Item): void {
  if (list.length < FAULTS_KEPT) list.push(item);
}
