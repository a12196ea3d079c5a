import type { ReactNode } from "react";
import { can, type Principal } from "@/lib/access/principal";
import { workspacePath } from "@/lib/platform/links";
import { Page } from "../ui/page";
import { Tabs } from "../ui/tabs";

const tabs = {
  Events: "",
  Runs: "/runs",
  Recall: "/recall",
  "Point in time": "/moment",
  Integrity: "/integrity",
};
const forInspectors = ["Recall", "Point in time"];

interface AuditFrameProps {
  principal: Principal;
  tab: keyof typeof tabs;
  badges?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function AuditFrame({ principal, tab, badges, actions, children }: AuditFrameProps): ReactNode {
  const shown = Object.entries(tabs).filter(
    ([label]) => can(principal, "audit:inspect") || !forInspectors.includes(label),
  );
  return (
    <Page
      title="Audit"
      badges={badges}
      description="Every call, change, sign-in and denial, in a signed chain."
      actions={actions}
    >
      <Tabs
        label="Audit"
        current={tab}
        tabs={shown.map(([label, path]) => ({
          label,
          href: workspacePath(principal.workspace.slug, `/audit${path}`),
        }))}
      />
      {children}
    </Page>
  );
}
