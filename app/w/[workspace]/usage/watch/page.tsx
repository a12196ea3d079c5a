import { Eye } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { FindingRows } from "@/components/overview/findings-list";
import { Filters } from "@/components/ui/filters";
import { nameOptions } from "@/components/ui/options";
import { EmptyState, Section } from "@/components/ui/page";
import { UsageFrame } from "@/components/usage/usage-frame";
import { WatchPeek } from "@/components/usage/watch-peek";
import { type PageProps, readQuery } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { WATCH_DAYS, type WatchKind, watchKinds } from "@/lib/usage/watch/watch-item";
import { isOpen, listWatchItems } from "@/lib/usage/watch/watch-list";

const SHOWN_PER_KIND = 5;

const titles: Record<WatchKind, string> = {
  key: "Keys",
  denial: "Denials",
  conflict: "Conflicting guidance",
  misled: "Documents that misled",
  failed_answer: "Found, and still answered wrongly",
  unanswered: "Documents to write",
  outdated: "Outdated, and still first",
  neglected: "Much read, and neglected",
  never_read: "Never retrieved",
  most_read: "Most retrieved",
};

export default async function WatchPage({ params, searchParams }: PageProps): Promise<ReactNode> {
  const { principal } = await requireCaller(params, "usage:read");
  const [all, query] = await Promise.all([listWatchItems(principal), readQuery(searchParams)]);
  const [kind, owner, settled] = [
    query.oneOf("kind", watchKinds),
    query.get("owner"),
    query.get("state") === "settled",
  ];
  const items = all.filter(
    (item) =>
      isOpen(item) !== settled && (kind ?? item.kind) === item.kind && (owner ?? item.owner) === item.owner,
  );
  const open = all.find(({ id }) => id === query.get("finding"));
  const present = watchKinds.filter((each) => all.some((item) => item.kind === each));

  return (
    <UsageFrame workspace={principal.workspace.slug} tab="Watch list">
      <div className="flex max-w-4xl flex-col gap-4">
        {all.length > 0 && (
          <Filters
            selects={[
              {
                name: "state",
                label: "State",
                unset: "Open",
                options: [{ value: "settled", label: "Dismissed or expected" }],
              },
              {
                name: "kind",
                label: "Kind",
                options: present.map((value) => ({ value, label: titles[value] })),
              },
              { name: "owner", label: "Owner", options: nameOptions(all.map((item) => item.owner).sort()) },
            ]}
          />
        )}
        {items.length === 0 && (
          <EmptyState icon={Eye} title={all.length > 0 ? "No finding matches" : "Nothing to watch yet"}>
            The last {WATCH_DAYS} days of agents' calls show here what is missing, outdated, conflicting or
            denied.
          </EmptyState>
        )}
        {watchKinds.map((each) => {
          const own = items.filter((item) => item.kind === each);
          const shown = kind ? own : own.slice(0, SHOWN_PER_KIND);
          const more = shown.length < own.length && (
            <Link className="link text-small" href={query.with({ kind: each })}>
              All {own.length}
            </Link>
          );
          return (
            own.length > 0 && (
              <Section key={each} title={titles[each]} actions={more}>
                <FindingRows
                  findings={shown.map((item) => ({ ...item, href: query.with({ finding: item.id }) }))}
                />
              </Section>
            )
          );
        })}
      </div>
      {open && <WatchPeek item={open} viewer={principal} closeHref={query.with({ finding: null })} />}
    </UsageFrame>
  );
}
