import { db } from "@/lib/platform/db";
import type { ChangeClass } from "../vocabulary";
import type { Scope } from "./scope";
import { bitOf, spansOf, storedBits, timedTraits, TRAIT_BITS, verdictsIn } from "./traits";

const RECORD_BYTES = 20;
const POSTGRES_EPOCH_MS = Date.UTC(2000, 0);

/** The changes of a period that share their repository, class, tools, teams and services. */
export interface Kin {
  repository: string;
  class: ChangeClass;
  tools: string[];
  teams: string[];
  services: string[];
  /** `bits` are a change's traits. The last two mean something only if those say so. */
  forEach(visit: (at: number, band: number, bits: number, mergeSeconds: number, delta: number) => void): void;
}

type Row = Omit<Kin, "forEach" | "repository"> & { repositoryId: string; records: string };

/**
 * All of the organisation's changes in the period, as packed records. Counting them here takes a third of the time
 * that Postgres takes to group them, once for the scope and once more for every team.
 */
export async function readKins(scope: Scope): Promise<Kin[]> {
  const [, rows] = await db().$transaction([
    // Postgres cannot tell how few kins there are, and would sort every change on disk.
    db().$queryRaw`SELECT set_config('enable_sort', 'off', true), set_config('work_mem', '64MB', true)`,
    db().$queryRaw<Row[]>`
      SELECT records, v."repositoryId", v.class, to_json(v.tools) AS tools, to_json(v.teams) AS teams, to_json(v.services) AS services
      FROM (
        SELECT min(v."changeId") AS one, encode(string_agg(timestamptz_send(v.at)
          || int8send(coalesce(v."mergeSeconds", 0)::int8 << 32 | (v.band << ${TRAIT_BITS}::int) | ${storedBits})
          || float4send(coalesce(delta, 0)::float4), ''), 'base64') AS records
        FROM ${verdictsIn(scope)} GROUP BY v.kin) AS packed,
      LATERAL (SELECT * FROM "Verdict" WHERE "changeId" = one OFFSET 0) AS v`,
  ]);

  const repositories = new Map(
    scope.repositories.map((each) => {
      const spans = spansOf(each, scope);
      const timed = timedTraits.map((trait) => ({
        bit: bitOf(trait),
        from: spans[trait][0],
        until: spans[trait][1],
      }));
      return [each.id, { slug: each.slug, timed }];
    }),
  );
  return rows.map(({ repositoryId, records, ...kin }) => {
    const { slug = "", timed = [] } = repositories.get(repositoryId) ?? {};
    const bytes = Buffer.from(records, "base64");
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return {
      ...kin,
      repository: slug,
      forEach(visit) {
        for (let offset = 0; offset < view.byteLength; offset += RECORD_BYTES) {
          const microseconds = view.getInt32(offset) * 2 ** 32 + view.getUint32(offset + 4);
          const at = Math.round(microseconds / 1000) + POSTGRES_EPOCH_MS;
          const packed = view.getInt32(offset + 12);
          let bits = packed & ((1 << TRAIT_BITS) - 1);
          for (const { bit, from, until } of timed) if (from <= at && at <= until) bits |= bit;
          visit(at, packed >> TRAIT_BITS, bits, view.getInt32(offset + 8), view.getFloat32(offset + 16));
        }
      },
    };
  });
}
