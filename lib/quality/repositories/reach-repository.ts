import path from "node:path";
import type { ConnectorOptions, Credentials } from "@/lib/ingest/types";
import { db } from "@/lib/platform/db";
import type { Repository } from "@/lib/platform/generated/client";
import { seal, unseal } from "@/lib/platform/seal";
import { settings } from "@/lib/platform/settings";
import { requireAllowed } from "@/lib/sources/location/location-policy";

interface Secrets {
  credentials: Credentials;
  forgeToken: string;
  webhookSecret: string;
}

export function sealSecret<Name extends keyof Secrets>(id: string, name: Name, value: Secrets[Name]): string {
  return seal(value, `repository:${id}:${name}`);
}

export function secretOf<Name extends keyof Secrets>(
  repository: Repository,
  name: Name,
): Secrets[Name] | undefined {
  const sealed = repository[name];
  return sealed === null ? undefined : unseal(sealed, `repository:${repository.id}:${name}`);
}

/** Holds a folder for each repository. */
export function historiesFolder(): string {
  return path.join(settings().home, "histories");
}

export const cacheDirOf = ({ id }: Repository): string => path.join(historiesFolder(), id);

/** What git needs to read a repository, if the operator still allows its location. */
export async function reachRepository(
  repository: Repository,
  signal: AbortSignal,
): Promise<ConnectorOptions> {
  return {
    cacheDir: cacheDirOf(repository),
    privateHosts: await requireAllowed(db(), repository.workspaceId, repository, repository.trusted),
    credentials: secretOf(repository, "credentials"),
    signal,
  };
}
