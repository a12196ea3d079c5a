/** @type {import("next").NextConfig} */
export default {
  distDir: process.env.COLOPHON_WEB_BUILD ?? ".next",
  outputFileTracingRoot: import.meta.dirname,
  // Native code, and packages that the HTTP server around Next.js has loaded already.
  serverExternalPackages: [
    "@lancedb/lancedb",
    "apache-arrow",
    "@prisma/adapter-pg",
    "graphile-worker",
    "rate-limiter-flexible",
  ],
  // `npm test` checks types; doing it here too would slow every first start.
  typescript: { ignoreBuildErrors: true },
  rewrites: () => [
    { source: "/.well-known/oauth-protected-resource/:resource(mcp)?", destination: "/api/oauth-resource" },
    { source: "/.well-known/oauth-protected-resource/mcp/policy", destination: "/api/oauth-resource" },
    { source: "/.well-known/jwks.json", destination: "/api/jwks" },
  ],
  poweredByHeader: false,
  devIndicators: false,
  agentRules: false,
  images: { unoptimized: true },
  // Each build has a folder of its own, so a cache would be written and never read.
  webpack: (config, { dev }) => (dev ? config : { ...config, cache: false }),
  turbopack: {},
};
