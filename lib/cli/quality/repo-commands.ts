import { type Command, InvalidArgumentError, Option } from "commander";
import { forgeKinds } from "@/lib/quality/forge/types";
import type { ServiceRule } from "@/lib/quality/judge/services";
import type { RepositorySummary } from "@/lib/quality/repositories/list-repositories";
import { describeProgress } from "@/lib/quality/repositories/repository-state";
import { action, change, listing, pathOf, wholeNumber } from "../action";
import { absolute, credentialsFrom, type LocationOptions, withCredentialOptions } from "../location-options";
import { CliError, facts, minuteOf } from "../output";
import { readInput } from "../read-input";
import { addChangeCommands } from "./change-commands";
import { reportImport, warningsOf } from "./wait-for-import";

interface RepoOptions extends LocationOptions {
  name?: string;
  location?: string;
  team?: string;
  since?: string;
  syncEveryHours?: number;
  /** False after its `--no-` option, as are the next two. */
  service?: ServiceRule[] | false;
  forge?: string | false;
  credentials?: boolean;
  forgeTokenFile?: string;
  forgeApi?: string;
  forgeProject?: string;
  wait?: boolean;
}

function serviceRule(text: string, earlier: ServiceRule[] | false = []): ServiceRule[] {
  const parts = /^(?<path>[^=]+?)(?:=(?<service>[^@]*)(?:@(?<team>.+))?)?$/.exec(text)?.groups;
  if (!parts?.path)
    throw new InvalidArgumentError("Use GLOB, GLOB=SERVICE, GLOB=SERVICE@TEAM or GLOB=@TEAM.");
  return [...(earlier || []), { path: parts.path, service: parts.service || undefined, team: parts.team }];
}

function withRepoOptions(command: Command): Command {
  return withCredentialOptions(command)
    .option("--ref <ref>", "a branch, tag or commit (default: the default branch)")
    .option("--since <date>", "read no change before this day, such as 2026-01-31")
    .option("--service <rule>", "GLOB[=SERVICE[@TEAM]]; repeatable, and the first match decides", serviceRule)
    .option("--sync-every-hours <hours>", "0 reads only when asked (default: 1)", wholeNumber)
    .option("--forge-token-file <file>", "holds a GitHub or GitLab token that reads pull requests")
    .addOption(new Option("--forge <kind>", "if the host's name does not tell").choices(forgeKinds))
    .option("--forge-api <url>", "the API's root, if it is not the usual one")
    .option("--forge-project <path>", "owner/name, if the location does not tell")
    .option("--wait", "until the history is read and its fixes are traced");
}

async function forgeFrom({
  forge,
  forgeTokenFile,
  forgeApi,
  forgeProject,
}: RepoOptions): Promise<object | null | undefined> {
  if (forge === false) return null;
  if (forgeTokenFile)
    return { token: await readInput(forgeTokenFile), kind: forge, api: forgeApi, project: forgeProject };
  if (forge ?? forgeApi ?? forgeProject)
    throw new CliError("invalid_input", "A forge needs --forge-token-file too.");
  return undefined;
}

async function bodyOf(location: string | undefined, options: RepoOptions): Promise<object> {
  const { team, ref, since, service, syncEveryHours } = options;
  return {
    ...{ location: location && absolute(location), team, ref, since: since === "" ? null : since },
    credentials: options.credentials === false ? null : await credentialsFrom(options),
    forge: await forgeFrom(options),
    services: service === false ? [] : service,
    sync_every_hours: syncEveryHours,
  };
}

function describe(repository: RepositorySummary): string {
  const ref = repository.ref ?? repository.branch;
  const { location, team, error, counts, forge, services, read_at } = repository;
  const summary = facts({
    Location: ref ? `${location} at ${ref}` : location,
    Team: team,
    State: [describeProgress(repository), error?.message].filter(Boolean).join(". "),
    "Last read": minuteOf(read_at),
    Changes: `${counts.changes}, of which ${counts.ai} AI-assisted`,
    "Pull requests": forge?.has_token ? `${counts.pulls}, from ${forge.api}` : "not connected",
    "Coverage reports": String(counts.coverage_reports),
    "Reported defects": String(counts.defect_reports),
    Services: services
      .map(({ path, service = "", team }) => `${path}=${service}${team ? `@${team}` : ""}`.replace(/=$/, ""))
      .join("  "),
  });
  return [summary, ...warningsOf(repository)].join("\n");
}

export function addRepoCommands(program: Command): void {
  const repo = program
    .command("repo")
    .description("read code repositories, to see how AI-assisted changes hold up");

  withRepoOptions(
    repo
      .command("add <location>")
      .description("add a git URL or a path, and read its history")
      .requiredOption("--name <slug>", "the repository's name")
      .requiredOption("--team <team>", "has the paths that no rule and no CODEOWNERS line gives to another"),
  ).action(
    action<RepoOptions>(async (invocation) => {
      const { api, args, options } = invocation;
      const body = { ...(await bodyOf(args[0], options)), name: options.name };
      await reportImport(invocation, (await api<{ name: string }>("POST", "/repositories", body)).name);
    }),
  );

  withRepoOptions(
    repo
      .command("update <slug>")
      .description('change a repository\'s settings; "" takes away a ref or a first day')
      .option("--location <location>", "its secrets must then be given again")
      .option("--team <team>", "its team"),
  )
    .option("--no-service", "remove every rule")
    .option("--no-forge", "forget the forge's token")
    .option("--no-credentials", "forget git's credentials")
    .action(
      action<RepoOptions>(async (invocation) => {
        const { api, output, args, options } = invocation;
        const body = await bodyOf(options.location, options);
        const updated = await api<{ name: string }>("PATCH", pathOf`/repositories/${args[0]}`, body);
        if (options.wait) await reportImport(invocation, updated.name);
        else output.result(updated, "Saved.");
      }),
    );

  repo
    .command("sync <slug>")
    .description("read what is new")
    .option("--full", "read every change again, as after mending the repository")
    .option("--wait", "until it is read and its fixes are traced")
    .action(
      action<{ full?: boolean; wait?: boolean }>(async (invocation) => {
        const { api, args, options } = invocation;
        const { name } = await api<{ name: string }>("POST", pathOf`/repositories/${args[0]}/sync`, {
          full: options.full,
        });
        await reportImport(invocation, name);
      }),
    );

  repo
    .command("list")
    .description("list repositories")
    .action(
      listing<RepositorySummary>("/repositories", "repositories", {
        NAME: ({ name }) => name,
        TEAM: ({ team }) => team,
        CHANGES: ({ counts }) => counts.changes,
        "AI-ASSISTED": ({ counts }) => counts.ai,
        "LAST READ": ({ read_at }) => minuteOf(read_at),
        STATE: describeProgress,
      }),
    );

  repo
    .command("show <slug>")
    .description("a repository's settings and state, and what its figures cannot see")
    .action(
      action(async ({ api, output, args }) => {
        const repository = await api<RepositorySummary>("GET", pathOf`/repositories/${args[0]}`);
        output.result(repository, describe(repository));
      }),
    );

  addChangeCommands(repo);

  repo
    .command("webhook <slug>")
    .description("create the address and secret for a forge's webhook; the secret is shown once")
    .option("--delete", "delete it instead")
    .action(
      action<{ delete?: boolean }>(async ({ api, output, args, options }) => {
        const path = pathOf`/repositories/${args[0]}/webhook`;
        if (options.delete) return output.result(await api("DELETE", path), "Deleted.");
        const hook = await api<{ url: string; secret: string }>("POST", path);
        output.result(hook, facts({ URL: hook.url, Secret: hook.secret }));
      }),
    );

  repo
    .command("delete <slug>")
    .description("delete a repository, with its changes, coverage and reports")
    .action(change("Deleted.", ({ api, args }) => api("DELETE", pathOf`/repositories/${args[0]}`)));
}
