import { parseHttpUrl } from "@/lib/ingest/connectors/http/redirect";
import { parseLocation } from "@/lib/ingest/connectors/parse-location";
import { isAppError } from "@/lib/platform/errors";
import { forgeKinds, type Forge } from "./types";
import { siteOf } from "./web-urls";

export { commitUrl, pullUrl } from "./web-urls";

interface Remote {
  host: string;
  /** Where its pages are likely to be. */
  origin: string;
  path: string;
}

/** Other names of the two public forges, such as those for SSH over port 443. */
const hostAliases = /^(?:www|ssh|altssh)\.(?=(?:github|gitlab)\.com$)/;
const hostedGitHub = /^(?:github\.com|[^.]+\.ghe\.com)$/;
const pathSegment = /^(?!\.\.?$|-$)[\w.-]+$/;

/** What is `given` wins over what the location implies. Null if together they do not name a project. */
export function locateForge(location: string, given: Partial<Forge> = {}): Forge | null {
  const remote = remoteOf(location);
  const kind = given.kind ?? (remote && kindOf(remote.host));
  if (!kind) return null;
  const api = given.api ? normalizeApi(given.api) : remote && apiOf(kind, remote);
  if (!api) return null;
  const path = given.project || (remote && withinSite(remote, api));
  const project = path && projectOf(kind, path);
  return project ? { kind, api, project } : null;
}

function remoteOf(location: string): Remote | null {
  try {
    const parsed = parseLocation(location);
    if (!("host" in parsed)) return null;
    const host = parsed.host.replace(hostAliases, "");
    const url = /^\w+:\/\//.test(parsed.url) ? new URL(parsed.url) : null;
    const path = url?.pathname ?? parsed.url.slice(parsed.url.lastIndexOf(":") + 1);
    // An SSH port says nothing of the web server's.
    const isOwnSite = parsed.transport.startsWith("http") && host !== "gitlab.com";
    const origin = url && isOwnSite ? url.origin : `https://${host.includes(":") ? `[${host}]` : host}`;
    return { host, origin, path };
  } catch (error) {
    if (isAppError(error)) return null;
    throw error;
  }
}

function kindOf(host: string): Forge["kind"] | undefined {
  return hostedGitHub.test(host) ? "github" : forgeKinds.find((kind) => host.startsWith(`${kind}.`));
}

function apiOf(kind: Forge["kind"], { host, origin }: Remote): string {
  if (kind === "gitlab") return `${origin}/api/v4`;
  return hostedGitHub.test(host) ? `https://api.${host}` : `${origin}/api/v3`;
}

function normalizeApi(text: string): string | null {
  const url = parseHttpUrl(text.trim());
  if (!url || url.username || url.password || url.search) return null;
  return url.origin + url.pathname.replace(/\/+$/, "");
}

/** GitLab can be served under a path, which is then no part of a project's. */
function withinSite({ origin, path }: Remote, api: string): string {
  const site = `${siteOf(api)}/`;
  return (origin + path).startsWith(site) ? (origin + path).slice(site.length) : path;
}

function projectOf(kind: Forge["kind"], path: string): string | null {
  const project = path.trim().replace(/^\/+|(?:\.git)?\/*$/g, "");
  const segments = project.split("/");
  const isWhole = kind === "github" ? segments.length === 2 : segments.length >= 2;
  return isWhole && segments.every((segment) => pathSegment.test(segment)) ? project : null;
}
