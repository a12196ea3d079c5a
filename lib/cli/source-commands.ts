import { type Command, Option } from "commander";
import { documentClasses } from "@/lib/ingest/types";
import { checkNames } from "@/lib/sources/checks/check-catalog";
import { lapsePolicies } from "@/lib/sources/freshness";
import { chooseVersion } from "@/lib/sources/versions";
import type { CheckFinding } from "@/lib/sources/checks/check-catalog";
import { action, commaList, doneOrHeld, pathOf, wholeNumber } from "./action";
import { addDocumentCommands } from "./document-commands";
import { addLifecycleCommands } from "./lifecycle-commands";
import { locationBody, type LocationOptions, withLocationOptions } from "./location-options";
import { CliError, table } from "./output";
import { addPathRuleCommands } from "./path-rule-commands";
import { describeChecks, reportSyncs } from "./wait-for-sync";

interface RuleOptions {
  owner?: string;
  description?: string;
  class?: string;
  sensitivity?: string;
  readers?: string[];
  publish?: string;
  reviewEvery?: number;
  syncEvery?: number;
  onLapse?: string;
  block?: string[];
}

interface AddOptions extends RuleOptions, LocationOptions {
  name?: string;
  version?: string;
  tags?: string;
  hosted?: boolean;
  wait?: boolean;
}

const WAIT = "wait until it is searchable, in review, blocked or failed";

function withRuleOptions(command: Command): Command {
  return command
    .option("--description <text>", "what agents are told the source is for")
    .addOption(new Option("--class <class>", "the kind of knowledge").choices(documentClasses))
    .option("--sensitivity <label>", "public, internal (the default), confidential or restricted")
    .option("--readers <groups>", "only these groups may read it, comma-separated", commaList)
    .addOption(
      new Option("--publish <path>", "review (the default) waits for an approval").choices([
        "review",
        "auto",
      ]),
    )
    .option("--review-every <days>", "when it counts as stale (default 180)", wholeNumber)
    .option("--sync-every <hours>", "0 for only when asked (default 24)", wholeNumber)
    .addOption(
      new Option(
        "--on-lapse <policy>",
        "once stale: warn agents (the default), rank lower, or stop serving",
      ).choices(lapsePolicies),
    )
    .option(
      "--block <checks>",
      `the checks that block, comma-separated: ${checkNames.join(", ")}`,
      commaList,
    );
}

function rulesBody(options: RuleOptions): object {
  const { owner, description, sensitivity, readers, publish } = options;
  return {
    owner,
    description,
    class: options.class,
    sensitivity,
    readers,
    publish,
    review_every_days: options.reviewEvery,
    sync_every_hours: options.syncEvery,
    on_lapse: options.onLapse,
    blocking_checks: options.block,
  };
}

function addAddCommand(source: Command): void {
  const add = source
    .command("add [location]")
    .description(
      "add a folder, file, repository, site, URL, npm:NAME or pypi:NAME, or another version of a source",
    )
    .option("--name <slug>", "suggested from the location when left out")
    .requiredOption("--owner <team>", "the owning team")
    .option("--hosted", "write its documents in Colophon; it has no location")
    .option("--version <version>", "such as 4.x (default: latest)")
    .option("--tags <pattern>", "make a version of each release line among these git tags, such as v*");
  withRuleOptions(withLocationOptions(add))
    .option("--wait", WAIT)
    .hook("preAction", (command) => {
      if (command.args.length === Number(command.opts().hosted === true))
        command.error("error: give either a location or --hosted");
    })
    .action(
      action<AddOptions>(async (call) => {
        const { api, output, args, options } = call;
        const { name, version, tags, hosted } = options;
        const body = {
          name,
          version,
          tags,
          hosted,
          ...rulesBody(options),
          ...(await locationBody(api, args[0], options)),
        };
        const { syncs, ...added } = await api<{
          name: string;
          syncs: { id: string }[];
          owner_has_members: boolean;
        }>("POST", "/sources", body);
        if (!added.owner_has_members && !output.json)
          console.error(`The team ${options.owner} has no members yet, so ${added.name} counts as unowned.`);
        if (hosted)
          return output.result(
            added,
            `Added ${added.name}. Write in it in the console, or with \`colophon document save\`.`,
          );
        await reportSyncs(
          call,
          added,
          syncs.map(({ id }) => id),
        );
      }),
    );
}

function addRelocateCommand(source: Command): void {
  const relocate = source
    .command("relocate <slug> [location]")
    .description("change a version's location, upload or credentials, and sync it; the rest stays")
    .option("--version <version>", "default: the newest");
  withLocationOptions(relocate)
    .option("--no-credentials", "forget the stored credentials")
    .option("--wait", WAIT)
    .action(
      action<LocationOptions & { version?: string; credentials: boolean; wait?: boolean }>(async (call) => {
        const {
          api,
          args: [slug, location],
          options,
        } = call;
        const { versions } = await api<{ versions: Record<string, string>[] }>(
          "GET",
          pathOf`/sources/${slug}`,
        );
        const current = chooseVersion(
          versions.map((each): Record<string, string> & { name: string } => ({
            ...each,
            name: each.version ?? "",
          })),
          options.version,
        );
        if (!current) throw new CliError("version_not_found", `${slug} has no version "${options.version}".`);
        const keepsPlace = location === undefined && current.kind !== "upload";
        const fields = [
          "subfolder",
          "include",
          "exclude",
          "encoding",
          ...(keepsPlace ? ["location", "ref", "registry"] : []),
        ];
        const given = Object.entries(await locationBody(api, location, options)).filter(
          ([, value]) => value !== undefined,
        );
        const body = Object.fromEntries([
          ...fields.map((field) => [field, current[field]]),
          ...given,
        ]) as object;
        const { sync, ...moved } = await api<{ name: string; sync: string }>(
          "PUT",
          pathOf`/sources/${slug}/versions/${current.name}`,
          options.credentials ? body : { ...body, credentials: null },
        );
        await reportSyncs(call, moved, [sync]);
      }),
    );
}

export function addSourceCommands(program: Command): void {
  const source = program.command("source").description("add, sync and manage sources");
  addAddCommand(source);
  addRelocateCommand(source);
  addPathRuleCommands(source);

  source
    .command("sync <slug>")
    .description("read a source's location again")
    .option("--version <version>", "only this version")
    .option("--wait", WAIT)
    .action(
      action<{ version?: string; wait?: boolean }>(async (call) => {
        const body = { version: call.options.version };
        const { name, syncs } = await call.api<{ name: string; syncs: { id: string }[] }>(
          "POST",
          pathOf`/sources/${call.args[0]}/sync`,
          body,
        );
        await reportSyncs(
          call,
          { name },
          syncs.map(({ id }) => id),
        );
      }),
    );

  source
    .command("list")
    .description("list sources")
    .action(
      action(async ({ api, output }) => {
        const { sources } = await api<{
          sources: (Record<"name" | "owner" | "status" | "sensitivity" | "documents", string> & {
            problems: { message: string }[];
          })[];
        }>("GET", "/sources");
        const rows = sources.map((each) => [
          each.name,
          each.owner,
          each.status,
          each.sensitivity,
          each.documents,
          each.problems.map(({ message }) => message.replace(`${each.name} `, "")).join("; ") || "good",
        ]);
        output.result(
          sources,
          table(["NAME", "OWNER", "STATUS", "SENSITIVITY", "DOCUMENTS", "HEALTH"], rows, "No sources yet."),
        );
      }),
    );

  withRuleOptions(
    source
      .command("update <slug>")
      .description("change a source's rules")
      .option("--owner <team>", "the owning team"),
  ).action(
    action<RuleOptions>(async ({ api, output, args, options }) => {
      const result = await api<object>("PATCH", pathOf`/sources/${args[0]}`, rulesBody(options));
      output.result(result, doneOrHeld(result, `Updated ${args[0]}.`));
    }),
  );

  source
    .command("rollback <slug>")
    .argument("<release>", "its number", wholeNumber)
    .description("serve an earlier release's documents again")
    .action(
      action(async ({ api, output, args }) => {
        const result = await api<{ proposal: string; release: number | null; checks: CheckFinding[] }>(
          "POST",
          pathOf`/sources/${args[0]}/rollback`,
          { release: Number(args[1]) },
        );
        const waits = [`It waits as proposal ${result.proposal}.`, ...describeChecks(result.checks)].join(
          "\n",
        );
        output.result(
          result,
          result.release
            ? `Published release ${result.release}, with the documents of release ${args[1]}.`
            : waits,
        );
      }),
    );

  source
    .command("delete <slug>")
    .description("delete a source with all its releases")
    .option("--version <version>", "only this version")
    .action(
      action<{ version?: string }>(async ({ api, output, args: [slug], options: { version } }) => {
        const route =
          version === undefined ? pathOf`/sources/${slug}` : pathOf`/sources/${slug}/versions/${version}`;
        const result = await api<object>("DELETE", route);
        output.result(
          result,
          doneOrHeld(result, `Deleted ${version ? `version ${version} of ` : ""}${slug}.`),
        );
      }),
    );

  addLifecycleCommands(source);
  addDocumentCommands(program);
}
