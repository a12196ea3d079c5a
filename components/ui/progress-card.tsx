import { LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";

interface ProgressCardProps {
  label: string;
  percent: number;
  count?: string | false;
  children: ReactNode;
}

export function ProgressCard({ label, percent, count, children }: ProgressCardProps): ReactNode {
  return (
    <div className="card flex flex-col gap-2 px-4 py-3">
      <p className="flex items-center gap-2">
        <LoaderCircle className="animate-spin text-accent" />
        <span role="status">{children}</span>
        {count && <span className="ml-auto text-small text-muted tabular-nums">{count}</span>}
      </p>
      <div
        role="progressbar"
        aria-label={label}
        aria-valuenow={percent}
        className="h-1.5 overflow-hidden rounded-full bg-hover"
      >
        <div className="h-full bg-accent transition-[width]" style={{ width: `${Math.max(percent, 2)}%` }} />
      </div>
    </div>
  );
}
