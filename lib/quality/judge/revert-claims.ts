import { unique } from "@/lib/platform/collections";
import { linesOf, splitNumber, toNumber } from "../history/message";
import type { Commit } from "../history/types";
import { withoutTicketKeys } from "./titles";

/** What a change says that it reverts. Whether any such change exists is for the history to tell. */
export interface RevertClaims {
  hashes: string[];
  numbers: number[];
  /** With `isCut`, only the start of a title. */
  title: { text: string; isCut: boolean } | null;
  isTitledRevert: boolean;
  isTitledReapply: boolean;
}

function hashesIn(message: string): string[] {
  const hashes = Array.from(
    message.matchAll(/This reverts commit\s+`?([\da-f]{7,64})\b/gi),
    ([, hash]) => hash,
  );
  let isListing = false;
  for (const line of linesOf(message).filter(Boolean)) {
    const item = /^[-*]\s+`?([\da-f]{7,64})\b/i.exec(line);
    if (item && isListing) hashes.push(item[1]);
    else isListing = /^(this )?reverts\b.*:$/i.test(line) || (isListing && /^[-*]\s/.test(line));
  }
  return hashes.map((hash = "") => hash.toLowerCase());
}

function numbersIn(message: string): (string | undefined)[] {
  const claim = /^Reverts [\w.-]+\/[\w./-]+#(\d+)\b|^This reverts merge request !(\d+)\b/i;
  return linesOf(message).flatMap((line) => claim.exec(line)?.slice(1) ?? []);
}

/** Leaves out a member that another undid, unless that one was undone in turn. */
function standingMembers(members: Commit[]): Commit[] {
  const claims = members.map((member) => ({ member, hashes: hashesIn(member.message) }));
  const reverting = claims.filter(({ hashes }) => hashes.length > 0);
  const isUndone = ({ sha }: Commit, later: Commit[]): boolean =>
    reverting.some(
      ({ member, hashes }) =>
        member.sha !== sha &&
        !later.includes(member) &&
        hashes.some((hash) => sha.startsWith(hash)) &&
        !isUndone(member, [...later, member]),
    );
  return members.filter((member) => !isUndone(member, []));
}

function revertedTitleIn(title: string): string | undefined {
  const rest = /^revert(?:(?:\([^)]*\))?!?:\s*|\s+(?=["“'‘`]))(.+)/i.exec(title)?.[1];
  // A title that a forge cut short may have lost its closing quote.
  return rest && (/^["“'‘`](.+)["”'’`]$/.exec(rest)?.[1] ?? /^["“](.+(?:…|\.{3}))$/.exec(rest)?.[1] ?? rest);
}

export function readRevertClaims(fullTitle: string, branches: string[], members: Commit[]): RevertClaims {
  const title = withoutTicketKeys(fullTitle);
  const messages = standingMembers(members).map(({ message }) => message);
  const quoted = revertedTitleIn(title);
  const named = quoted ? splitNumber(quoted) : null;
  const digits = [
    ...branches.map((branch) => /^revert-(\d+)-/i.exec(branch)?.[1]),
    ...messages.flatMap(numbersIn),
    /^(?:\w+(?:\([^)]*\))?!?:\s*)?revert\s+(?:(?:PR|MR|pull request)\s*)?[#!](\d+)\b/i.exec(title)?.[1],
    /^Merge pull request #(\d+)\b/i.exec(quoted ?? "")?.[1],
  ];
  const text = named?.title.replace(/(…|\.{3})$/, "");
  return {
    hashes: unique(messages.flatMap(hashesIn)),
    numbers: unique([...digits.map(toNumber), named?.number ?? null].filter((number) => number !== null)),
    title: text ? { text, isCut: text !== named?.title } : null,
    isTitledRevert: /^(\w+(\([^)]*\))?!?:\s*)?revert(s|ed|ing)?\b/i.test(title),
    isTitledReapply: /^(re-?apply|unrevert):?\s+["“'‘`]/i.test(title),
  };
}
