import { setTimeout as sleep } from "node:timers/promises";
import { plural } from "@/lib/platform/text";
import type { RepositorySummary } from "@/lib/quality/repositories/list-repositories";
import { describeProgress, isBusy } from "@/lib/quality/repositories/repository-state";
import { type Invocation, pathOf } from "../action";
import { CliError, minuteOf } from "../output";

const POLL_MS = 250;

export function warningsOf({ notices, pulls }: RepositorySummary): string[] {
  return [
    ...notices.map(({ message }) => message),
    ...(pulls.error ? [`Pull requests could not be read. ${pulls.error}`] : []),
    ...(pulls.resumes_at
      ? [`The forge's rate limit holds up pull requests until ${minuteOf(pulls.resumes_at)}.`]
      : []),
  ];
}

/** With --wait, exits with 0 once the history is read and its fixes are traced, and with 1 if it cannot be read. */
export async function reportImport(
  { api, output, options }: Invocation<{ wait?: boolean }>,
  name: string,
): Promise<void> {
  const look = (): Promise<RepositorySummary> => api("GET", pathOf`/repositories/${name}`);
  let repository = await look();
  if (!options.wait)
    return output.result(repository, `${name} is being read. --wait follows that to its end.`);
  for (; isBusy(repository); repository = await look()) {
    output.progress(`${describeProgress(repository)}…`);
    await sleep(POLL_MS);
  }
  if (repository.error) throw new CliError(repository.error.code, repository.error.message, repository);
  const { changes, ai, fixes } = repository.counts;
  const read = `${name} has ${plural(changes, "change")}: ${ai.toLocaleString("en")} AI-assisted, and ${plural(fixes, "fix")}.`;
  output.result(repository, [read, ...warningsOf(repository)].join("\n"));
}
