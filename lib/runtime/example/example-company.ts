import type { z } from "zod";
import { EMPTY_EXAMPLE_TEAM } from "@/lib/access/groups";
import type { addSource } from "@/lib/sources/add-source";

export const EXAMPLE_WORKSPACE = { slug: "example", name: "Example Freight Co." };

export const exampleTeams = ["architecture", "payments", "platform", "security", "sre"];

const sdk = {
  name: "freight-sdk",
  owner: "platform",
  class: "framework",
  description: "The TypeScript framework that every service is built on.",
} as const;

/** Each location is a folder under examples/. */
export const exampleSources: (z.input<typeof addSource.input> & { name: string; location: string })[] = [
  { ...sdk, location: "freight-sdk-3", version: "3.x" },
  { ...sdk, location: "freight-sdk-4", version: "4.x" },
  {
    name: "payments-api",
    location: "payments-api",
    owner: "payments",
    class: "api",
    description: "Charges, refunds and webhooks.",
    review_every_days: 90,
  },
  {
    name: "decisions",
    location: "decisions",
    owner: "architecture",
    class: "decision",
    description: "Architecture decision records.",
    review_every_days: 730,
  },
  {
    name: "runbooks",
    location: "runbooks",
    owner: "sre",
    class: "runbook",
    description: "What to do when paged.",
    path_rules: [{ path: "roll-back-a-deploy.txt", readers: ["platform", "sre"] }],
    review_every_days: 90,
  },
  {
    name: "security-standards",
    location: "security-standards",
    owner: "security",
    class: "policy",
    description: "Rules for secrets, logging and service authentication.",
    sensitivity: "confidential",
  },
  {
    name: "tracking-api",
    location: "tracking-api",
    owner: EMPTY_EXAMPLE_TEAM,
    class: "api",
    description: "Positions and milestones of shipments.",
    exclude: ["catalog-info.yaml"],
  },
  {
    name: "old-wiki",
    location: "old-wiki",
    owner: "platform",
    description: "What is left of the engineering wiki.",
  },
];

/** Its documents are saved from the folder of its name. */
export const exampleHosted = {
  name: "handbook",
  owner: "architecture",
  class: "practice",
  description: "How we work.",
} as const;

export const exampleDeprecations = [
  {
    source: "freight-sdk",
    version: "3.x",
    successor: "4.x",
    reason: "SDK 3 gets security fixes only.",
    daysLeft: 120,
  },
  {
    source: "old-wiki",
    successor: "freight-sdk:calling-services.md",
    reason: "The wiki is no longer kept up.",
    daysLeft: 30,
  },
];

/** Laid over a published source, to leave a proposal waiting in the inbox. */
export const exampleUpdate = { source: "payments-api", folder: "payments-api-update" };

/** Service accounts for Access to find drift in. The first makes the example's calls. */
export const exampleKeys = [
  { name: "Example agent", team: "payments", groups: ["payments"], expires: "90d", ageInDays: 0 },
  {
    name: "Example incident bot",
    team: "sre",
    groups: ["sre"],
    sources: ["runbooks"],
    expires: "never",
    ageInDays: 0,
  },
  {
    name: "Example migration job",
    team: "platform",
    groups: ["confidential-readers"],
    expires: "30d",
    ageInDays: 60,
  },
];

/** What the example agent asks. Its key is not cleared for the last, which leaves a denial in the trail. */
export const exampleCalls: [tool: string, args: object][] = [
  ["list_sources", {}],
  ["search_docs", { query: "how do I retry a call to another service" }],
  ["search_docs", { query: "idempotency key for a refund", source: "payments-api" }],
  ["read_doc", { source: "payments-api", path: "refunds.md" }],
  ["search_docs", { query: "publish an event after saving a booking" }],
  ["read_doc", { source: "old-wiki", path: "making-http-calls.html" }],
  ["search_docs", { query: "rotate kafka broker certificates" }],
  ["search_docs", { query: "kafka certificate rotation" }],
  [
    "report_outcome",
    {
      cited: [{ source: "payments-api", path: "refunds.md" }],
      misled: [
        {
          source: "old-wiki",
          path: "making-http-calls.html",
          note: "Its client is not in the SDK any more.",
        },
      ],
      guessed: ["how Kafka certificates are rotated"],
    },
  ],
  ["read_doc", { source: "security-standards", path: "secrets.md" }],
];
