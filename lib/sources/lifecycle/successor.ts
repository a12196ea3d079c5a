import type { Principal } from "@/lib/access/principal";
import type { Reader } from "@/lib/platform/db";
import { isAppError } from "@/lib/platform/errors";
import { documentPath, sourcePath } from "@/lib/platform/links";
import { settings } from "@/lib/platform/settings";
import { liveDocumentAt } from "../documents/live-document";
import { readingScope, type ReadingScope } from "../documents/served-versions";
import type { Pointer } from "./deprecation";
import { isRetired } from "./standing";

/** A successor that its reader may open. One outside Colophon has only its `url`. */
export interface Successor {
  source?: string;
  version?: string;
  path?: string;
  url: string;
}

const MAX_HOPS = 5;

async function scopeOf(
  principal: Principal,
  source: string,
  version?: string | null,
  read?: Reader,
): Promise<ReadingScope | null> {
  try {
    return await readingScope(principal, { source, version: version ?? undefined }, read);
  } catch (error) {
    if (isAppError(error) && error.status === 404) return null;
    throw error;
  }
}

/**
 * Follows a pointer to the newest successor that the principal may read; a forbidden one reads as none.
 * Where the pointer names a whole source, its document at `samePath` is taken if it has one.
 */
export async function findSuccessor(
  principal: Principal,
  pointer: Pointer | null,
  { samePath, read, hops = 0 }: { samePath?: string; read?: Reader; hops?: number } = {},
): Promise<Successor | undefined> {
  if (!pointer || hops > MAX_HOPS) return undefined;
  if ("url" in pointer) return pointer;
  const scope = await scopeOf(principal, pointer.source, pointer.version, read);
  const version = scope?.versions[0];
  if (!scope || !version) return undefined;

  const { slug } = principal.workspace;
  const place = { source: version.source, version: version.name };
  const path = pointer.path ?? samePath;
  const document =
    path === undefined ? undefined : await liveDocumentAt(scope.accessClassIds, version, path, read);
  if (!document || !path)
    return pointer.path ? undefined : { ...place, url: settings().url + sourcePath(slug, place.source) };

  const found = {
    ...place,
    path,
    url: settings().url + documentPath(slug, place.source, place.version, path),
  };
  if (!isRetired(document.standing)) return found;
  const next = await findSuccessor(principal, document.standing.successor, {
    samePath: path,
    read,
    hops: hops + 1,
  });
  return next ?? (document.standing.status === "sunset" ? undefined : found);
}

export function describeSuccessor({ source, version, path, url }: Successor): string {
  if (!source) return url;
  return [`source ${source}`, `version ${version}`, path && `path ${path}`].filter(Boolean).join(", ");
}
