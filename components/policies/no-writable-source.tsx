import { Library } from "lucide-react";
import type { ReactNode } from "react";
import { workspacePath } from "@/lib/platform/links";
import { ButtonLink } from "../ui/button";
import { EmptyState } from "../ui/page";

export function NoWritableSource({ workspace }: { workspace: string }): ReactNode {
  const action = (
    <ButtonLink variant="primary" href={workspacePath(workspace, "/add-source")}>
      Add a source
    </ButtonLink>
  );
  return (
    <EmptyState icon={Library} title="Records need a source to live in" action={action}>
      Add one and choose “Write here”. Its owner, readers and approval then hold for its records.
    </EmptyState>
  );
}
