import { systemCaller, type WorkspaceRef } from "@/lib/access/principal";
import { qualityPath } from "@/lib/platform/links";
import { settings } from "@/lib/platform/settings";
import { plural } from "@/lib/platform/text";
import { addDays, localDay } from "@/lib/platform/time-zones";
import { measureNames, measures as measureCatalog } from "@/lib/quality/dashboard/measures";
import { DEFAULT_DAYS } from "@/lib/quality/dashboard/scope";
import { summarizeQuality } from "@/lib/quality/dashboard/summarize-quality";
import type { Message } from "../outbox/message";

/** A week is too short to compare anything, so only its counts are told, and the conclusions are the long period's. */
export async function qualityMessage(
  workspace: WorkspaceRef,
  subject: string | null,
  now: Date,
): Promise<Message> {
  const { principal } = systemCaller(workspace);
  const [team, to] = [subject ?? undefined, addDays(localDay(now, "UTC"), -1)];
  const week = await summarizeQuality(principal, { team, to, days: 7, time_zone: "UTC" });
  const { period, measures, flags } = await summarizeQuality(principal, { team, time_zone: "UTC" });
  const link = (rest: string, filter: object): string =>
    settings().url + qualityPath(workspace.slug, rest, { team, ...filter });
  const url = link("", { from: period.from, to: period.to });
  const { ai, none, bot } = week.share.changes;
  const told = measureNames.filter((name) => measures[name].verdict !== "no_data");
  return {
    type: "quality.digest",
    title: `AI-assisted changes of ${team ?? "the organisation"}, in the week to ${to}`,
    lines: [
      ...flags.map(({ kind, name, sentence, causes }) => ({
        text: [`The ${kind} ${name} diverges.`, sentence, ...Object.values(causes?.sentences ?? {})].join(
          " ",
        ),
        url: link("", { from: period.from, to: period.to, [kind]: name }),
      })),
      {
        text: `This week had ${plural(ai + none + bot, "change")}: ${ai} AI-assisted, ${none} with no AI mark and ${bot} by bots.`,
        url: link("/list", { from: week.period.from, to }),
      },
      ...told.map((name) => ({
        text: `${measureCatalog[name].title}, over ${DEFAULT_DAYS} days. ${measures[name].sentence}`,
        url: `${url}#${name}`,
      })),
    ],
    url,
    data: {
      ...{
        workspace: workspace.slug,
        team: subject,
        week: { ...week.period, changes: week.share.changes },
        period,
        flags,
      },
      measures: Object.fromEntries(
        told.map((name) => {
          const { verdict, sentence, ai, none, adjusted } = measures[name];
          return [name, { verdict, sentence, ai, none, adjusted }];
        }),
      ),
    },
  };
}
