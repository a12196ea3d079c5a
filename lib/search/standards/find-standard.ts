import type { Principal } from "@/lib/access/principal";
import { type ReadingScope, readingScope } from "@/lib/sources/documents/served-versions";
import { isRetired, isServed } from "@/lib/sources/lifecycle/standing";
import { answersQuery } from "../relevance";
import { searchDocuments, type SearchRequest, type SearchResult } from "../search-documents";
import { type OpenDocument, openDocument, type Related, relatedDocuments } from "./related-documents";

export interface Standard {
  search: SearchResult;
  rule?: OpenDocument;
  blueprints: OpenDocument[];
  examples: OpenDocument[];
  policies: OpenDocument[];
  /** Retired documents that it replaces, or that the task matches. */
  avoid: OpenDocument[];
}

const MATCHES = 6;
const MAX_HOPS = 3;
/** A match that scores less than this share of the best is about something else. */
const CLOSE_SHARE = 0.5;

const isCurrent = ({ standing }: OpenDocument): boolean => isServed(standing) && !isRetired(standing);

function distinct(documents: OpenDocument[]): OpenDocument[] {
  return [...new Map(documents.map((document) => [document.revisionId, document])).values()];
}

/** The policy names its rules, but people write it from the other end too. Where just one end has the class, that decides. */
function isPolicyOf(rule: OpenDocument, { kind, named, document }: Related): boolean {
  const [ownIs, otherIs] = [rule.class === "policy", document.class === "policy"];
  return kind === "policy_behind" && (ownIs === otherIs ? !named : otherIs);
}

/** A task often matches an example, or a policy, better than the rule that it belongs to. */
async function climbToRule(
  scope: ReadingScope,
  start: OpenDocument,
  close: OpenDocument[],
): Promise<{ rule: OpenDocument; related: Related[]; passed: OpenDocument[] }> {
  const places = new Map(close.map(({ revisionId }, place) => [revisionId, place]));
  const placeOf = ({ document }: Related): number => places.get(document.revisionId) ?? close.length;
  const passed: OpenDocument[] = [];
  for (let rule = start; ;) {
    const related = (await relatedDocuments(scope, rule)).sort((a, b) => placeOf(a) - placeOf(b));
    const above = related.find(
      (each) =>
        isCurrent(each.document) &&
        !passed.some(({ revisionId }) => revisionId === each.document.revisionId) &&
        (each.kind === "example_for"
          ? each.named
          : each.kind === "policy_behind" && !isPolicyOf(rule, each) && placeOf(each) < close.length),
    );
    if (!above || passed.length === MAX_HOPS) return { rule, related, passed };
    passed.push(rule);
    rule = above.document;
  }
}

/** Search finds where to start. All else is reached by relations, which may lead to other sources. */
export async function findStandard(
  principal: Principal,
  request: Omit<SearchRequest, "limit">,
): Promise<Standard> {
  const search = await searchDocuments(principal, { ...request, limit: MATCHES });
  const whole = await readingScope(principal, {});
  const others = whole.versions.filter(
    ({ source }) => !search.scope.versions.some((each) => each.source === source),
  );
  const scope = { ...whole, versions: [...search.scope.versions, ...others] };

  const least = Math.max(...search.found.map(({ match }) => match.score)) * CLOSE_SHARE;
  const close: OpenDocument[] = [];
  for (const found of search.found) {
    const { version, passage, match, score } = found;
    const leads = found === search.found[0] && answersQuery([found], search.wording);
    const document =
      (leads || Math.max(match.score, score) >= least) && (await openDocument(scope, version, passage.path));
    if (document) close.push(document);
  }
  const retiredMatches = close.filter(({ standing }) => isRetired(standing));
  const start = close.find(isCurrent);
  if (!start) return { search, blueprints: [], examples: [], policies: [], avoid: retiredMatches };

  const { rule, related, passed } = await climbToRule(scope, start, close);
  const illustrating = (among: Related[]): OpenDocument[] =>
    among.flatMap(({ kind, named, document }) =>
      kind === "example_for" && !named && isCurrent(document) ? document : [],
    );
  const direct = illustrating(related);
  const blueprints = direct.filter((document) => document.class === "blueprint");
  const ofBlueprint = blueprints[0] ? illustrating(await relatedDocuments(scope, blueprints[0])) : [];
  const replaced = related.filter(
    ({ kind, named, document }) =>
      isRetired(document.standing) &&
      (named ? kind === "replaces" || kind === "supersedes" : kind === "superseded_by"),
  );
  const matchedExamples = passed.filter(({ frontMatter }) => frontMatter.example_for);
  return {
    search,
    rule,
    blueprints,
    examples: distinct([...matchedExamples, ...direct, ...ofBlueprint]).filter(
      (document) => document.class !== "blueprint" && document.revisionId !== rule.revisionId,
    ),
    policies: distinct(
      related.flatMap((each) => (isPolicyOf(rule, each) && isCurrent(each.document) ? each.document : [])),
    ),
    avoid: distinct([...replaced.map(({ document }) => document), ...retiredMatches]),
  };
}
