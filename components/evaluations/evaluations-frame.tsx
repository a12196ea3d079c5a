import type { ReactNode } from "react";
import { evaluationsPath } from "@/lib/platform/links";
import { Page } from "../ui/page";
import { Tabs } from "../ui/tabs";

const tabs = { Suites: "", "Sources and index": "/sources" };

interface EvaluationsFrameProps {
  workspace: string;
  tab: keyof typeof tabs;
  actions?: ReactNode;
  children: ReactNode;
}

export function EvaluationsFrame({ workspace, tab, actions, children }: EvaluationsFrameProps): ReactNode {
  return (
    <Page
      title="Evaluations"
      description="Whether agents get the right answer, and keep getting it."
      actions={actions}
    >
      <Tabs
        label="Evaluations"
        current={tab}
        tabs={Object.entries(tabs).map(([label, path]) => ({
          label,
          href: evaluationsPath(workspace, path),
        }))}
      />
      {children}
    </Page>
  );
}
