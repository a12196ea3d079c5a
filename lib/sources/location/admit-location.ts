import type { z } from "zod";
import type { Principal } from "@/lib/access/principal";
import { resolveLocation, resolveScope } from "@/lib/ingest/connectors/resolve-location";
import { connectorKinds, type Credentials, type SourceLocation } from "@/lib/ingest/types";
import { admitsMore } from "@/lib/platform/collections";
import type { Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { SourceVersion } from "@/lib/platform/generated/client";
import { invalidField } from "@/lib/platform/input";
import type { locationSchema } from "../source-fields";
import { credentialsOf, sealCredentials } from "./credentials";
import { isUnbound, refuse, refuseOverlap, requireAllowed } from "./location-policy";
import type { VersionLocation } from "./version-location";

type Wanted = z.output<typeof locationSchema>;
type Globs = Pick<SourceLocation, "include" | "exclude">;

export interface Admitted {
  location: VersionLocation;
  trusted: boolean;
  uploadId: string | null;
  credentials: Credentials | undefined;
  privateHosts: string[];
}

interface Surroundings {
  slug: string;
  /** The version that is being changed. */
  current?: SourceVersion;
  /** The source's versions, whose credentials serve the same location. */
  versions?: SourceVersion[];
}

function readsMore(next: Globs, current: Globs): boolean {
  return (
    admitsMore(next.include, current.include) || current.exclude.some((glob) => !next.exclude.includes(glob))
  );
}

/** A location that lies in Colophon's own database. */
export function storedLocation(
  kind: "hosted" | "upload",
  wanted: Wanted,
  upload?: { id: string; name: string },
): Admitted {
  const location = { kind, location: upload?.name ?? "", ref: null, registry: null, ...resolveScope(wanted) };
  return {
    location: { ...location, encoding: wanted.encoding ?? null },
    trusted: false,
    uploadId: upload?.id ?? null,
    credentials: undefined,
    privateHosts: [],
  };
}

async function admitUpload(
  tx: Tx,
  actor: Principal,
  wanted: Wanted,
  current?: SourceVersion,
): Promise<Admitted> {
  const id = wanted.upload ?? current?.uploadId ?? "";
  // Another person's upload may be meant for other readers.
  const uploaderId = id === current?.uploadId ? undefined : actor.identity;
  const upload = await tx.upload.findFirst({ where: { id, workspaceId: actor.workspace.id, uploaderId } });
  if (!upload) throw new AppError("upload_not_found", "No such upload. Send the file again.");
  return storedLocation("upload", wanted, upload);
}

/** Checks the right to a location before touching it, so that errors say nothing of other folders. */
export async function admitLocation(
  tx: Tx,
  actor: Principal,
  wanted: Wanted,
  { slug, current, versions = [] }: Surroundings,
): Promise<Admitted> {
  if (wanted.upload && wanted.location)
    throw invalidField("location", "Give a location or an upload, not both.");
  if (wanted.upload || (current?.kind === "upload" && !wanted.location))
    return admitUpload(tx, actor, wanted, current);
  if (!wanted.location) throw invalidField("location", "Required.");

  const { include = [], exclude = [] } = wanted;
  const place = { location: wanted.location, registry: wanted.registry || null };
  const isAt = (version: SourceVersion): boolean =>
    version.location === place.location && version.registry === place.registry;
  const sibling = [current ?? [], versions].flat().find(isAt);
  // Stored credentials never follow a source to another address.
  const credentials =
    wanted.credentials === undefined ? sibling && credentialsOf(sibling) : (wanted.credentials ?? undefined);
  const kind =
    wanted.kind ??
    connectorKinds.find((each) => each === current?.kind && /^https?:/.test(place.location) && isAt(current));

  // A curator may change the ref of a place that the operator chose, and narrow its globs.
  const samePlace =
    current &&
    isAt(current) &&
    current.subfolder === (wanted.subfolder || null) &&
    (kind ?? current.kind) === current.kind;
  const narrows = samePlace && !readsMore({ include, exclude }, current);
  const unbound = isUnbound(actor);
  const trusted = unbound || Boolean(narrows && current.trusted);
  const privateHosts = await requireAllowed(tx, actor.workspace.id, place, trusted).catch(
    (error: unknown) => {
      if (trusted || !samePlace || !current.trusted) throw error;
      refuse("The operator chose this location, so only they can make its globs take in more files.");
    },
  );
  const location = await resolveLocation({ ...wanted, ...place, kind }, { privateHosts, credentials });
  if (!unbound && !narrows) await refuseOverlap(tx, actor.workspace.id, location, slug);
  return {
    location: { ...location, encoding: wanted.encoding ?? null },
    trusted,
    uploadId: null,
    credentials,
    privateHosts,
  };
}

export function versionColumns(
  { location, trusted, uploadId, credentials }: Admitted,
  sourceId: string,
): VersionLocation & Pick<SourceVersion, "trusted" | "uploadId" | "credentials"> {
  return {
    ...location,
    trusted,
    uploadId,
    credentials: credentials ? sealCredentials(credentials, sourceId) : null,
  };
}

/** For the audit trail: which kinds of credential it has, never their values. */
export function describeAdmitted({ location, credentials }: Admitted): object {
  return { ...location, credentials: Object.keys(credentials ?? {}) };
}
