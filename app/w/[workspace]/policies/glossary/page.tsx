import { BookA } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { PoliciesFrame } from "@/components/policies/policies-frame";
import { DocumentLink, EditRecordLink, RecordText, StatementLinks } from "@/components/policies/record-parts";
import { TermLine, TermTree } from "@/components/policies/term-tree";
import { Peek } from "@/components/ui/dialog";
import { Facts } from "@/components/ui/facts";
import { Filters } from "@/components/ui/filters";
import { sentenceCase } from "@/components/ui/format";
import { EmptyState } from "@/components/ui/page";
import { loadPolicyPage, recordReading } from "@/lib/console/policy-page";
import type { PageProps } from "@/lib/console/search-params";
import { plural } from "@/lib/platform/text";
import { presentTerms } from "@/lib/policy/present";
import { searchRecords } from "@/lib/policy/search-records";

export default async function GlossaryPage(props: PageProps): Promise<ReactNode> {
  const { caller, principal, workspace, query, library } = await loadPolicyPage(
    props,
    ["term", "statement"],
    "glossary:read",
  );
  const presented = presentTerms(library);
  const terms = new Map([...presented.values()].map((term) => [term.key, term]));
  const text = query.get("q")?.slice(0, 2000);
  const matches = text
    ? (await searchRecords(library, "term", text)).flatMap((record) => presented.get(record) ?? [])
    : null;
  const record = library.find("term", query.get("term") ?? "");
  const open = record && presented.get(record);
  if (record) await recordReading(caller, [record]);
  const links = (keys: string[]): ReactNode =>
    keys.length > 0 &&
    keys.map((key) => (
      <p key={key}>
        <Link className="link" prefetch={false} scroll={false} href={query.with({ term: key })}>
          {terms.get(key)?.title}
        </Link>
      </p>
    ));

  return (
    <PoliciesFrame principal={principal} tab="Glossary" creates="term">
      {terms.size > 0 && <Filters search={`Search ${plural(terms.size, "term")}`} />}
      {(matches?.length ?? terms.size) === 0 ? (
        <EmptyState icon={BookA} title={terms.size > 0 ? "No term matches" : "No term yet"}>
          The glossary tells agents what your words mean, and a search for one name of a thing also finds its
          others.
        </EmptyState>
      ) : matches ? (
        <ul aria-label="Matches" className="card p-2">
          {matches.map((term) => (
            <li key={term.key}>
              <TermLine term={term} query={query} />
            </li>
          ))}
        </ul>
      ) : (
        <TermTree terms={terms} query={query} />
      )}
      {record && open && (
        <Peek title={open.title} closeHref={query.with({ term: null })}>
          <RecordText workspace={workspace} record={record}>
            {open.definition || "*It has no definition yet.*"}
          </RecordText>
          <Facts
            layout="rows"
            items={{
              Key: <code>{open.key}</code>,
              Type: sentenceCase(open.type),
              Aliases: open.aliases.join(", ") || null,
              Broader: links(open.broader),
              Narrower: links(open.narrower),
              Related: links(open.related),
              Statements: open.statements.length > 0 && (
                <StatementLinks
                  workspace={workspace}
                  statements={library.findEach("statement", open.statements)}
                />
              ),
              Translations:
                open.translations.map((name) => name.replace(/@([\w-]+)$/, " ($1)")).join(", ") || null,
              Document: <DocumentLink workspace={workspace} record={record} />,
            }}
          />
          <div>
            <EditRecordLink principal={principal} record={record} />
          </div>
        </Peek>
      )}
    </PoliciesFrame>
  );
}
