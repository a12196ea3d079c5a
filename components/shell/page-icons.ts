import {
  ChartColumn,
  FlaskConical,
  FolderGit2,
  GitPullRequestArrow,
  House,
  Inbox,
  KeyRound,
  Library,
  type LucideIcon,
  Scale,
  ScrollText,
  Search,
  Settings,
  ShieldCheck,
} from "lucide-react";
import type { PageName } from "@/lib/console/navigation";

export const pageIcons: Record<PageName, LucideIcon> = {
  Overview: House,
  Approvals: Inbox,
  Sources: Library,
  Search,
  Policies: Scale,
  Evaluations: FlaskConical,
  Keys: KeyRound,
  Usage: ChartColumn,
  Access: ShieldCheck,
  Audit: ScrollText,
  "AI changes": GitPullRequestArrow,
  Repositories: FolderGit2,
  Settings,
};
