import { existsSync } from "node:fs";
import { isIP } from "node:net";
import { homedir } from "node:os";
import path from "node:path";
import { z } from "zod";
import { isRange } from "./address-ranges";

export interface Settings {
  home: string;
  port: number;
  host: string;
  /** Where people and agents reach this instance, without a trailing slash. */
  url: string;
  urlIsExplicit: boolean;
  key: string | null;
  databaseUrl: string | null;
  index: string;
  /** `local`, `off` or a URL. */
  embeddings: string;
  /** For an endpoint. */
  embeddingsModel: string;
  embeddingsKey: string | null;
  /** A folder or tarball that holds the local model, where it cannot be fetched. */
  modelFiles: string | null;
  /** Null for the default. */
  logLevel: string | null;
  /** Null for the one in the home. */
  metricsToken: string | null;
  /** For traces. Unchecked, since other programs read the same variables and may want another form. */
  collector: string | null;
  /** Addresses and ranges whose X-Forwarded-For is believed. */
  trustedProxies: string[];
  /** Null when no mail can be sent. The URL may hold a password. */
  mail: { smtpUrl: string; from: string } | null;
}

export class SettingError extends Error {}

const isUrl = (value: string, protocols: string[]): boolean =>
  URL.canParse(value) && protocols.includes(new URL(value).protocol);

/** An address, alone or in angle brackets after a name. */
function isSender(value: string): boolean {
  const address = /^[^<>\r\n]*<([^<>]*)>$/.exec(value)?.[1] ?? value;
  return z.regexes.html5Email.test(address);
}

const environmentSchema = z.object({
  COLOPHON_HOME: z.string().optional(),
  PORT: z
    .string()
    .refine((port) => /^\d+$/.test(port) && +port >= 1 && +port <= 65535, "must be a number from 1 to 65535")
    .default("3000"),
  COLOPHON_HOST: z
    .string()
    .refine((host) => isIP(host) > 0 || /^[a-z0-9.-]+$/i.test(host), "must be an IP address or a host name")
    .default("127.0.0.1"),
  COLOPHON_URL: z
    .string()
    .refine(
      (url) => isUrl(url, ["http:", "https:"]) && new URL(url).pathname === "/",
      "must be an http(s) address without a path, such as https://colophon.example.com",
    )
    .optional(),
  COLOPHON_TRUSTED_PROXIES: z
    .string()
    .transform((list) => list.split(/[\s,]+/).filter(Boolean))
    .refine((ranges) => ranges.every(isRange), "must be addresses or CIDR ranges, separated by commas")
    .default([]),
  COLOPHON_KEY: z.string().optional(),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, "must start with postgres:// or postgresql://")
    .optional(),
  COLOPHON_INDEX: z
    .string()
    .refine(
      (index) => !index.includes("://") || index.startsWith("s3://"),
      "must be a folder or an s3:// URL",
    )
    .optional(),
  COLOPHON_EMBEDDINGS: z
    .string()
    .refine(
      (value) => value === "local" || value === "off" || isUrl(value, ["http:", "https:"]),
      "must be local, off or an http(s) URL",
    )
    .default("local"),
  COLOPHON_EMBEDDINGS_MODEL: z.string().default("text-embedding-3-small"),
  COLOPHON_EMBEDDINGS_KEY: z
    .string()
    .regex(/^[!-~]+$/, "must be printable ASCII, without spaces")
    .optional(),
  COLOPHON_MODEL_FILES: z.string().optional(),
  COLOPHON_LOG_LEVEL: z
    .enum(["debug", "info", "warn", "error", "silent"], "must be debug, info, warn, error or silent")
    .optional(),
  COLOPHON_METRICS_TOKEN: z
    .string()
    .regex(/^\S{16,}$/, "must be at least 16 characters, without spaces")
    .optional(),
  COLOPHON_SMTP_URL: z
    .string()
    .refine(
      (url) => isUrl(url, ["smtp:", "smtps:"]) && new URL(url).hostname !== "",
      "must be an smtp:// or smtps:// URL, with any special character in its password percent-encoded",
    )
    .optional(),
  COLOPHON_MAIL_FROM: z
    .string()
    .refine(isSender, "must be a mail address, such as Colophon <colophon@example.com>")
    .optional(),
});

type Environment = Record<string, string | undefined>;

/** The folder of package.json. The launcher passes it on, since bundled code cannot tell. */
export function packageRoot(): string {
  return process.env.COLOPHON_PACKAGE_ROOT ?? process.cwd();
}

function defaultHome(environment: Environment): string {
  // A packed install ships no sources.
  if (existsSync(path.join(packageRoot(), "lib"))) return path.join(packageRoot(), ".colophon");
  if (process.platform === "darwin") return path.join(homedir(), "Library/Application Support/colophon");
  const dataFolder = environment.XDG_DATA_HOME ?? environment.LOCALAPPDATA;
  return path.join(dataFolder ?? path.join(homedir(), ".local/share"), "colophon");
}

/** The address at which this machine reaches a server bound to `host`. */
export function localUrl(host: string, port: number): string {
  const reachable = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host;
  return `http://${isIP(reachable) === 6 ? `[${reachable}]` : reachable}:${port}`;
}

function mailSettings(smtpUrl?: string, from?: string): Settings["mail"] {
  if (smtpUrl && from) return { smtpUrl, from };
  if (smtpUrl) throw new SettingError("COLOPHON_MAIL_FROM must be set when COLOPHON_SMTP_URL is.");
  if (from) throw new SettingError("COLOPHON_SMTP_URL must be set when COLOPHON_MAIL_FROM is.");
  return null;
}

export function parseSettings(environment: Environment): Settings {
  const set = Object.fromEntries(
    Object.entries(environment).flatMap(([name, value]) => (value?.trim() ? [[name, value.trim()]] : [])),
  );
  const parsed = environmentSchema.safeParse(set);
  if (!parsed.success) {
    const faults = parsed.error.issues.map((issue) => `${String(issue.path[0])} ${issue.message}.`);
    throw new SettingError(faults.join(" "));
  }
  const values = parsed.data;
  const home = path.resolve(values.COLOPHON_HOME ?? defaultHome(set));
  const port = Number(values.PORT);
  const index = values.COLOPHON_INDEX ?? path.join(home, "index");
  return {
    home,
    port,
    host: values.COLOPHON_HOST,
    url: values.COLOPHON_URL ? new URL(values.COLOPHON_URL).origin : localUrl(values.COLOPHON_HOST, port),
    urlIsExplicit: values.COLOPHON_URL !== undefined,
    key: values.COLOPHON_KEY ?? null,
    databaseUrl: values.DATABASE_URL ?? null,
    index: index.startsWith("s3://") ? index : path.resolve(index),
    embeddings: values.COLOPHON_EMBEDDINGS,
    embeddingsModel: values.COLOPHON_EMBEDDINGS_MODEL,
    embeddingsKey: values.COLOPHON_EMBEDDINGS_KEY ?? null,
    modelFiles: values.COLOPHON_MODEL_FILES ? path.resolve(values.COLOPHON_MODEL_FILES) : null,
    logLevel: values.COLOPHON_LOG_LEVEL ?? null,
    metricsToken: values.COLOPHON_METRICS_TOKEN ?? null,
    collector:
      set.OTEL_SDK_DISABLED === "true"
        ? null
        : (set.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT ?? set.OTEL_EXPORTER_OTLP_ENDPOINT ?? null),
    trustedProxies: values.COLOPHON_TRUSTED_PROXIES,
    mail: mailSettings(values.COLOPHON_SMTP_URL, values.COLOPHON_MAIL_FROM),
  };
}

let parsedOnce: Settings | undefined;

export function settings(): Settings {
  return (parsedOnce ??= parseSettings(process.env));
}
