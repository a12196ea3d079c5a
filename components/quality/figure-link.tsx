import Link from "next/link";
import type { ReactNode } from "react";

/** A number that opens the changes behind it. */
export function FigureLink({
  href,
  label,
  children,
}: {
  href: string;
  label?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <Link
      href={href}
      title={label}
      prefetch={false}
      className="tabular-nums underline decoration-border underline-offset-3 hover:text-accent hover:decoration-accent"
    >
      {children}
    </Link>
  );
}
