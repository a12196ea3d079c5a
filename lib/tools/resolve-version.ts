import { z } from "zod";
import { readingScope } from "@/lib/sources/documents/served-versions";
import { versionNotFound } from "@/lib/sources/find-source";
import { listSources } from "@/lib/sources/list-sources";
import { LATEST, resolveVersion as resolve } from "@/lib/sources/versions";
import { retirementFields, sourceArgument, versionArgument } from "./cited-text";
import { defineTool } from "./define-tool";
import { describeSource } from "./list-sources";

const standingSchema = z.object({
  version: z.string(),
  status: z.enum(["supported", "deprecated", "sunset"]),
  ...retirementFields,
});
type VersionStanding = z.output<typeof standingSchema>;

const describe = ({ version, status, warning }: VersionStanding): string =>
  `${version}: ${warning ?? status}`;

export const resolveVersion = defineTool({
  name: "resolve_version",
  title: "Resolve a version",
  description:
    "Find which documented version of a source fits the one that a project uses, whether it is still supported, " +
    "and what replaces it. Pass the answer's version to search_docs.",
  scope: "doc:read",
  input: z.strictObject({ source: sourceArgument, version: versionArgument }),
  output: standingSchema.extend({
    source: z.string(),
    requested: z.string(),
    recommended: z.string().nullable().describe("The newest supported version."),
    versions: z.array(standingSchema).describe("Newest first."),
  }),
  async run(principal, input) {
    // As a search would resolve it, with the same errors.
    const [served] = (await readingScope(principal, input)).versions;
    const summary = (await listSources(principal)).find(({ slug }) => slug === input.source);
    const source = summary && (await describeSource(principal, summary));
    const retired = source?.status === "deprecated" || source?.status === "sunset" ? source : undefined;
    const versions = (source?.versions ?? []).map(({ version, ...own }): VersionStanding => {
      const { status = "supported", warning, successor, sunset } = own.status || !retired ? own : retired;
      return { version, status: status as VersionStanding["status"], warning, successor, sunset };
    });
    const supported = versions.flatMap(({ version, status }) =>
      status === "supported" ? { name: version, deprecated: false } : [],
    );
    // A version without a readable document is not listed.
    const resolved = versions.find(({ version }) => version === served?.name);
    if (!resolved)
      throw versionNotFound(
        { slug: input.source, versions: versions.map(({ version }) => ({ name: version })) },
        input.version ?? LATEST,
      );
    return {
      output: {
        source: input.source,
        requested: input.version ?? LATEST,
        ...resolved,
        recommended: resolve(supported)?.name ?? null,
        versions,
      },
      documents: [],
    };
  },
  render(answer) {
    const { source, requested, version, recommended, versions } = answer;
    const others = versions.filter((each) => each.version !== version).map(describe);
    return [
      `${source} ${requested} is version ${describe(answer)}`,
      recommended !== version &&
        (recommended ? `The newest supported version is ${recommended}.` : "No version is supported."),
      others.length > 0 && `Other versions:\n${others.join("\n")}`,
    ]
      .filter(Boolean)
      .join("\n");
  },
});
