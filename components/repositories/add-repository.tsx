"use client";

import { Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { repositoryPath } from "@/lib/platform/links";
import { slugify } from "@/lib/platform/text";
import { CredentialFields } from "../sources/location-fields";
import { type CredentialValues, credentialsInput, noSecrets } from "../sources/location-values";
import { Dialog } from "../ui/dialog";
import { DialogButton } from "../ui/dialog-button";
import { Disclosure } from "../ui/disclosure";
import { TextField } from "../ui/fields";
import { FieldGrid, Form, useForm } from "../ui/form";
import { useCommand, useWorkspace } from "../ui/use-command";
import { HistoryFields, LocationField, TeamField } from "./repository-fields";

type Values = Record<"location" | "name" | "team" | "ref" | "since", string> & CredentialValues;

const nameOf = (location: string): string =>
  slugify(
    location
      .trim()
      .replace(/\/?\.git\/*$|\/+$/, "")
      .split(/[/:]/)
      .at(-1) ?? "",
  );

function AddDialog({ teams, close }: { teams: string[]; close(): void }): ReactNode {
  const [run, router, workspace] = [useCommand({ refresh: false }), useRouter(), useWorkspace()];
  const form = useForm<Values>(({ location = "" }) => ({
    ...{
      location,
      name: nameOf(location),
      team: teams.length === 1 ? (teams[0] ?? "") : "",
      ref: "",
      since: "",
    },
    ...{ ...noSecrets, credentials: "none" },
  }));
  const { location, name, team, ref, since } = form.values;
  return (
    <Dialog
      title="Add a repository"
      description="Its history is all that is needed. Nothing is written to it."
      placement="wide"
      onClose={close}
    >
      <Form
        form={form}
        submit={(values) =>
          run("addRepository", {
            location,
            name,
            team,
            ref,
            since: since || null,
            credentials: credentialsInput(values),
          })
        }
        onDone={(added) => router.push(repositoryPath(workspace, added.name))}
        submitLabel="Add repository"
        onCancel={close}
      >
        <LocationField {...form.field("location")} />
        <FieldGrid>
          <TextField {...form.field("name")} label="Name" />
          <TeamField {...form.field("team")} teams={teams} />
        </FieldGrid>
        <Disclosure title="Branch, first day and credentials" summary={[ref, since]}>
          <HistoryFields branch={form.field("ref")} since={form.field("since")} />
          <CredentialFields form={form} gitOnly />
        </Disclosure>
      </Form>
    </Dialog>
  );
}

export function AddRepositoryButton({ teams }: { teams: string[] }): ReactNode {
  return (
    <DialogButton variant="primary" dialog={(close) => <AddDialog teams={teams} close={close} />}>
      <Plus /> Add a repository
    </DialogButton>
  );
}
