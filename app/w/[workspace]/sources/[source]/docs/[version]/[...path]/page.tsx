import Link from "next/link";
import type { ReactNode } from "react";
import { DocumentActions, DocumentNotices } from "@/components/documents/document-notices";
import { DocumentStatusBadge } from "@/components/documents/document-status";
import { Markdown } from "@/components/documents/markdown";
import { PassageList } from "@/components/documents/passage-list";
import { RelationsTable } from "@/components/documents/relations-table";
import { Badges } from "@/components/ui/badge";
import { Facts } from "@/components/ui/facts";
import { formatDay } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { Pager } from "@/components/ui/pager";
import { Tabs } from "@/components/ui/tabs";
import { can } from "@/lib/access/principal";
import { type PageProps, readQuery } from "@/lib/console/search-params";
import { orNotFound, requireCaller } from "@/lib/console/session";
import { splitLines } from "@/lib/ingest/passages/lines";
import { readersPath, recallPath, sourcePath, trailPath, workspacePath } from "@/lib/platform/links";
import type { LiveDocument } from "@/lib/sources/documents/find-document";
import { listPassages } from "@/lib/sources/documents/list-passages";
import { listRelations } from "@/lib/sources/documents/list-relations";
import { viewDocument } from "@/lib/sources/documents/view-document";
import { getCatalogEntry } from "@/lib/sources/health/catalog";
import { isRetired } from "@/lib/sources/lifecycle/standing";
import { listWaitingClaims } from "@/lib/sources/lifecycle/supersessions";

/** Rendering runs on the thread that answers agents, so a longer document is shown as text. */
const MAX_RENDERED_CHARACTERS = 200_000;

const views = {
  rendered: "Rendered",
  text: "As agents read it",
  passages: "Passages",
  relations: "Relations",
};

/** Without what the page shows elsewhere: the front matter, and a first heading that repeats the title. */
function bodyOf({ text, frontMatterLines, title }: LiveDocument): string {
  const lines = splitLines(text).slice(frontMatterLines);
  const first = lines.findIndex((line) => line.trim());
  return lines.slice(lines[first]?.trim() === `# ${title}` ? first + 1 : 0).join("");
}

export default async function DocumentPage({
  params,
  searchParams,
}: PageProps<{ source: string; version: string; path: string[] }>): Promise<ReactNode> {
  const caller = await requireCaller(params, "doc:read");
  const { workspace, source, ...encoded } = await params;
  const [version, ...segments] = [encoded.version, ...encoded.path].map((part) =>
    decodeURIComponent(part).replaceAll("\0", ""),
  );
  const query = await readQuery(searchParams);
  const document = await orNotFound(
    caller,
    viewDocument(caller, { source, version, path: segments.join("/") }),
  );
  const { citation, text, frontMatter } = document;
  const renderable = document.format !== "text" && text.length <= MAX_RENDERED_CHARACTERS;
  const { principal } = caller;
  const relations = await listRelations(
    principal,
    citation,
    query.get("view") === "relations" ? query.page : 1,
  );
  const offered = (["rendered", "text", "passages", "relations"] as const).filter(
    (each) => ({ rendered: renderable, text: true, passages: true, relations: relations.total > 0 })[each],
  );
  const view = query.oneOf("view", offered) ?? (renderable ? "rendered" : "text");
  const passages = view === "passages" && (await listPassages(document, query.page));
  const paged = view === "relations" ? relations : passages;

  const summary = await orNotFound(caller, getCatalogEntry(principal, source));
  const claims = summary.managed ? await listWaitingClaims(principal, [summary.id]) : [];
  const claim = claims.find(({ version: name, path }) => name === citation.version && path === citation.path);
  const subject = { source: summary, document, claim };
  const list = (items?: string[]): ReactNode => items && <Badges items={items} none="None" />;

  return (
    <Page
      title={citation.title}
      badges={<DocumentStatusBadge status={citation.status} />}
      description={<code className="text-small">{citation.path}</code>}
      trail={[
        { label: "Sources", href: workspacePath(workspace, "/sources") },
        { label: source, href: sourcePath(workspace, source) },
      ]}
      actions={<DocumentActions workspace={workspace} {...subject} />}
    >
      <DocumentNotices {...subject} />
      <div className="grid items-start gap-x-10 gap-y-6 xl:grid-cols-[minmax(0,48rem)_18rem]">
        <article className="flex min-w-0 flex-col gap-5">
          <Tabs
            label="View"
            current={views[view]}
            tabs={offered.map((each) => ({
              label: views[each],
              href: query.with({ view: each === offered[0] ? null : each, page: null }),
            }))}
          />
          {view === "rendered" && (
            <Markdown workspace={workspace} origin={citation}>
              {bodyOf(document)}
            </Markdown>
          )}
          {view === "text" && (
            <pre className="card p-4 text-small leading-5 whitespace-pre-wrap wrap-anywhere">{text}</pre>
          )}
          {passages && <PassageList passages={passages.rows} />}
          {view === "relations" && (
            <RelationsTable workspace={workspace} source={source} relations={relations.rows} empty={null} />
          )}
          {paged && <Pager of={paged} query={query} />}
        </article>
        <div className="card p-4 xl:sticky xl:top-6">
          <Facts
            layout="rows"
            items={{
              Owner: citation.owner,
              Version: citation.version,
              Release: (
                <Link className="link" href={sourcePath(workspace, source, "/releases")}>
                  Release {citation.release}
                </Link>
              ),
              Reviewed: citation.reviewed ? formatDay(citation.reviewed) : "Never",
              "Review due": !isRetired(document.standing) && formatDay(document.standing.due),
              Class: frontMatter.class,
              Area: frontMatter.area,
              "Own labels": list(frontMatter.sensitivity),
              "Own readers": list(frontMatter.readers),
              Access: can(caller.principal, "access:review") && (
                <Link className="link" prefetch={false} href={readersPath(workspace, citation)}>
                  Who can read it
                </Link>
              ),
              Audit: can(principal, "audit:read") && (
                <Link
                  className="link"
                  prefetch={false}
                  href={trailPath(workspace, { source, path: citation.path })}
                >
                  Its trail
                </Link>
              ),
              Recall: can(principal, "audit:inspect") && (
                <Link className="link" prefetch={false} href={recallPath(workspace, source, citation.path)}>
                  Who received it
                </Link>
              ),
              Audience: list(frontMatter.audience),
              Environments: list(frontMatter.environments),
            }}
          />
        </div>
      </div>
    </Page>
  );
}
