/** Console addresses that both the server and the browser build. */

export function workspacePath(workspace: string, rest = ""): string {
  return `/w/${workspace}${rest}`;
}

/** Where to go after signing in: only to one of our own pages, so that a crafted link cannot send someone elsewhere. */
export function ownPage(wanted: unknown): string {
  const base = "https://own.invalid";
  const url = typeof wanted === "string" && URL.canParse(wanted, base) ? new URL(wanted, base) : null;
  return url?.origin === base && url.pathname.startsWith(workspacePath("")) ? url.pathname + url.search : "/";
}

export function sourcePath(workspace: string, source: string, rest = ""): string {
  return workspacePath(workspace, `/sources/${source}${rest}`);
}

export function documentPath(workspace: string, source: string, version: string, path: string): string {
  const segments = [version, ...path.split("/")].map(encodeURIComponent);
  return sourcePath(workspace, source, `/docs/${segments.join("/")}`);
}

/** The editor of a hosted source: on one of its documents, or without a path on a new one. */
export function editorPath(workspace: string, source: string, version: string, path?: string): string {
  return sourcePath(workspace, source, `/edit?${new URLSearchParams({ version, ...(path && { path }) })}`);
}

/** What a person or a key can reach. */
export function principalPath(workspace: string, id: string): string {
  return workspacePath(workspace, `/access/principals/${id}`);
}

type Filter = Record<string, string | undefined>;

export function searchParamsOf(filter: Filter): URLSearchParams {
  return new URLSearchParams(
    Object.entries(filter).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])),
  );
}

/** The audit page with these filters. */
export function trailPath(workspace: string, filter: Filter): string {
  return workspacePath(workspace, `/audit?${searchParamsOf(filter)}`);
}

/** The dashboard of AI changes, or a page below it, with these filters. */
export function qualityPath(workspace: string, rest: string, filter: Filter = {}): string {
  return workspacePath(workspace, `/changes${rest}?${searchParamsOf(filter)}`).replace(/\?$/, "");
}

export function repositoryPath(workspace: string, repository: string, rest = ""): string {
  return workspacePath(workspace, `/repositories/${repository}${rest}`);
}

export function policiesPath(workspace: string, rest = ""): string {
  return workspacePath(workspace, `/policies${rest}`);
}

export function statementPath(workspace: string, code: string): string {
  return policiesPath(workspace, `/statements/${encodeURIComponent(code)}`);
}

export function assemblyPath(workspace: string, code: string): string {
  return policiesPath(workspace, `/assemblies/${encodeURIComponent(code)}`);
}

export function evaluationsPath(workspace: string, rest = ""): string {
  return workspacePath(workspace, `/evaluations${rest}`);
}

/** Who received a document. */
export function recallPath(workspace: string, source: string, path: string, revision?: string): string {
  return workspacePath(
    workspace,
    `/audit/recall?${new URLSearchParams({ source, path, ...(revision && { revision }) })}`,
  );
}

/** Who can read a source, or one of its documents. */
export function readersPath(
  workspace: string,
  { source, version, path }: { source: string; version?: string; path?: string },
): string {
  return workspacePath(
    workspace,
    `/access/readers/${source}${version && path ? `?${new URLSearchParams({ version, path })}` : ""}`,
  );
}
