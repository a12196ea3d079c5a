import { runJobs, scenario } from "@/lib/runtime/testing/scenario";
import { getChange } from "../changes/change-story";
import { listChanges } from "../changes/list-changes";
import { summarizeQuality } from "../dashboard/summarize-quality";
import { getRepository } from "../repositories/list-repositories";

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
