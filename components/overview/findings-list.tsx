import clsx from "clsx";
import { ChevronRight, CircleCheck } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { Role } from "@/lib/access/permissions";
import { type Finding, REST_OF_WATCH_LIST } from "@/lib/audit/finding";
import { Badge, toneClasses, toneIcons } from "../ui/badge";
import { EmptyState } from "../ui/page";

export function FindingRows({ findings }: { findings: Finding[] }): ReactNode {
  return (
    <ul className="card divide-y overflow-hidden">
      {findings.map(({ id, severity, title, detail, href, owner }) => {
        const Icon = toneIcons[severity];
        return (
          <li key={id}>
            <Link
              data-row
              href={href}
              prefetch={false}
              scroll={!href.startsWith("?")}
              className="flex items-center gap-3 px-4 py-2.5 -outline-offset-2 hover:bg-hover/60"
            >
              <span className={clsx("rounded-md p-1.5", toneClasses[severity])}>
                <Icon />
              </span>
              <span className="min-w-0 flex-1 wrap-anywhere">
                <span className="line-clamp-3 font-semibold">{title}</span>
                <span className="text-small text-muted">{detail}</span>
              </span>
              {owner && (
                <span className="max-sm:hidden">
                  <Badge>{owner}</Badge>
                </span>
              )}
              <ChevronRight className="text-muted" />
            </Link>
          </li>
        );
      })}
    </ul>
  );
}

const awaited: Record<Role, string> = {
  admin: "Approvals show up here, with failing sources, drifting access and keys near their limits.",
  curator:
    "Approvals show up here, with your sources' failed syncs and overdue reviews, and what agents could not find.",
  security:
    "Approvals show up here, with denials to judge, drifting access and any fault in the audit trail.",
  manager: "Much-read documents that nobody keeps up show up here, with your own keys' limits.",
  member: "A key of yours that nears its limit shows up here.",
};

/** Failures first, then what waits for a decision, then what is slowly going wrong, then what agents' calls suggest. */
const rankOf = ({ id, severity, owner }: Finding): number =>
  severity === "error" ? 0 : id === REST_OF_WATCH_LIST ? 4 : owner ? 3 : severity === "info" ? 1 : 2;

export function FindingsList({ findings, role }: { findings: Finding[]; role: Role | null }): ReactNode {
  if (findings.length > 0)
    return <FindingRows findings={findings.toSorted((a, b) => rankOf(a) - rankOf(b))} />;
  return (
    <EmptyState icon={CircleCheck} title="Nothing needs you">
      {awaited[role ?? "member"]}
    </EmptyState>
  );
}
