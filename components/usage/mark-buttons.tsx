"use client";

import type { ReactNode } from "react";
import type { WatchItem } from "@/lib/usage/watch/watch-item";
import { CommandButton } from "../ui/command-button";
import { DialogButton } from "../ui/dialog-button";
import { ReasonDialog } from "../ui/reason-dialog";
import { useCommand } from "../ui/use-command";

const choices = {
  dismissed: {
    label: "Dismiss",
    title: "Dismiss this finding?",
    consequence: "It leaves the list and the Overview for everyone, until someone opens it again.",
  },
  expected: {
    label: "Mark expected",
    title: "Mark this denial as expected?",
    consequence: "It leaves the list, and so do later denials of the same caller, action and reason.",
  },
  unexpected: {
    label: "Mark unexpected",
    title: "Mark this denial as unexpected?",
    consequence: "It stays at the top of security's Overview until it is marked expected.",
  },
};

export function MarkButtons({ id, kind, mark }: Pick<WatchItem, "id" | "kind" | "mark">): ReactNode {
  const run = useCommand();
  const offered = (
    kind === "denial" ? (["expected", "unexpected"] as const) : (["dismissed"] as const)
  ).filter((each) => each !== mark?.mark);
  return (
    <>
      {offered.map((each) => (
        <DialogButton
          key={each}
          dialog={(close) => (
            <ReasonDialog
              {...choices[each]}
              done="Marked."
              submit={(reason) => run("markFinding", { id, mark: each, reason })}
              close={close}
            />
          )}
        >
          {choices[each].label}
        </DialogButton>
      ))}
      {mark && (
        <CommandButton command="unmarkFinding" input={{ id }} done="It is open again.">
          {mark.mark === "unexpected" ? "Take the mark off" : "Open it again"}
        </CommandButton>
      )}
    </>
  );
}
