import { CircleAlert, CircleCheck, LoaderCircle, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { plural } from "@/lib/platform/text";
import type { RepositorySummary } from "@/lib/quality/repositories/list-repositories";
import { describeProgress, isBusy } from "@/lib/quality/repositories/repository-state";
import { Badge } from "../ui/badge";

export function StateBadge({ repository }: { repository: RepositorySummary }): ReactNode {
  const notices = repository.notices.length + (repository.pulls.error ? 1 : 0);
  if (isBusy(repository))
    return (
      <Badge tone="info" icon={LoaderCircle}>
        {describeProgress(repository)}
      </Badge>
    );
  if (repository.error)
    return (
      <Badge tone="error" icon={CircleAlert}>
        Failed
      </Badge>
    );
  if (notices > 0)
    return (
      <Badge tone="warning" icon={TriangleAlert}>
        {plural(notices, "notice")}
      </Badge>
    );
  return (
    <Badge tone="success" icon={CircleCheck}>
      Ready
    </Badge>
  );
}
