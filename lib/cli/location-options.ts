import { existsSync, openAsBlob, statSync } from "node:fs";
import path from "node:path";
import { type Command, Option } from "commander";
import { connectorKinds, type Credentials } from "@/lib/ingest/types";
import { parseHeaderLines } from "@/lib/sources/location/header-lines";
import { repeated } from "./action";
import type { Api } from "./client";
import { CliError } from "./output";
import { readInput } from "./read-input";

export interface LocationOptions {
  kind?: string;
  ref?: string;
  subfolder?: string;
  include?: string[];
  exclude?: string[];
  registry?: string;
  encoding?: string;
  upload?: boolean;
  username?: string;
  tokenFile?: string;
  sshKeyFile?: string;
  knownHostsFile?: string;
  headersFile?: string;
}

export function withLocationOptions(command: Command): Command {
  command
    .addOption(
      new Option("--kind <kind>", "worked out from the location when left out").choices(connectorKinds),
    )
    .option("--ref <ref>", "a git branch, tag, tag pattern or commit, or a package's version")
    .option("--subfolder <path>", "the folder inside the location to read")
    .option("--include <glob>", "read only matching files; repeatable", repeated)
    .option("--exclude <glob>", "skip matching files; repeatable", repeated)
    .option("--registry <url>", "a package's registry, if not the public one")
    .option("--encoding <name>", "of files that are not Unicode, such as windows-1251")
    .option("--upload", "send the file from this machine, instead of naming it on the server");
  return withCredentialOptions(command);
}

/** Secrets come from files, since a command line is open to every process and to the shell's history. */
export function withCredentialOptions(command: Command): Command {
  return command
    .option("--token-file <file>", "holds a token or password; - for standard input")
    .option("--username <name>", "sends the token as this user's password")
    .option("--ssh-key-file <file>", "holds a private key without a passphrase")
    .option("--known-hosts-file <file>", "vouches for the SSH server")
    .option("--headers-file <file>", 'holds "Name: value" lines to send');
}

/** The server has another working folder, so a relative path is made absolute here. */
export function absolute(location: string): string {
  const looksRemote = /^[^/]+:/.test(location) && !existsSync(location);
  return looksRemote || location.startsWith("~") || location.trim() === ""
    ? location
    : path.resolve(location);
}

export async function credentialsFrom(options: LocationOptions): Promise<Credentials | undefined> {
  const read = async (file?: string): Promise<string | undefined> => file && readInput(file);
  const headers = await read(options.headersFile);
  const credentials = {
    username: options.username,
    token: await read(options.tokenFile),
    ssh_key: await read(options.sshKeyFile),
    known_hosts: await read(options.knownHostsFile),
    headers: headers === undefined ? undefined : parseHeaderLines(headers),
  };
  return Object.values(credentials).some((value) => value !== undefined) ? credentials : undefined;
}

async function upload(api: Api, file: string): Promise<string> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new CliError("invalid_input", `${file} is not a file. --upload sends one document or one archive.`);
  const query = new URLSearchParams({ name: path.basename(file) });
  return (await api<{ id: string }>("POST", `/uploads?${query}`, await openAsBlob(file))).id;
}

export async function locationBody(
  api: Api,
  location: string | undefined,
  options: LocationOptions,
): Promise<object> {
  const { kind, ref, subfolder, include, exclude, registry, encoding } = options;
  const place =
    location !== undefined &&
    (options.upload ? { upload: await upload(api, location) } : { location: absolute(location) });
  return {
    ...place,
    kind,
    ref,
    subfolder,
    include,
    exclude,
    registry,
    encoding,
    credentials: await credentialsFrom(options),
  };
}
