import pino, { type Logger } from "pino";
import { settings } from "./settings";
import { singleton } from "./singleton";

/** Standard error, since standard output belongs to `--json` and to MCP over stdio. */
export const log: () => Logger = singleton("log", () =>
  // A line a request would bury what a person at a terminal needs to see.
  pino(
    { level: settings().logLevel ?? (process.stderr.isTTY ? "warn" : "info"), base: null },
    process.stderr,
  ),
);
