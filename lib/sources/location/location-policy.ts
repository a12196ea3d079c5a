import { realpath } from "node:fs/promises";
import path from "node:path";
import type { Principal } from "@/lib/access/principal";
import { classifyHost } from "@/lib/ingest/connectors/address-rule";
import { defaultRegistries } from "@/lib/ingest/connectors/packages/parse-package";
import { parseLocation, parseRegistry } from "@/lib/ingest/connectors/resolve-location";
import type { SourceLocation } from "@/lib/ingest/types";
import type { Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { isPartlyLimited } from "../find-source";

export function refuse(message: string): never {
  throw new AppError("location_not_allowed", message, { fields: { location: message } });
}

/** Not held to the folders and hosts that the operator allows. */
export const isUnbound = (actor: Principal): boolean => actor.isOperator || actor.type === "system";

const isInside = (folder: string, root: string): boolean =>
  path.join(folder, path.sep).startsWith(path.join(root, path.sep));

/**
 * Holds a location to what the operator allows, and returns the hosts that its connector may reach at a
 * private address. It runs at each sync too, since links and DNS change.
 */
export async function requireAllowed(
  tx: Tx,
  workspaceId: string,
  { location, registry }: { location: string; registry?: string | null },
  trusted: boolean,
): Promise<string[]> {
  const parsed = parseLocation(location);
  const { allowedRoots, allowedHosts } = await tx.workspace.findUniqueOrThrow({ where: { id: workspaceId } });
  if (parsed.transport === "local") {
    const folder = await realpath(parsed.path).catch(() => path.resolve(parsed.path));
    if (trusted || allowedRoots.some((root) => isInside(folder, root))) return [];
    refuse(`${parsed.path} is outside the folders that the operator allows. They can allow it in Settings.`);
  }

  const { host } =
    parsed.transport === "package" ? parseRegistry(registry || defaultRegistries[parsed.kind]) : parsed;
  const allowed = trusted || allowedHosts.includes(host);
  // SSH may sign in with the server's own key, which is the operator's to lend.
  if (parsed.transport === "ssh" && !allowed)
    refuse(`The operator must allow ${host} before it is read over SSH.`);
  // Behind a proxy an allowed name may not resolve here at all. The connector then reports what it finds.
  const address = await classifyHost(host).catch((error: unknown) => {
    if (!allowed) throw error;
  });
  if (address === "forbidden") refuse(`${host} is a link-local or metadata address, which is never read.`);
  if (address === "private" && !allowed)
    refuse(`${host} is a private host. The operator can allow it in Settings.`);
  return trusted ? [...allowedHosts, host] : allowedHosts;
}

type Place = Pick<SourceLocation, "location" | "subfolder">;

/** One spelling for every way of naming a folder, or a folder in a repository. */
async function addressOf({ location, subfolder }: Place): Promise<string> {
  const parsed = parseLocation(location);
  const base =
    parsed.transport === "local"
      ? await realpath(parsed.path).catch(() => path.resolve(parsed.path))
      : location.toLowerCase().replace(/^(?:\w+:\/\/)?(?:[^@/]+@)?([^:/]+)(?::\d+(?=\/))?[:/]/, "$1/");
  return path.join(base.replace(/\/?\.git\/*$/, ""), subfolder ?? "");
}

/** Otherwise a curator could serve a limited source's files again, under rules of their own. */
export async function refuseOverlap(
  tx: Tx,
  workspaceId: string,
  place: Place,
  ownSource: string,
): Promise<void> {
  const address = await addressOf(place);
  const others = await tx.sourceVersion.findMany({
    where: { kind: { notIn: ["upload", "hosted"] }, source: { workspaceId, slug: { not: ownSource } } },
    include: { source: { include: { label: true, pathRules: true } } },
  });
  for (const other of others.filter(({ source }) => isPartlyLimited(source))) {
    const taken = await addressOf(other);
    if (isInside(address, taken) || isInside(taken, address))
      refuse(
        "It overlaps a source with limited readers. Name a subfolder beside it, or ask the operator to add it.",
      );
  }
}
