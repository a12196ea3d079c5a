import Link from "next/link";
import type { ReactNode } from "react";
import { can, type Principal } from "@/lib/access/principal";
import { suggestGroups } from "@/lib/evals/suites/suggest-groups";
import type { WatchItem } from "@/lib/usage/watch/watch-item";
import { Callout } from "../ui/callout";
import { CommandButton } from "../ui/command-button";
import { Peek } from "../ui/dialog";
import { Facts } from "../ui/facts";
import { sentenceCase } from "../ui/format";
import { Time } from "../ui/time";
import { MarkButtons } from "./mark-buttons";

/** The suite that a query joins. */
const WATCH_SUITE = "watch-list";

async function MakeCaseButton({
  viewer,
  query,
  source,
}: {
  viewer: Principal;
  query: string;
  source?: string;
}): Promise<ReactNode> {
  return (
    <CommandButton
      command="saveCase"
      input={{
        suite: WATCH_SUITE,
        task: query,
        filters: { source },
        groups: await suggestGroups(viewer, { source }),
      }}
      done={`Added to the suite ${WATCH_SUITE}. It fails until something answers it.`}
    >
      Make it a case
    </CommandButton>
  );
}

export function WatchPeek({
  item,
  viewer,
  closeHref,
}: {
  item: WatchItem;
  viewer: Principal;
  closeHref: string;
}): ReactNode {
  const { id, kind, title, detail, owner, action, href, trail, evidence, mark, markable } = item;
  const link = (target: string, text: string): ReactNode => (
    <Link className="link" prefetch={false} href={target}>
      {text}
    </Link>
  );
  return (
    <Peek title={title} description={detail} closeHref={closeHref}>
      {mark && (
        <Callout tone={mark.mark === "unexpected" ? "error" : "neutral"}>
          {sentenceCase(mark.mark)}, said {mark.by} <Time value={new Date(mark.at)} />: “{mark.reason}”
        </Callout>
      )}
      <Facts
        layout="rows"
        items={{
          Owner: owner,
          "What to do": link(href, action),
          Events: trail && trail !== href && link(trail, "Open them in the audit trail"),
        }}
      />
      <section aria-label="Evidence">
        <h3 className="mb-1.5 font-semibold">Evidence</h3>
        <ul className="card divide-y">
          {evidence.map((each, index) => (
            <li key={index} className="flex items-center justify-between gap-3 px-3 py-2 wrap-anywhere">
              {each.href ? link(each.href, each.text) : each.text}
              {can(viewer, "eval:manage") && each.asked && <MakeCaseButton viewer={viewer} {...each.asked} />}
            </li>
          ))}
        </ul>
      </section>
      {markable && (
        <div className="flex flex-wrap gap-2 border-t pt-4">
          <MarkButtons {...{ id, kind, mark }} />
        </div>
      )}
    </Peek>
  );
}
