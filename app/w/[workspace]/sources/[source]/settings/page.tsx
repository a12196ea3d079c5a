import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { GrantButton } from "@/components/access/grant-dialog";
import { GrantsTable } from "@/components/access/grants-table";
import { DeprecateButton } from "@/components/lifecycle/deprecate-button";
import { PathRulesForm } from "@/components/sources/path-rules-form";
import { SourceFrame } from "@/components/sources/source-frame";
import { AddVersionButton, LocationForm, RulesForm } from "@/components/sources/source-settings-forms";
import { WebhookSettings } from "@/components/sources/webhook-settings";
import { CommandButton } from "@/components/ui/command-button";
import { nameOptions } from "@/components/ui/options";
import { Section } from "@/components/ui/page";
import { listGrants } from "@/lib/access/grants/list-grants";
import { sourceChoices } from "@/lib/console/source-choices";
import { loadSourcePage, type SourcePageProps } from "@/lib/console/source-page";
import { workspacePath } from "@/lib/platform/links";
import type { VersionSummary } from "@/lib/sources/list-sources";
import { isHosted } from "@/lib/sources/location/version-location";
import { listPathRules } from "@/lib/sources/path-rules";
import { webhookUrl } from "@/lib/sources/sync/push-webhook";

function VersionHeading({
  source,
  of: { name: version, deprecation },
}: {
  source: string;
  of: VersionSummary;
}): ReactNode {
  const confirm = {
    title: `Delete version ${version} of ${source}?`,
    consequence: "Agents lose its documents, and its releases are erased. The other versions stay.",
    label: "Delete version",
  };
  return (
    <div className="flex flex-wrap items-center gap-1 not-last:mb-3">
      <h3 className="mr-auto font-semibold">Version {version}</h3>
      <DeprecateButton subject={{ source, version }} current={deprecation} variant="ghost" />
      <CommandButton
        command="deleteVersion"
        input={{ source, version }}
        variant="ghost"
        confirm={confirm}
        label={`Delete version ${version}`}
        done={`Deleted version ${version}.`}
      >
        <Trash2 /> Delete
      </CommandButton>
    </div>
  );
}

export default async function SourceSettingsPage(props: SourcePageProps): Promise<ReactNode> {
  const { caller, workspace, source } = await loadSourcePage(props, "manage");
  const { slug, rules, versions } = source;
  const [newest] = versions;
  const choices = await sourceChoices(caller.principal);
  const grants = (await listGrants(caller.principal)).filter((grant) => grant.source === slug);
  const hosted = isHosted(source);
  const confirm = {
    title: `Delete ${slug}?`,
    consequence: "Agents lose its documents, and its releases are erased. This cannot be undone.",
    label: "Delete source",
  };
  return (
    <SourceFrame caller={caller} source={source} tab="Settings">
      <div className="flex max-w-4xl flex-col gap-4">
        <Section
          title="Rules"
          description="Tightening holds at once. Letting more people read, or dropping review or a blocking check, waits for approval."
        >
          <div className="card p-4">
            <RulesForm
              source={slug}
              rules={rules}
              choices={choices}
              suggestedOwners={source.suggestedOwners}
              syncs={!hosted}
            />
          </div>
        </Section>
        <Section
          title="Path rules"
          description="Give a folder or a file its own label or readers, on top of the source's. They hold in every version."
        >
          <div className="card p-4">
            <PathRulesForm
              source={slug}
              saved={await listPathRules(caller.principal, slug)}
              choices={choices}
            />
          </div>
        </Section>
        {rules.readers.length > 0 && (
          <Section
            title="Temporary readers"
            description="Lets another group read it for a while, once approved."
            actions={
              <GrantButton
                choices={{
                  source: nameOptions([slug]),
                  group: nameOptions(choices.groups.filter((name) => !rules.readers.includes(name))),
                }}
              />
            }
          >
            <GrantsTable grants={grants} empty={null} />
          </Section>
        )}
        <Section
          title={hosted ? "Versions" : "Location"}
          description={
            hosted
              ? "Each version has documents of its own."
              : `Saving starts a sync.${source.tagPattern ? ` Each new release line among the tags ${source.tagPattern} becomes a version.` : ""}`
          }
          actions={
            newest && (
              <AddVersionButton
                source={slug}
                owner={rules.owner}
                location={newest.location}
                hasCredentials={newest.hasCredentials}
              />
            )
          }
        >
          <div id="location" className="flex flex-col gap-3">
            {versions.map((version) => (
              <div key={version.id} className="card p-4 empty:hidden">
                {versions.length > 1 && <VersionHeading source={slug} of={version} />}
                {version.location.kind !== "hosted" && (
                  <LocationForm
                    source={slug}
                    version={version.name}
                    location={version.location}
                    hasCredentials={version.hasCredentials}
                  />
                )}
              </div>
            ))}
          </div>
        </Section>
        {versions.some(({ location }) => location.kind === "git") && (
          <Section
            title="Push webhook"
            description="A signed push from GitHub or GitLab starts a sync at once."
          >
            <WebhookSettings of={{ source: slug }} url={source.hasWebhook ? webhookUrl(source.id) : null} />
          </Section>
        )}
        <Section
          title="Deprecation"
          description="Points agents at a successor, and stops serving the source on a day that you set."
        >
          <div>
            <DeprecateButton subject={{ source: slug }} current={source.deprecation} />
          </div>
        </Section>
        <Section title="Delete" description="Once a source has a release, deleting it waits for approval.">
          <div>
            <CommandButton
              command="deleteSource"
              input={{ source: slug }}
              variant="danger"
              confirm={confirm}
              done={`Deleted ${slug}.`}
              then={workspacePath(workspace, "/sources")}
            >
              Delete this source
            </CommandButton>
          </div>
        </Section>
      </div>
    </SourceFrame>
  );
}
