import type { ReactNode } from "react";
import { ImportForm } from "@/components/policies/import-form";
import { NoWritableSource } from "@/components/policies/no-writable-source";
import { Page } from "@/components/ui/page";
import { loadPolicyPage, writableSources } from "@/lib/console/policy-page";
import type { PageProps } from "@/lib/console/search-params";
import { policiesPath } from "@/lib/platform/links";

export default async function ImportPage(props: PageProps): Promise<ReactNode> {
  const { principal, workspace } = await loadPolicyPage(props, [], "source:manage");
  const sources = await writableSources(principal);
  return (
    <Page
      narrow
      title="Import records"
      description="The whole file becomes one proposal. A record that is there already is updated."
      trail={[{ label: "Policies", href: policiesPath(workspace) }]}
    >
      {sources.length > 0 ? <ImportForm sources={sources} /> : <NoWritableSource workspace={workspace} />}
    </Page>
  );
}
