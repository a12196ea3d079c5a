import { Bot, Bug, Sparkles, Undo2, Wrench } from "lucide-react";
import type { ReactNode } from "react";
import type { ChangeRow } from "@/lib/quality/changes/list-changes";
import { classTitles } from "@/lib/quality/vocabulary";
import { Badge } from "../ui/badge";

export function ClassBadge({ of }: { of: Pick<ChangeRow, "class" | "tools"> }): ReactNode {
  if (of.class === "ai")
    return (
      <Badge tone="info" icon={Sparkles}>
        AI: {of.tools.join(", ")}
      </Badge>
    );
  return <Badge icon={of.class === "bot" ? Bot : undefined}>{classTitles[of.class]}</Badge>;
}

/** What became of a change, and then what it is to others. */
export function OutcomeBadges({ change }: { change: ChangeRow }): ReactNode {
  const { reverted_by, fixed_by, reported_defects, role, is_fix } = change;
  return (
    <span className="inline-flex gap-1 align-middle">
      {reverted_by && (
        <Badge tone="error" icon={Undo2}>
          Reverted
        </Badge>
      )}
      {reported_defects > 0 && (
        <Badge tone="error" icon={Bug}>
          Reported
        </Badge>
      )}
      {fixed_by && (
        <Badge tone="warning" icon={Wrench}>
          Fixed later
        </Badge>
      )}
      {role && <Badge>{role === "reapply" ? "A reapply" : "A revert"}</Badge>}
      {is_fix && <Badge>A fix</Badge>}
    </span>
  );
}
