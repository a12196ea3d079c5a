import { describeNeeded } from "@/lib/access/principal";
import { errorCatalog } from "@/lib/platform/errors";
import { VERSION } from "@/lib/platform/version";
import { jsonSchemaOf, tools } from "@/lib/tools/tool-list";
import type { Route } from "./define-route";
import { routes } from "./routes";

const json = (schema: object): object => ({ "application/json": { schema } });

const problemSchema = {
  type: "object",
  required: ["type", "title", "status", "code", "detail", "request_id"],
  properties: {
    ...Object.fromEntries(
      ["type", "title", "detail", "request_id"].map((name) => [name, { type: "string" }]),
    ),
    status: { type: "integer" },
    code: { type: "string", examples: Object.keys(errorCatalog) },
    fields: { type: "object", additionalProperties: { type: "string" } },
  },
};

function responses(schema: object, files?: string[]): object {
  const problem = { "application/problem+json": { schema: { $ref: "#/components/schemas/Problem" } } };
  return {
    200: {
      description: "Done.",
      content: files ? Object.fromEntries(files.map((type) => [type, {}])) : json(schema),
    },
    default: { description: "An RFC 9457 problem.", content: problem },
  };
}

function operationOf({ method, path, summary, input, permission, takesFile, gives }: Route): object {
  const schema = jsonSchemaOf(input, "input");
  const fields = Object.entries((schema.properties ?? {}) as Record<string, object>);
  const inPath = (name: string): boolean => path.includes(`{${name}}`);
  const inQuery = method === "GET" || takesFile;
  const parameters = fields
    .filter(([name]) => inPath(name) || inQuery)
    .map(([name, field]) => ({
      name,
      in: inPath(name) ? "path" : "query",
      required: inPath(name),
      schema: field,
    }));
  const bodyFields = inQuery ? [] : fields.filter(([name]) => !inPath(name));
  const required = ((schema.required ?? []) as string[]).filter((name) => !inPath(name));
  const body = { ...schema, properties: Object.fromEntries(bodyFields), required };
  const jsonBody = bodyFields.length > 0 ? { content: json(body) } : undefined;
  return {
    operationId: `${method.toLowerCase()}${path.replace(/[/-]/g, "_").replace(/[{}]/g, "")}`,
    summary,
    description: permission ? `Needs ${describeNeeded(permission)}.` : undefined,
    tags: ["Management"],
    parameters,
    requestBody: takesFile ? { content: { "application/octet-stream": {} } } : jsonBody,
    responses: responses({ type: "object" }, gives),
  };
}

export function openApiDocument(serverUrl: string): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const tool of tools) {
    const post = {
      operationId: tool.name,
      summary: tool.title,
      description: `${tool.description} Needs ${tool.scope}.`,
      tags: ["Tools"],
      requestBody: { content: json(jsonSchemaOf(tool.input, "input")) },
      responses: responses(jsonSchemaOf(tool.output, "output")),
    };
    paths[`/api/v1/tools/${tool.name}`] = { post };
  }
  for (const route of routes)
    (paths[`/api/v1${route.path}`] ??= {})[route.method.toLowerCase()] = operationOf(route);
  return {
    openapi: "3.1.0",
    info: { title: "Colophon", version: VERSION, license: { name: "MIT", identifier: "MIT" } },
    servers: [{ url: serverUrl }],
    security: [{ key: [] }],
    paths,
    components: {
      securitySchemes: { key: { type: "http", scheme: "bearer" } },
      schemas: { Problem: problemSchema },
    },
  };
}
