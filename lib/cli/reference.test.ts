// docs/reference.md is this test's snapshot, so it cannot drift from the code.
import { expect, it } from "vitest";
import { permissionCatalog, rolePermissions, roles } from "@/lib/access/permissions";
import { routes } from "@/lib/api/routes";
import { errorCatalog } from "@/lib/platform/errors";
import { jsonSchemaOf, tools } from "@/lib/tools/tool-list";
import { createProgram } from "./program";

const code = (text) => `\`${text}\``;
const table = (header, rows) =>
  [header, header.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");

function commandRows(command, prefix) {
  if (command.commands.length > 0)
    return command.commands.flatMap((child) => commandRows(child, [...prefix, child.name()]));
  const args = command.registeredArguments.map((argument) => argument.name().toUpperCase());
  const options = command.options.map(
    (option) => code(option.long) + (option.mandatory ? " (required)" : ""),
  );
  return [[code([...prefix, ...args].join(" ")), command.description(), options.join(", ")]];
}

function toolSection(tool) {
  const { properties, required = [] } = jsonSchemaOf(tool.input, "input");
  const rows = Object.entries(properties).map(([name, field]) => [
    code(name),
    field.type,
    required.includes(name) ? "required" : (field.default ?? ""),
    field.description ?? "",
  ]);
  const argumentTable = rows.length > 0 ? [table(["Argument", "Type", "Default", "Meaning"], rows)] : [];
  return [`### ${tool.name}`, `${tool.description} Needs ${code(tool.scope)}.`, ...argumentTable];
}

it("matches docs/reference.md", async () => {
  const sections = [
    "# Reference",
    "Generated from the code.",
    "## Commands",
    "Each also takes `--json` and `--workspace SLUG`. `colophon COMMAND --help` explains the options.",
    table(["Command", "Does", "Options"], commandRows(createProgram({}), [])),
    "## Tools",
    ...tools.flatMap(toolSection),
    "## Management routes",
    "All are under `/api/v1`, and `/api/v1/openapi.json` has their inputs. Lists show only what the caller may see.",
    table(
      ["Route", "Does", "Needs"],
      routes.map(({ method, path, summary, permission }) => [
        code(`${method} ${path}`),
        summary,
        [permission ?? []].flat().map(code).join(" or "),
      ]),
    ),
    "## Permissions",
    "Roles and key scopes share these. The operator holds all. No tool uses `doc:write`.",
    table(
      ["Permission", "Lets one", ...roles],
      Object.entries(permissionCatalog).map(([name, meaning]) => [
        code(name),
        meaning,
        ...roles.map((role) => (rolePermissions[role].includes(name) ? "✓" : "")),
      ]),
    ),
    "## Error codes",
    table(
      ["Code", "Status", "Means"],
      Object.entries(errorCatalog).map(([name, [status, message]]) => [code(name), status, message]),
    ),
  ];
  await expect(`${sections.join("\n\n")}\n`).toMatchFileSnapshot("../../docs/reference.md");
});
