import type { ReactNode } from "react";
import { plural } from "@/lib/platform/text";
import type { RepositorySummary } from "@/lib/quality/repositories/list-repositories";
import { WebhookSettings } from "../sources/webhook-settings";
import { Badge } from "../ui/badge";
import { CodeBlock } from "../ui/code-block";
import { CommandButton } from "../ui/command-button";
import { ForgeButton, ImportButton } from "./connection-dialogs";

interface ConnectionProps {
  title: string;
  gives: string;
  /** What has come through it, once it is in use. */
  status: string | false | null | undefined;
  children: ReactNode;
}

function Connection({ title, gives, status, children }: ConnectionProps): ReactNode {
  return (
    <div role="group" aria-label={title} className="grid items-center gap-x-6 gap-y-2 p-4 md:grid-cols-2">
      <div>
        <h3 className="flex flex-wrap items-center gap-2 font-semibold">
          {title} <Badge tone={status ? "success" : "neutral"}>{status || "Not connected"}</Badge>
        </h3>
        <p className="text-small text-muted">{gives}</p>
      </div>
      <div className="flex min-w-0 flex-wrap gap-2 md:justify-end">{children}</div>
    </div>
  );
}

export function Connections({ repository }: { repository: RepositorySummary }): ReactNode {
  const { name, forge, counts, webhook_url, pulls } = repository;
  const counted = (count: number, noun: string): string | false => count > 0 && plural(count, noun);
  return (
    <div id="connections" className="card scroll-mt-20 divide-y">
      <Connection
        title="Pull requests"
        gives="Time to merge and reviews, and the marks that a squash loses."
        status={forge?.has_token && !pulls.error && plural(counts.pulls, "pull request")}
      >
        <ForgeButton repository={name} forge={forge} />
        {forge?.has_token && (
          <CommandButton
            command="updateRepository"
            input={{ repository: name, forge: null }}
            variant="ghost"
            done="The token is forgotten."
          >
            Forget it
          </CommandButton>
        )}
      </Connection>
      <Connection
        title="Webhook"
        gives="Reads a merge at once, instead of at the next turn."
        status={webhook_url && "Set up"}
      >
        <WebhookSettings of={{ repository: name }} url={webhook_url} />
      </Connection>
      <Connection
        title="Coverage"
        gives="Run this in CI for each commit of the branch, with COLOPHON_URL and a Reporter key in COLOPHON_KEY. It takes lcov, Cobertura and JaCoCo."
        status={counted(counts.coverage_reports, "report")}
      >
        <div className="w-full">
          <CodeBlock label="Command">{`colophon coverage upload coverage/lcov.info --repo ${name}`}</CodeBlock>
        </div>
      </Connection>
      <Connection
        title="Incidents and bugs"
        gives="Reported defects, beside those that are inferred. From a file, or over REST."
        status={counted(counts.defect_reports, "defect")}
      >
        <ImportButton repository={name} of="defects" />
      </Connection>
      <Connection
        title="AI tags"
        gives="A gateway's word on unmarked changes. From a file, or over REST."
        status={counted(counts.tags, "tag")}
      >
        <ImportButton repository={name} of="tags" />
      </Connection>
    </div>
  );
}
