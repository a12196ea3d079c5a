import type { ReactNode } from "react";
import { workspacePath } from "@/lib/platform/links";
import { Page } from "../ui/page";
import { Tabs } from "../ui/tabs";

const tabs = { Calls: "", "Watch list": "/watch" };

interface UsageFrameProps {
  workspace: string;
  tab: keyof typeof tabs;
  actions?: ReactNode;
  children: ReactNode;
}

export function UsageFrame({ workspace, tab, actions, children }: UsageFrameProps): ReactNode {
  return (
    <Page title="Usage" description="What agents use, and what that says needs mending." actions={actions}>
      <Tabs
        label="Usage"
        current={tab}
        tabs={Object.entries(tabs).map(([label, path]) => ({
          label,
          href: workspacePath(workspace, `/usage${path}`),
        }))}
      />
      {children}
    </Page>
  );
}
