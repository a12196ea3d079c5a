import { Plus, Upload } from "lucide-react";
import type { ReactNode } from "react";
import { can, type Principal } from "@/lib/access/principal";
import { policiesPath } from "@/lib/platform/links";
import type { RecordType } from "@/lib/policy/records/record-types";
import { ButtonLink } from "../ui/button";
import { Page } from "../ui/page";
import { Tabs } from "../ui/tabs";

const tabs = {
  Statements: "",
  Assemblies: "/assemblies",
  Glossary: "/glossary",
  Controls: "/controls",
  Exceptions: "/exceptions",
  Attestations: "/attestations",
  Events: "/events",
};

export function NewRecordLink({ principal, type }: { principal: Principal; type: RecordType }): ReactNode {
  return (
    can(principal, "source:manage") && (
      <ButtonLink
        variant="primary"
        prefetch={false}
        href={policiesPath(principal.workspace.slug, `/edit?type=${type}`)}
      >
        <Plus /> New {type}
      </ButtonLink>
    )
  );
}

interface PoliciesFrameProps {
  principal: Principal;
  tab: keyof typeof tabs;
  /** What its button makes. */
  creates?: RecordType;
  alsoCreates?: RecordType;
  children: ReactNode;
}

export function PoliciesFrame({
  principal,
  tab,
  creates,
  alsoCreates,
  children,
}: PoliciesFrameProps): ReactNode {
  const workspace = principal.workspace.slug;
  const shown = Object.entries(tabs).filter(
    ([label]) => label !== "Events" || can(principal, "policy:manage"),
  );
  const actions = creates && can(principal, "source:manage") && (
    <>
      <ButtonLink prefetch={false} href={policiesPath(workspace, "/import")}>
        <Upload /> Import
      </ButtonLink>
      {alsoCreates && (
        <ButtonLink prefetch={false} href={policiesPath(workspace, `/edit?type=${alsoCreates}`)}>
          New {alsoCreates}
        </ButtonLink>
      )}
      <NewRecordLink principal={principal} type={creates} />
    </>
  );
  return (
    <Page
      title="Policies"
      description="What the company requires, as rules that agents can query and cite."
      actions={actions}
    >
      <Tabs
        label="Policies"
        current={tab}
        tabs={shown.map(([label, path]) => ({ label, href: policiesPath(workspace, path) }))}
      />
      {children}
    </Page>
  );
}
