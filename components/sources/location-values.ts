import type { CommandInput } from "@/lib/console/action-result";
import { connectorKinds } from "@/lib/ingest/types";
import { parseHeaderLines } from "@/lib/sources/location/header-lines";
import type { VersionLocation } from "@/lib/sources/location/version-location";
import { linesOf } from "../ui/format";

/** Globs are typed one to a line. */
export type LocationValues = Record<
  "location" | "kind" | "ref" | "subfolder" | "include" | "exclude" | "registry" | "encoding",
  string
> & {
  credentials: CredentialValues["credentials"];
};

export type CredentialValues = SecretValues & {
  credentials: "stored" | "none" | "token" | "ssh_key" | "headers";
};

/** Kept apart from the other values, so that no diff shows them. */
export type SecretValues = Record<"username" | "token" | "ssh_key" | "known_hosts" | "headers", string>;
export const noSecrets: SecretValues = { username: "", token: "", ssh_key: "", known_hosts: "", headers: "" };

export function locationValues(saved?: VersionLocation, hasCredentials = false): LocationValues {
  return {
    location: saved?.location ?? "",
    kind: saved && isWebUrl(saved.location) ? saved.kind : "",
    ref: saved?.ref ?? "",
    subfolder: saved?.subfolder ?? "",
    include: saved?.include.join("\n") ?? "",
    exclude: saved?.exclude.join("\n") ?? "",
    registry: saved?.registry ?? "",
    encoding: saved?.encoding ?? "",
    credentials: hasCredentials ? "stored" : "none",
  };
}

export const isWebUrl = (location: string): boolean => /^\s*https?:/i.test(location);
export const isPackage = (location: string): boolean =>
  /^\s*(npm:|pypi:|https:\/\/(www\.npmjs\.com|pypi\.org)\/)/i.test(location);

type LocationInput = Omit<CommandInput<"updateLocation">, "source" | "version">;

export function selectionInput(values: LocationValues): LocationInput {
  return {
    subfolder: values.subfolder || null,
    include: linesOf(values.include),
    exclude: linesOf(values.exclude),
    encoding: values.encoding || null,
  };
}

export function credentialsInput(values: CredentialValues): LocationInput["credentials"] {
  const { username, token, ssh_key, known_hosts, headers } = values;
  return {
    stored: undefined,
    none: null,
    token: { username: username || undefined, token: token || undefined },
    ssh_key: { ssh_key: ssh_key || undefined, known_hosts: known_hosts || undefined },
    headers: { headers: headers ? parseHeaderLines(headers) : undefined },
  }[values.credentials];
}

/** A field that the form hides for this location is left out, whatever was typed into it before. */
export function locationInput(values: LocationValues & SecretValues): LocationInput {
  const { location } = values;
  const kind =
    isWebUrl(location) && !isPackage(location)
      ? connectorKinds.find((each) => each === values.kind)
      : undefined;
  return {
    ...selectionInput(values),
    location,
    kind,
    ref: ((kind ?? "git") === "git" && values.ref) || null,
    registry: (isPackage(location) && values.registry) || null,
    credentials: credentialsInput(values),
  };
}
