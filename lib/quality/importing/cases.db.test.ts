import { afterAll, beforeAll, expect, it } from "vitest";
import { makeFolder, removeFolders } from "@/lib/ingest/connectors/testing/temporary-folder";
import { getChange } from "../changes/change-story";
import { loadCases, makeHistory } from "../testing/make-history";
import { qualityScenario } from "../testing/quality-scenario";

let workspace;
beforeAll(async () => (workspace = await qualityScenario()));
afterAll(removeFolders);

it.each(loadCases().map((each) => [each.id, each.why, each]))("%s: %s", async (id, _why, history) => {
  const folder = makeFolder();
  const shas = makeHistory(history, folder);
  const refOf = (sha) => Object.keys(shas).find((ref) => shas[ref] === sha) ?? null;
  // Pinned to its head, so that it is observed until the head's time.
  await workspace.add(folder, { name: id, ref: shas[history.head] });
  const [eligible, reverted] = [
    await workspace.shas({ repository: id, only: "revert_eligible" }),
    await workspace.shas({ repository: id, only: "reverted" }),
  ];

  const found = {};
  for (const sha of await workspace.shas({ repository: id })) {
    const story = await getChange(workspace.principal, id, sha);
    found[refOf(sha)] = {
      class: story.class,
      tools: story.tools,
      reverts: story.reverts.map((target) => refOf(target.sha)).sort(),
      fixes_defect_from: story.blames ? [refOf(story.blames.sha)] : [],
      reverted_7d: eligible.includes(sha) ? reverted.includes(sha) : null,
    };
  }
  expect(found).toEqual(history.expect);
});
