"use client";

import type { ReactNode } from "react";
import type { RepositorySettings } from "@/lib/quality/repositories/list-repositories";
import { CredentialFields } from "../sources/location-fields";
import { type CredentialValues, credentialsInput, noSecrets } from "../sources/location-values";
import { EditForm } from "../ui/edit-form";
import { SelectField, TextField } from "../ui/fields";
import { FieldGrid, useForm } from "../ui/form";
import { RuleRows } from "../ui/rule-rows";
import { useCommand } from "../ui/use-command";
import { HistoryFields, LocationField, TeamField } from "./repository-fields";

interface FormProps {
  repository: RepositorySettings;
  teams: string[];
}

const rhythms: Record<number, string> = {
  1: "Every hour",
  6: "Every 6 hours",
  24: "Every day",
  0: "Only when asked",
};

export function RepositoryForm({ repository, teams }: FormProps): ReactNode {
  const { name, location, team, sync_every_hours, has_credentials } = repository;
  const saved = {
    ...{
      location,
      team,
      sync_every_hours,
      ref: repository.ref ?? "",
      since: repository.since?.toISOString().slice(0, 10) ?? "",
    },
    credentials: (has_credentials ? "stored" : "none") as CredentialValues["credentials"],
  };
  const [run, form] = [useCommand(), useForm({ ...saved, ...noSecrets })];
  const options = Object.entries({ [sync_every_hours]: `Every ${sync_every_hours} hours`, ...rhythms });
  return (
    <EditForm
      form={form}
      saved={saved}
      submit={(values, { since, credentials, ...changed }) =>
        run("updateRepository", {
          ...changed,
          repository: name,
          since: since === "" ? null : since,
          credentials: credentials && credentialsInput(values),
        })
      }
      done="Saved."
    >
      <LocationField {...form.field("location")} />
      <FieldGrid>
        <TeamField {...form.field("team")} teams={teams} />
        <SelectField
          {...form.field("sync_every_hours")}
          label="Read"
          options={options.map(([value, label]) => ({ value, label }))}
        />
      </FieldGrid>
      <HistoryFields branch={form.field("ref")} since={form.field("since")} />
      <CredentialFields form={form} hasStored={has_credentials} gitOnly />
    </EditForm>
  );
}

export function ServicesForm({ repository: { name, services }, teams }: FormProps): ReactNode {
  const [run, form] = [useCommand(), useForm({ services })];
  return (
    <EditForm
      form={form}
      saved={{ services }}
      submit={(values) => run("updateRepository", { ...values, repository: name })}
      done="Saved. Its changes are being placed again."
    >
      <RuleRows
        {...form.field("services")}
        noun="rule"
        blank={{ path: "" }}
        columns="md:grid-cols-[1.3fr_1fr_1fr_auto]"
        whenNone="Such as services/*, which makes each folder there a service."
        fields={({ path, service = "", team = "" }, edit) => (
          <>
            <TextField
              name="path"
              label="Paths"
              mono
              placeholder="services/*"
              value={path}
              onChange={(typed) => edit({ path: typed })}
            />
            <TextField
              name="service"
              label="Service"
              placeholder="The folder's name"
              value={service}
              onChange={(typed) => edit({ service: typed || undefined })}
            />
            <TextField
              name="owner"
              label="Team"
              placeholder="As CODEOWNERS says"
              suggestions={teams}
              value={team}
              onChange={(typed) => edit({ team: typed || undefined })}
            />
          </>
        )}
      />
    </EditForm>
  );
}
