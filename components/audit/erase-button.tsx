"use client";

import { Eraser } from "lucide-react";
import type { ReactNode } from "react";
import { DialogButton } from "../ui/dialog-button";
import { ReasonDialog } from "../ui/reason-dialog";
import { useCommand } from "../ui/use-command";

export function EraseButton({ id }: { id: string }): ReactNode {
  const run = useCommand();
  return (
    <DialogButton
      variant="ghost"
      dialog={(close) => (
        <ReasonDialog
          title="Erase this event's details?"
          consequence="Once a second person approves, its arguments, documents and changes are gone for good, and it cannot be replayed. Who did what, and when, stays."
          label="Ask to erase"
          variant="danger"
          done="Erased."
          submit={(reason) => run("eraseDetails", { id, reason })}
          close={close}
        />
      )}
    >
      <Eraser /> Erase details
    </DialogButton>
  );
}
