import type { ReactNode } from "react";
import { can, type Principal } from "@/lib/access/principal";
import { qualityPath } from "@/lib/platform/links";
import { Page } from "../ui/page";
import { Tabs } from "../ui/tabs";

const tabs = { Dashboard: "", Changes: "/list", "Marks and fixes": "/rules", Digest: "/digest" };

interface QualityFrameProps {
  viewer: Principal;
  tab: keyof typeof tabs;
  /** Kept on the way between the dashboard and the list. */
  scope?: Record<string, string | undefined>;
  actions?: ReactNode;
  children: ReactNode;
}

export function QualityFrame({ viewer, tab, scope, actions, children }: QualityFrameProps): ReactNode {
  const links = Object.entries(tabs).map(([label, path], index) => ({
    label,
    href: qualityPath(viewer.workspace.slug, path, index < 2 ? scope : {}),
  }));
  return (
    <Page
      title="AI changes"
      description="Whether AI-assisted changes hold up, and how sure that is."
      actions={actions}
    >
      <Tabs label="AI changes" current={tab} tabs={can(viewer, "repo:manage") ? links : links.slice(0, 2)} />
      {children}
    </Page>
  );
}
