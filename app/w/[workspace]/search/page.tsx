import { FlaskConical, Search, SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { NewCaseButton } from "@/components/evaluations/case-forms";
import { EmbeddingStatus } from "@/components/search/embedding-status";
import { SearchForm } from "@/components/search/search-form";
import { SearchResults } from "@/components/search/search-results";
import { Callout } from "@/components/ui/callout";
import { CodeBlock } from "@/components/ui/code-block";
import { EmptyState, Page } from "@/components/ui/page";
import { Tabs } from "@/components/ui/tabs";
import { listGroups } from "@/lib/access/groups";
import { type Caller, can, type Principal } from "@/lib/access/principal";
import { attempt } from "@/lib/console/action-result";
import { type PageProps, type Query, readQuery } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { referenceTo } from "@/lib/evals/references";
import type { CaseSpec } from "@/lib/evals/suite-format";
import { suiteNames } from "@/lib/evals/suites/find-suite";
import { suggestGroups } from "@/lib/evals/suites/suggest-groups";
import { documentClasses } from "@/lib/ingest/types";
import { estimateTokens, plural } from "@/lib/platform/text";
import { waitingProgress } from "@/lib/search/vectors/progress";
import { listSources } from "@/lib/sources/list-sources";
import { LATEST, versionLabel } from "@/lib/sources/versions";
import { runTool } from "@/lib/tools/call-tool";
import { searchDocs } from "@/lib/tools/search-docs";
import { SHORTENED } from "@/lib/tools/search-notices";

function filtersOf(query: Query): Omit<CaseSpec["filters"], "source" | "version"> {
  const [area, environment, audience, owner] = ["area", "environment", "audience", "owner"].map(query.get);
  return { class: query.oneOf("class", documentClasses), area, environment, audience, owner };
}

async function SaveAsCase({
  principal,
  start,
}: {
  principal: Principal;
  start: Partial<CaseSpec>;
}): Promise<ReactNode> {
  if (!can(principal, "eval:manage")) return null;
  const [suites, groups] = await Promise.all([suiteNames(principal.workspace.id), listGroups(principal)]);
  return (
    <NewCaseButton suite={suites} groups={groups.map(({ name }) => name)} start={start}>
      <FlaskConical /> Save as a case
    </NewCaseButton>
  );
}

async function Answer({ caller, query }: { caller: Caller; query: Query }): Promise<ReactNode> {
  const [source, version] = query.get("source")?.split("@") ?? [];
  const [task, filters] = [query.get("q"), { ...filtersOf(query), source, version }];
  const answer = await attempt(() => runTool(searchDocs, caller, { query: task, ...filters, explain: true }));
  if (!answer.ok) return <Callout tone="error">{answer.error.fields.query ?? answer.error.message}</Callout>;
  const { output, text } = answer.result;
  const expect = output.results.slice(0, 1).map(referenceTo);
  const groups = await suggestGroups(caller.principal, output.results[0] ?? { source });
  const saveAsCase = <SaveAsCase principal={caller.principal} start={{ task, filters, expect, groups }} />;
  if (output.results.length === 0) {
    return (
      <EmptyState icon={SearchX} title="No results" action={saveAsCase}>
        An agent would be told: “{output.notice}”
      </EmptyState>
    );
  }
  const raw = query.get("view") === "text";
  return (
    <>
      <Tabs
        label="View"
        current={raw ? "As agents read it" : "Results"}
        tabs={[
          { label: "Results", href: query.with({ view: null }) },
          { label: "As agents read it", href: query.with({ view: "text" }) },
        ]}
      />
      <div className="flex flex-wrap items-center justify-between gap-2">
        <p className="min-w-0 flex-1 basis-64 text-small text-muted tabular-nums">
          {plural(output.results.length, "result")}, in about {plural(estimateTokens(text), "token")}, ranked
          by keywords
          {output.embeddings ? " and meaning" : " alone"}. {output.notice?.replace(SHORTENED, "")}
        </p>
        {saveAsCase}
      </div>
      {raw ? (
        <CodeBlock label="Answer">{text}</CodeBlock>
      ) : (
        <SearchResults
          workspace={caller.principal.workspace.slug}
          results={output.results}
          hybrid={Boolean(output.embeddings)}
        />
      )}
    </>
  );
}

export default async function SearchPage({ params, searchParams }: PageProps): Promise<ReactNode> {
  const caller = await requireCaller(params, "doc:read");
  const query = await readQuery(searchParams);
  const scopes = (await listSources(caller.principal)).flatMap(({ slug, versions }) =>
    versions
      .filter(({ documents }) => documents > 0)
      .map(({ name }) => ({
        value: name === LATEST ? slug : `${slug}@${name}`,
        label: versionLabel({ source: slug, version: name }),
      })),
  );
  return (
    <Page title="Search" description="What search_docs gives an agent that has your groups." narrow>
      <SearchForm
        text={query.get("q")}
        scope={query.get("source")}
        scopes={scopes}
        filters={filtersOf(query)}
      />
      <EmbeddingStatus progress={await waitingProgress(caller.principal)} live={!query.get("q")} />
      {query.get("q") ? (
        <Answer caller={caller} query={query} />
      ) : (
        <EmptyState icon={Search} title={scopes.length > 0 ? "Try a question" : "Nothing to search yet"}>
          {scopes.length > 0
            ? "Check that the right passage comes first before an agent depends on it."
            : "Search covers the published sources that you may read."}
        </EmptyState>
      )}
    </Page>
  );
}
