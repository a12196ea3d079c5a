import { z } from "zod";
import type { Principal } from "@/lib/access/principal";
import { charactersFor } from "@/lib/platform/text";
import { startOf } from "@/lib/search/excerpt";
import { answersQuery } from "@/lib/search/relevance";
import { findStandard, type Standard } from "@/lib/search/standards/find-standard";
import type { OpenDocument } from "@/lib/search/standards/related-documents";
import { cite } from "@/lib/sources/documents/citation";
import {
  type CitedText,
  citedTextSchema,
  queryArgument,
  renderCitedText,
  served,
  sourceArgument,
  tokenBudget,
  versionArgument,
} from "./cited-text";
import { defineTool } from "./define-tool";
import { filterArguments } from "./search-docs";
import { noticesOf } from "./search-notices";

const CUT = "Cut to fit max_tokens. read_doc gives each document whole.";
const ONLY_RETIRED = "Only retired documents match, and nothing that you may read replaces them.";
const MIN_TEXT = 200;
/** For the line that introduces a part, its line numbers and a longer fence. */
const PART_OVERHEAD = 32;

const pointerSchema = citedTextSchema.pick({
  source: true,
  version: true,
  path: true,
  url: true,
  warning: true,
});
type Pointer = z.output<typeof pointerSchema>;
const renderPointer = ({ source, path, warning }: Pointer): string =>
  `- source ${source}, path ${path}${warning ? `. ${warning}` : ""}`;

const roles = {
  rule: "The rule",
  blueprint: "Its blueprint",
  example: "An example",
  policy: "The policy behind it",
};
type Role = keyof typeof roles;

interface Part {
  role: Role;
  document: OpenDocument;
  cited: CitedText;
}

const pointerTo = async (principal: Principal, document: OpenDocument): Promise<Pointer> =>
  pointerSchema.parse(await cite(principal, document.version, document));

/** From its start if it fits, else from the passage that matched the task. */
function quote(
  { document }: Part,
  { search }: Standard,
  room: number,
): { text: string; start: number; lines: string; cut: boolean } {
  const lineStarts = [0, ...[...document.text.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)];
  const matched = search.found.find(({ passage }) => passage.revisionId === document.revisionId)?.passage;
  let line = document.frontMatterLines;
  while (
    document.text.slice(lineStarts[line], lineStarts[line + 1]).trim() === "" &&
    line + 1 < lineStarts.length
  )
    line++;
  const body = document.text.slice(lineStarts[line]).trimEnd();
  const matchedStart = lineStarts[(matched?.startLine ?? 1) - 1] ?? 0;
  // A passage in the middle of a code block starts with a fence that the document lacks there.
  const standsAlone = matched && document.text.startsWith(matched.text.slice(0, 40), matchedStart);
  if (body.length > room && standsAlone && matchedStart - (lineStarts[line] ?? 0) > room / 2)
    line = matched.startLine - 1;
  const start = lineStarts[line] ?? 0;
  const text = startOf(document.text.slice(start).trimEnd(), room);
  return { text, start, lines: `${line + 1}-${line + text.split(/\r\n?|\n/).length}`, cut: text !== body };
}

/** The shortest goes first, so that what it leaves of its share passes to the longer ones. The rule has two shares. */
function shareOut(
  parts: Part[],
  standard: Standard,
  characters: number,
): (Part & ReturnType<typeof quote>)[] {
  const sharesOf = ({ role }: Part): number => (role === "rule" ? 2 : 1);
  let shares = parts.reduce((sum, part) => sum + sharesOf(part), 0);
  let spare = characters;
  return parts
    .toSorted((a, b) => a.document.text.length / sharesOf(a) - b.document.text.length / sharesOf(b))
    .map((part) => {
      const quoted = quote(part, standard, Math.max(0, (spare * sharesOf(part)) / shares));
      [spare, shares] = [spare - quoted.text.length, shares - sharesOf(part)];
      return { ...part, ...quoted, cited: { ...part.cited, text: quoted.text, lines: quoted.lines } };
    });
}

export const getStandard = defineTool({
  name: "get_standard",
  title: "Get the standard for a task",
  description:
    "Get the company's current rule for a task in one answer: with its blueprint, an example, the policy behind it " +
    "and what not to use any more. Call it before you start on a task.",
  scope: "doc:read",
  input: z.strictObject({
    task: queryArgument.describe("What you are about to do."),
    source: sourceArgument.optional().describe("Look for the rule only here."),
    version: versionArgument,
    area: filterArguments.area,
    environment: filterArguments.environment,
    audience: filterArguments.audience,
    max_tokens: tokenBudget(2000),
  }),
  output: z.object({
    rule: citedTextSchema.nullable(),
    blueprint: citedTextSchema.optional(),
    example: citedTextSchema.optional(),
    policy: citedTextSchema.optional(),
    avoid: z.array(pointerSchema).describe("What not to use any more."),
    related: z.array(pointerSchema).describe("Further blueprints, examples and policies."),
    notice: z.string().optional(),
  }),
  async run(principal, { task, max_tokens, ...where }) {
    const request = { ...where, query: task };
    const standard = await findStandard(principal, request);
    const { search, rule, blueprints, examples, policies } = standard;
    const notices = noticesOf(request, search);
    if (!rule && search.found.length > 0) notices.push(ONLY_RETIRED);

    let room = charactersFor(max_tokens) - [...notices, CUT].join(" ").length - 2 * PART_OVERHEAD;
    let cut = false;
    const fits = (length: number, always = false): boolean => {
      if (length > room && !always) return !(cut = true);
      room -= length;
      return true;
    };
    const [parts, further]: [Part[], OpenDocument[]] = [[], []];
    async function take(role: Role, [document, ...rest]: (OpenDocument | undefined)[]): Promise<void> {
      if (!document) return;
      const cited = {
        ...(await cite(principal, document.version, document)),
        heading: "",
        lines: "",
        text: "",
      };
      if (fits(renderCitedText(cited).length + PART_OVERHEAD + MIN_TEXT, role === "rule"))
        parts.push({ role, document, cited });
      else further.push(document);
      further.push(...rest.filter((each) => each !== undefined));
    }
    async function pointersTo(documents: OpenDocument[]): Promise<Pointer[]> {
      const pointers = await Promise.all(
        documents.slice(0, 5).map((document) => pointerTo(principal, document)),
      );
      return pointers.filter((pointer) => fits(renderPointer(pointer).length + 1));
    }
    await take("rule", [rule]);
    const avoid = await pointersTo(standard.avoid);
    await take("blueprint", blueprints);
    await take("example", examples);
    await take("policy", policies);
    const related = await pointersTo(further);

    const given = shareOut(parts, standard, room + parts.length * MIN_TEXT);
    if (cut || given.some((part) => part.cut)) notices.push(CUT);
    const inOrder = parts.flatMap(({ role }) => given.find((part) => part.role === role) ?? []);
    return {
      output: {
        rule: null,
        ...Object.fromEntries(inOrder.map(({ role, cited }) => [role, cited])),
        avoid,
        related,
        notice: notices.join(" ") || undefined,
      },
      documents: inOrder.map(({ cited, document }) => served(cited, document.revisionId, cited.text)),
      quotes: inOrder.map(({ text, start, document }) => ({
        text,
        start,
        revision: document.revisionId,
        whole: document.text,
      })),
      notes: { useful: rule !== undefined && answersQuery(search.found, search.wording) },
    };
  },
  render(answer) {
    const parts = (Object.keys(roles) as Role[]).map(
      (role) => answer[role] && `${roles[role]}: ${renderCitedText(answer[role])}`,
    );
    const list = (title: string, pointers: Pointer[]): string =>
      pointers.length > 0 ? [title, ...pointers.map(renderPointer)].join("\n") : "";
    return [
      ...parts,
      list("Do not use any more:", answer.avoid),
      list("Also related:", answer.related),
      answer.notice,
    ]
      .filter(Boolean)
      .join("\n\n");
  },
});
