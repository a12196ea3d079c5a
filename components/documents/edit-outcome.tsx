"use client";

import clsx from "clsx";
import { type ReactNode, useDeferredValue, useMemo, useState } from "react";
import { toast } from "sonner";
import { diffText } from "@/lib/platform/diff";
import type { Saved } from "@/lib/sources/hosted/save-document";
import { DiffView } from "../ui/diff-view";
import { tabClasses, tabListClasses } from "../ui/tabs";
import { useWorkspace } from "../ui/use-command";
import { Markdown } from "./markdown";

export function announceSaved({ state, release, checks }: Saved): void {
  if (state !== "published")
    toast.info(state === "blocked" ? "Saved, but a check blocks it." : "Sent to Approvals.");
  else if (checks.length > 0) toast.warning(`Published release ${release}. ${checks[0]?.message}`);
  else toast.success(`Published release ${release}.`);
}

const views = ["Preview", "Changes"] as const;

/** What is being written, as it will read and as a diff. */
export function EditOutcome({
  origin,
  before,
  after,
}: {
  origin: Record<"source" | "version" | "path", string>;
  before: string;
  after: string;
}): ReactNode {
  const workspace = useWorkspace();
  const [view, setView] = useState<(typeof views)[number]>("Preview");
  const text = useDeferredValue(after);
  const content = useMemo(() => {
    if (view === "Changes") return <DiffView diff={diffText(before, text)} />;
    const body = text.replace(/^---\r?\n[^]*?\r?\n---\r?\n/, "");
    if (!body.trim()) return <p className="p-4 text-muted">What you write appears here.</p>;
    if (/\.txt$/i.test(origin.path)) return <pre className="p-4 text-small whitespace-pre-wrap">{body}</pre>;
    return (
      <div className="p-4">
        <Markdown workspace={workspace} origin={origin}>
          {body}
        </Markdown>
      </div>
    );
  }, [view, before, text, workspace, origin]);
  return (
    <div className="card flex min-w-0 flex-col overflow-hidden lg:mt-[22px] lg:h-[62vh]">
      <div role="group" aria-label="Show" className={clsx(tabListClasses, "shrink-0 bg-panel px-2")}>
        {views.map((each) => (
          <button
            key={each}
            type="button"
            aria-pressed={each === view}
            onClick={() => setView(each)}
            className={tabClasses(each === view)}
          >
            {each}
          </button>
        ))}
      </div>
      <section aria-label={view} tabIndex={0} className="min-h-24 flex-1 overflow-y-auto -outline-offset-2">
        {content}
      </section>
    </div>
  );
}
