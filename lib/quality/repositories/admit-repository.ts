import { resolveGroups } from "@/lib/access/groups";
import type { CommandContext } from "@/lib/commands/define-command";
import { fieldError } from "@/lib/ingest/connectors/field-error";
import { resolveLocation } from "@/lib/ingest/connectors/resolve-location";
import { Prisma, toJson } from "@/lib/platform/db";
import { isAppError } from "@/lib/platform/errors";
import type { Repository } from "@/lib/platform/generated/client";
import { invalidField } from "@/lib/platform/input";
import { isUnbound, refuseOverlap, requireAllowed } from "@/lib/sources/location/location-policy";
import { locateForge } from "../forge/locate-forge";
import { sealSecret } from "./reach-repository";
import type { RepositoryFields } from "./repository-fields";

type Columns = Prisma.RepositoryUncheckedUpdateInput & Partial<Pick<Repository, "location" | "ref">>;

/** Checks the right to a location before touching it, so that errors say nothing of other folders. */
async function admitPlace(
  context: CommandContext,
  wanted: Partial<RepositoryFields>,
  current?: Repository,
): Promise<Pick<Repository, "location" | "ref" | "trusted">> {
  const { tx, workspace } = context;
  const { location = current?.location ?? "", ref = current?.ref } = wanted;
  const isSame = location === current?.location;
  const trusted = isUnbound(context.actor) || (isSame && current.trusted);
  const privateHosts = await requireAllowed(tx, workspace.id, { location }, trusted);
  const found = await resolveLocation({ location, ref, kind: "git" }, { privateHosts }).catch(
    (error: unknown) => {
      if (!isAppError(error) || !error.extras.fields?.kind) throw error;
      throw fieldError(
        "location_invalid",
        "location",
        `${location} is not the top folder of a git repository.`,
      );
    },
  );
  // Titles and paths would tell of a limited source's files.
  if (!trusted && !isSame) await refuseOverlap(tx, workspace.id, { ...found, subfolder: null }, "");
  return { location: found.location, ref: found.ref, trusted };
}

async function admitForge(
  context: CommandContext,
  id: string,
  location: string,
  wanted: RepositoryFields["forge"],
): Promise<Columns> {
  const unread = { pullsCursor: Prisma.DbNull, pullsResumeAt: null, pullsError: null };
  const forge = locateForge(location, wanted ?? undefined);
  // Without a token, the forge still gives links.
  if (!wanted) return { ...unread, forge: forge ? toJson(forge) : Prisma.DbNull, forgeToken: null };
  if (!forge)
    throw invalidField(
      "forge",
      "The location does not tell the forge. Give its kind, and for a path its API and project too.",
    );
  const forgeTrusted = isUnbound(context.actor);
  await requireAllowed(context.tx, context.workspace.id, { location: forge.api }, forgeTrusted);
  return {
    ...unread,
    forge: toJson(forge),
    forgeToken: sealSecret(id, "forgeToken", wanted.token),
    forgeTrusted,
  };
}

/** The columns for the fields that are given. Stored secrets never follow a repository to another address. */
export async function admitRepository(
  context: CommandContext,
  id: string,
  wanted: Partial<RepositoryFields>,
  current?: Repository,
): Promise<Columns> {
  const { location, ref, team, since, credentials, forge, services, sync_every_hours } = wanted;
  const place =
    location !== undefined || ref !== undefined ? await admitPlace(context, wanted, current) : null;
  const moves = place !== null && place.location !== current?.location;
  const address = place?.location ?? current?.location ?? "";
  return {
    ...place,
    ...(moves && { branch: null }),
    ...((moves || forge !== undefined) && (await admitForge(context, id, address, forge))),
    ...((moves || credentials !== undefined) && {
      credentials: credentials ? sealSecret(id, "credentials", credentials) : null,
    }),
    teamId: team && (await resolveGroups(context.tx, context.actor, [team], "team"))[0],
    since: since ? new Date(since) : since,
    serviceRules: services && toJson(services),
    syncEveryHours: sync_every_hours,
  };
}
