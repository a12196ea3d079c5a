import type { ReactNode } from "react";
import { QualityFrame } from "@/components/quality/quality-frame";
import { FixesForm, MarksForm } from "@/components/quality/rules-forms";
import { Section } from "@/components/ui/page";
import type { PageProps } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { loadRules } from "@/lib/quality/rules/load-rules";

export default async function RulesPage({ params }: PageProps): Promise<ReactNode> {
  const { principal: viewer } = await requireCaller(params, "repo:manage");
  const rules = await loadRules(viewer.workspace.id);
  return (
    <QualityFrame viewer={viewer} tab="Marks and fixes">
      <div className="flex max-w-4xl flex-col gap-4">
        <Section
          title="Marks"
          description="A change is AI-assisted if any of its commits has one. Turn off a mark that a tool adds unasked."
        >
          <div className="card p-4">
            <MarksForm rules={rules} />
          </div>
        </Section>
        <Section
          title="Fixes and reviews"
          description="A fix's lines are traced back to the change that wrote them."
        >
          <div className="card p-4">
            <FixesForm rules={rules} />
          </div>
        </Section>
      </div>
    </QualityFrame>
  );
}
