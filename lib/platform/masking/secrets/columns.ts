import { kindNamedBy, secretWord } from "./names";
import type { Secret } from "./secret";
import { couldBeSecret, isExpression } from "./values";

interface Cell {
  text: string;
  start: number;
}

const JUDGED_CHARACTERS = 200;

const rule = /^(?=.*\|)(?=.*-)[ \t>|:-]+$/;
/** The word must end the heading, since "Password changed" and "Secret name" hold no secret. */
const secretHeading = new RegExp(
  String.raw`${secretWord}s?(?:[_ -]?(?:value|string|prod(?:uction)?|\d+))?$`,
  "i",
);
/** The first word of each line of a cell, inside its code span or emphasis. */
const cellValue = /(?<=^|<br ?\/?>)(\s*(\*\*|`{1,8} ?|))((?:(?!<br)\S)+?)(?=\2(?:\s|<br|$)| `)/g;
const dateOrAddress = /^\d{4}-\d\d-\d\d|^[\w.+-]+@[\w-]+(?:\.[a-z]{2,})+$/;

function cellsOf(row: RegExpExecArray): Cell[] {
  const margin = /^[ \t>]*\|?/.exec(row[0])?.[0].length ?? 0;
  let start = row.index + margin;
  return row[0]
    .slice(margin)
    .split(/(?<!\\)\|/)
    .map((text) => {
      const cell = { text, start };
      start += text.length + 1;
      return cell;
    });
}

function kindOfColumn({ text }: Cell): string | null {
  const heading = text.slice(0, JUDGED_CHARACTERS).replace(/\([^()]*\)|[*`:"]/g, "");
  const match = secretHeading.exec(heading.trim());
  return match && kindNamedBy(match);
}

function secretsIn({ text, start }: Cell, kind: string): Secret[] {
  return [...text.matchAll(cellValue)].flatMap(({ 1: marks = "", 3: value = "", index }) => {
    // A password may have an opening bracket, but code closes it.
    const isCode = isExpression(value) && !/[([][^)\]]*$/.test(value.slice(0, JUDGED_CHARACTERS));
    if (isCode || dateOrAddress.test(value) || !couldBeSecret(value, kind)) return [];
    const offset = start + index + marks.length;
    return { kind, start: offset, end: offset + value.length };
  });
}

/** Secrets known by the heading of their column. Every format's tables are Markdown by now. */
export function columnSecrets(text: string): Secret[] {
  if (!text.includes("|")) return [];
  const secrets: Secret[] = [];
  let above: RegExpExecArray | undefined;
  let kinds: (string | null)[] = [];
  let lacksHeader = false;
  for (const row of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    const line = row[1] ?? "";
    if (!line.includes("|")) {
      kinds = [];
      lacksHeader = false;
    } else if (above && kinds.length === 0 && rule.test(line)) {
      kinds = cellsOf(above).map(kindOfColumn);
      lacksHeader = !/[^\s>|]/.test(above[0]);
    } else if (lacksHeader) {
      // Where a format marks no header, the first row often is one.
      kinds = cellsOf(row).map(kindOfColumn);
      lacksHeader = false;
    } else if (kinds.some(Boolean)) {
      for (const [column, cell] of cellsOf(row).entries()) {
        const kind = kinds[column];
        if (kind) for (const secret of secretsIn(cell, kind)) secrets.push(secret);
      }
    }
    above = row;
  }
  return secrets;
}
