// Colophon as an OAuth resource server: RFC 9728 metadata, and the challenges that lead a client to it.
import { findProvider } from "@/lib/access/identity-provider";
import { resourceUrl } from "@/lib/access/provider/verify-token";
import { unique } from "@/lib/platform/collections";
import { AppError } from "@/lib/platform/errors";
import { failureHeaders, problemResponse } from "@/lib/platform/http";
import { apiContext } from "@/lib/platform/request-context";
import { settings } from "@/lib/platform/settings";
import { type Endpoint, endpointAt, mainEndpoint } from "./tool-list";

const METADATA = "/.well-known/oauth-protected-resource";
const scopesOf = ({ tools }: Endpoint): string[] => unique(tools.map(({ scope }) => scope));

export async function serveResourceMetadata(request: Request): Promise<Response> {
  const provider = await findProvider();
  if (!provider?.acceptTokens) {
    const error = new AppError(
      "not_found",
      "This instance takes API keys only. No OAuth provider is set up for agents.",
    );
    return problemResponse(error, apiContext(request.headers).requestId);
  }
  const metadata = {
    resource: resourceUrl(),
    resource_name: "Colophon",
    authorization_servers: [provider.issuer],
    scopes_supported: scopesOf(
      endpointAt(new URL(request.url).pathname.replace(METADATA, "")) ?? mainEndpoint,
    ),
    bearer_methods_supported: ["header"],
  };
  return Response.json(metadata, { headers: { "cache-control": "no-store" } });
}

/** Adds a failure's headers, and to its challenge the scope to ask for and where to learn how. */
export async function withChallenge(
  error: AppError,
  headers: Headers,
  endpoint = mainEndpoint,
): Promise<Headers> {
  const challenge = failureHeaders(error, headers).get("www-authenticate");
  if (!challenge || !(await findProvider().catch(() => null))?.acceptTokens) return headers;
  const scope = error.extras.scope ?? scopesOf(endpoint).join(" ");
  const metadata = `${settings().url}${METADATA}${endpoint.path}`;
  const separator = challenge === "Bearer" ? " " : ", ";
  headers.set(
    "www-authenticate",
    `${challenge}${separator}scope="${scope}", resource_metadata="${metadata}"`,
  );
  return headers;
}
