import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { sha256 } from "./crypto";
import { Prisma, PrismaClient } from "./generated/client";
import { log } from "./log";
import { singleton } from "./singleton";

export { Prisma } from "./generated/client";
export type Tx = Prisma.TransactionClient;

/** Read late, not from the settings: start-up fills it in once the embedded server has a port. */
export function databaseUrl(): string {
  const url = process.env.DATABASE_URL;
  if (!url) throw new Error("The database has not been started.");
  return url;
}

function createPool(max: number, options = ""): pg.Pool {
  const created = new pg.Pool({
    connectionString: databaseUrl(),
    max,
    connectionTimeoutMillis: 10_000,
    idleTimeoutMillis: 300_000,
    // Prisma sends times without a zone. JIT only slows queries as small as ours.
    options: `-c TimeZone=UTC -c jit=off ${options}`,
  });
  created.on("error", (error) => log().debug({ err: error }, "idle database connection lost"));
  // The query in flight reports it too; without a listener it would end the process.
  created.on("connect", (client) => client.on("error", () => undefined));
  return created;
}

const pool = singleton("pool", () => createPool(12));

/**
 * Agents' calls have connections of their own, so that no long transaction keeps them waiting. Each
 * statement is planned once, and by index, since a table that is small then may not stay so.
 */
export const agentPool: () => pg.Pool = singleton("agent-pool", () =>
  createPool(8, "-c plan_cache_mode=force_generic_plan -c enable_seqscan=off"),
);

export const db: () => PrismaClient = singleton(
  "prisma",
  () => new PrismaClient({ adapter: new PrismaPg(pool()) }),
);

const statementNames = new Map<string, string>();

/**
 * For the few fixed statements that every agent call runs: Prisma, and planning each anew, would take
 * longer than they do. Bulk work must not use it, since a kept plan suits one size of input.
 */
export async function runPrepared<Row>({ text, values }: Prisma.Sql): Promise<Row[]> {
  const name = statementNames.get(text) ?? `plain_${sha256(text).slice(0, 32)}`;
  statementNames.set(text, name);
  return (await agentPool().query({ name, text, values })).rows as Row[];
}

/** Runs one of the statements that decide what agents are served. The gate passes one that sees a proposal as live. */
export type Reader = typeof runPrepared;

export async function closeDatabase(): Promise<void> {
  await Promise.all([pool().end(), agentPool().end()]);
}

/** The time limit is long because publishing may have to rebuild the index first. */
export function transaction<T>(work: (tx: Tx) => Promise<T>): Promise<T> {
  return db().$transaction(work, { maxWait: 30_000, timeout: 30 * 60_000 });
}

/** Waits for a named lock, on every node, and holds it until the transaction ends. */
export async function lock(tx: Tx, name: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0))`;
}

/** Several times faster than createMany, which sends a parameter a value. Rows name every column. */
export async function insertRows(tx: Tx, model: Prisma.ModelName, rows: object[]): Promise<void> {
  const table = Prisma.raw(`"${model}"`);
  await tx.$executeRaw`
    INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, ${JSON.stringify(rows)}::json)`;
}

export function toJson(value: unknown): Prisma.InputJsonValue {
  return JSON.parse(JSON.stringify(value)) as Prisma.InputJsonValue;
}

/** Prisma passes text filters to LIKE, where `_` and `%` would be wildcards. */
export function likeEscaped(text: string): string {
  return text.replace(/[\\%_]/g, "\\$&");
}

/** A filter for typed text. */
export function containing(text: string): { contains: string; mode: "insensitive" } {
  return { contains: likeEscaped(text), mode: "insensitive" };
}
