"use client";

import type { ReactNode } from "react";
import { TextField } from "../ui/fields";
import { type Binding, FieldGrid } from "../ui/form";

export function LocationField(binding: Binding<string>): ReactNode {
  return (
    <TextField
      {...binding}
      label="Location"
      mono
      placeholder="https://git.example.com/payments.git"
      hint="A git URL, or a path on the server."
    />
  );
}

export function TeamField({ teams, ...binding }: Binding<string> & { teams: string[] }): ReactNode {
  return (
    <TextField
      {...binding}
      label="Team"
      suggestions={teams}
      hint="Has the paths that CODEOWNERS gives to no other."
    />
  );
}

export function HistoryFields({
  branch,
  since,
}: {
  branch: Binding<string>;
  since: Binding<string>;
}): ReactNode {
  return (
    <FieldGrid>
      <TextField {...branch} label="Branch, tag or commit" mono placeholder="The default branch" />
      <TextField {...since} label="First day" type="date" hint="Without one, all of the history is read." />
    </FieldGrid>
  );
}
