const fixed = new Set(["/", "/mcp", "/healthz", "/readyz", "/metrics", "/sign-in"]);
const prefixes = [
  "/api/v1/tools",
  "/api/v1/hooks",
  "/api/v1",
  "/api/auth",
  "/mcp",
  "/w",
  "/_next",
  "/sign-in",
  "/setup",
  "/invite",
  "/recover",
  "/.well-known",
];

/** One of a few names. A whole path may hold a one-time token or a restricted document's name. */
export function routeName(url: string): string {
  const [path = ""] = url.split("?");
  if (fixed.has(path)) return path;
  const prefix = prefixes.find((each) => path.startsWith(`${each}/`));
  return prefix ? `${prefix}/*` : "other";
}
