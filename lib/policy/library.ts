import type { Principal } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import type { ServedDocument } from "@/lib/audit/event-record";
import { db, Prisma, type Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { estimateTokens } from "@/lib/platform/text";
import {
  isRetired,
  isServed,
  liveDocuments,
  type Standing,
  standingAt,
} from "@/lib/sources/lifecycle/standing";
import { withoutLaterTwins } from "./incumbents";
import { servedVersionIds } from "./pipeline/stored-records";
import { comparable, inCodeOrder, type Resolver, resolverOf } from "./records/codes";
import type { RecordType, ValuesOf } from "./records/record-types";

export interface LiveRecord<Type extends RecordType = RecordType> {
  type: Type;
  key: string;
  values: ValuesOf[Type];
  revisionId: string;
  documentId: string;
  source: string;
  version: string;
  path: string;
  release: number;
  owner: string;
  standing: Standing;
  /** Its front matter says that it is a draft, or proposed. */
  isDraft?: boolean;
}

/** The records that one principal may read, and nothing of any other: a link to one of those leads nowhere. */
export class Library {
  private readonly resolver: Resolver<LiveRecord>;

  constructor(
    readonly principal: Principal,
    private readonly records: LiveRecord[],
  ) {
    this.resolver = resolverOf(records);
  }

  /** In the order of their codes, drafts and retired ones included. */
  all<Type extends RecordType>(type: Type): LiveRecord<Type>[] {
    return this.records.filter((record) => record.type === type) as LiveRecord<Type>[];
  }

  inForce<Type extends RecordType>(type: Type): LiveRecord<Type>[] {
    return this.all(type).filter(({ standing, isDraft }) => !isRetired(standing) && !isDraft);
  }

  find<Type extends RecordType>(type: Type, code: string): LiveRecord<Type> | undefined {
    return this.resolver(type, code)[0] as LiveRecord<Type> | undefined;
  }

  findEach<Type extends RecordType>(type: Type, codes: string[]): LiveRecord<Type>[] {
    return [...new Set(codes.flatMap((code) => this.find(type, code) ?? []))];
  }

  /** The same error for a missing and a forbidden one. Only the audit trail learns which it was. */
  async get<Type extends RecordType>(type: Type, code: string): Promise<LiveRecord<Type>> {
    const record = this.find(type, code);
    if (record) return record;
    const live = { liveIn: { version: { source: { workspaceId: this.principal.workspace.id } } } };
    const exists = await db().policyRecord.count({
      where: { type, key: comparable(type, code), revision: live },
    });
    throw recordNotFound(type, code, exists > 0);
  }
}

export function recordNotFound(type: RecordType, code: string, isForbidden: boolean): AppError {
  return new AppError("record_not_found", `No ${type} "${code}" is open to you.`, {
    denial: isForbidden ? `May not read all of the ${type} ${code}.` : undefined,
  });
}

/** One statement, so it sees one release of each source. Only the version that is served by default counts. */
export async function loadLibrary(
  principal: Principal,
  types: RecordType[],
  tx: Tx = db(),
): Promise<Library> {
  const versionIds = [...(await servedVersionIds(tx, principal.workspace.id)).values()];
  const rows = await tx.$queryRaw<LiveRecord[]>(Prisma.sql`
    SELECT p.type, p.key, p.values, r.id AS "revisionId", d.id AS "documentId", s.slug AS source, v.name AS version, d.path,
      v."liveRelease" AS release, coalesce(r."frontMatter"->>'owner', team.name) AS owner, ${standingAt(new Date())} AS standing,
      lower(r."frontMatter"->>'status') IN ('draft', 'proposed') AS "isDraft"
    FROM ${liveDocuments} JOIN "PolicyRecord" p ON p."revisionId" = r.id JOIN "Group" team ON team.id = s."ownerId"
    WHERE p.type = ANY(${types}::text[]) AND p.faults = '[]' AND v.id = ANY(${versionIds}::text[]) AND ${visibleTo(principal).document("d")}
    ORDER BY r."createdAt"`);
  for (const { isDraft, values } of rows) if (isDraft && "maturity" in values) values.maturity = "draft";
  const served = await withoutLaterTwins(
    tx,
    rows.filter(({ standing }) => isServed(standing)),
  );
  return new Library(
    principal,
    served.sort((a, b) => inCodeOrder(a.key, b.key)),
  );
}

/** For the audit trail. */
export function servedRecords(records: LiveRecord[]): ServedDocument[] {
  return [...new Set(records)].map(({ source, version, path, release, revisionId, standing, values }) => ({
    ...{ source, version, path, release },
    revision: revisionId,
    status: standing.status,
    tokens: estimateTokens(Object.values(values).join(" ")),
  }));
}
