import { execFileSync } from "node:child_process";
import { makeRepository, testGitEnvironment } from "@/lib/ingest/connectors/testing/make-repository";
import { writeFiles } from "@/lib/ingest/connectors/testing/temporary-folder";
import { runJobs, scenario } from "@/lib/runtime/testing/scenario";
import { getChange } from "../changes/change-story";
import { listChanges } from "../changes/list-changes";
import { summarizeQuality } from "../dashboard/summarize-quality";
import { getRepository } from "../repositories/list-repositories";

export const BY_CLAUDE = "\n\nCo-authored-by: Claude <noreply@anthropic.com>";

const today = Math.floor(Date.now() / 1000) * 1000;
export const daysAgo = (days) => new Date(today - days * 86_400_000);

/** A work tree whose `land` commits as of some days ago. */
export function makeCode(initFlags = []) {
  const repository = makeRepository(undefined, initFlags);
  function land(days, message, files = {}, author = {}) {
    writeFiles(repository.path, files);
    repository.git("add", "--all");
    const env = { ...testGitEnvironment, GIT_COMMITTER_DATE: daysAgo(days).toISOString(), ...author };
    const args = ["commit", "--quiet", "--allow-empty", "--cleanup=verbatim", "--file=-"];
    execFileSync("git", args, { cwd: repository.path, env, input: message, stdio: "pipe" });
    return repository.git("rev-parse", "HEAD");
  }
  return { ...repository, land };
}

/** A workspace, with shorthand for its repository `shop`. */
export async function qualityScenario() {
  const workspace = await scenario();
  const { operator } = workspace;
  const principal = await operator.principal();
  async function run(name, input = {}) {
    const result = await operator.run(name, input);
    await runJobs();
    return result;
  }
  const state = (name = "shop") => getRepository(principal, name);
  const changes = async (filter = {}) =>
    (await listChanges(principal, { time_zone: "UTC", ...filter }, 1, 10_000)).rows;
  return {
    ...workspace,
    principal,
    run,
    state,
    changes,
    async add(location, fields = {}) {
      return state(
        (await run("addRepository", { name: "shop", team: "platform", location, ...fields })).name,
      );
    },
    sync: (fields = {}) => run("syncRepository", { repository: "shop", ...fields }).then(() => state()),
    story: (sha) => getChange(principal, "shop", sha),
    shas: async (filter) => (await changes(filter)).map(({ sha }) => sha),
    summary: (scope = {}) => summarizeQuality(principal, { time_zone: "UTC", ...scope }),
  };
}
