import { execFileSync } from "node:child_process";
import { makeRepository, testGitEnvironment } from "../../ingest/connectors/testing/make-repository";
import { writeFiles } from "../../ingest/connectors/testing/temporary-folder";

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
  return { ...repository, land, write: (files) => writeFiles(repository.path, files) };
}
