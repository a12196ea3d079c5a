// Imports run down this list. Folders on one line may use each other, though never in a circle.
const layers = [
  ["app"],
  ["components"],
  ["lib/cli"],
  ["lib/api", "lib/console"],
  ["lib/runtime"],
  ["lib/notifications", "lib/review", "lib/investigation"],
  ["lib/evals"],
  ["lib/tools"],
  ["lib/policy"],
  ["lib/usage", "lib/quality"],
  ["lib/search"],
  ["lib/sources"],
  ["lib/ingest"],
  ["lib/commands", "lib/access/[^/]+", "lib/audit/upkeep"],
  ["lib/access", "lib/audit"],
  ["lib/platform"],
  ["bin"],
];

// The commands of these two sit in subfolders, a layer above the rest.
const withoutCommands = { "lib/access": "^lib/access/[^/]+$", "lib/audit": "^lib/audit/(?!upkeep/)" };
const pattern = (folders) => folders.map((folder) => withoutCommands[folder] ?? `^${folder}/`);

export default {
  forbidden: [
    { name: "no-circles", severity: "error", from: {}, to: { circular: true } },
    { name: "resolvable", severity: "error", from: {}, to: { couldNotResolve: true } },
    ...layers.slice(1).map((folders, above) => ({
      name: `${folders[0]} imports only downward`,
      severity: "error",
      from: { path: pattern(folders) },
      to: { path: pattern(layers.slice(0, above + 1).flat()) },
    })),
    {
      name: "ingest has no database",
      severity: "error",
      from: { path: "^lib/ingest/" },
      to: { path: "^lib/platform/(db|generated)" },
    },
    {
      name: "what runs outside Next.js needs no development package",
      severity: "error",
      from: { path: "^lib/" },
      to: { dependencyTypes: ["npm-dev", "npm-no-pkg"], dependencyTypesNot: ["type-only"] },
    },
  ],
  options: {
    exclude: "\\.test\\.[jt]s$|/testing/",
    doNotFollow: "node_modules|lib/platform/generated",
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "default", "types"],
    },
  },
};
