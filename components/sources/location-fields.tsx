"use client";

import type { ReactNode } from "react";
import { kindLabels } from "@/lib/sources/location/version-location";
import { SelectField, TextField } from "../ui/fields";
import { FieldGrid, type FormState } from "../ui/form";
import {
  type CredentialValues,
  isPackage,
  isWebUrl,
  type LocationValues,
  type SecretValues,
} from "./location-values";

type Fields = Pick<FormState<LocationValues & SecretValues>, "field" | "values">;

const webKinds = [
  { value: "", label: "Work it out from the URL" },
  ...(["git", "site", "url", "confluence"] as const).map((value) => ({ value, label: kindLabels[value] })),
];
const usualEncodings = ["windows-1252", "windows-1250", "windows-1251", "shift_jis", "gbk", "big5", "euc-kr"];

export function LocationField({ form, hint }: { form: Fields; hint?: string }): ReactNode {
  return (
    <TextField
      {...form.field("location")}
      label="Location"
      mono
      placeholder="https://git.example.com/payments.git"
      hint={hint}
    />
  );
}

/** The fields that say how to reach this kind of location. */
function ReachFields({ form }: { form: Fields }): ReactNode {
  const { location, kind } = form.values;
  if (isPackage(location)) {
    return (
      <>
        <TextField
          {...form.field("ref")}
          label="Package version"
          mono
          placeholder="The latest"
          hint="Exact, or a range such as 4.x."
        />
        <TextField {...form.field("registry")} label="Registry" mono placeholder="The public one" />
      </>
    );
  }
  return (
    <>
      {isWebUrl(location) && <SelectField {...form.field("kind")} label="Read it as" options={webKinds} />}
      {(!isWebUrl(location) || ["", "git"].includes(kind)) && (
        <TextField
          {...form.field("ref")}
          label="Git ref"
          mono
          placeholder="The default branch"
          hint="A branch, tag or commit. A pattern such as v4.* follows its newest tag."
        />
      )}
    </>
  );
}

export function SelectionFields({
  form,
  isUpload,
  children,
}: {
  form: Fields;
  isUpload?: boolean;
  children?: ReactNode;
}): ReactNode {
  return (
    <FieldGrid>
      {!isUpload && <ReachFields form={form} />}
      {children}
      <TextField
        {...form.field("subfolder")}
        label="Subfolder"
        mono
        placeholder="The whole location"
        hint="Paths are relative to it."
      />
      <TextField
        {...form.field("encoding")}
        label="Encoding"
        mono
        placeholder="Guess"
        suggestions={usualEncodings}
        hint="Of files that are not Unicode."
      />
      <div className="grid gap-4 sm:col-span-2 sm:grid-cols-2">
        <TextField
          {...form.field("include")}
          label="Include"
          mono
          rows={2}
          placeholder="Every file"
          hint="One glob a line, such as guides/**."
        />
        <TextField
          {...form.field("exclude")}
          label="Exclude"
          mono
          rows={2}
          placeholder="No file"
          hint="One glob a line, such as drafts/."
        />
      </div>
    </FieldGrid>
  );
}

const credentialLabels: Record<LocationValues["credentials"], string> = {
  stored: "Keep the stored ones",
  none: "None",
  token: "A token or password",
  ssh_key: "An SSH key",
  headers: "HTTP headers",
};

interface CredentialFieldsProps {
  form: Pick<FormState<CredentialValues>, "field" | "values">;
  hasStored?: boolean;
  gitOnly?: boolean;
}

export function CredentialFields({ form, hasStored, gitOnly }: CredentialFieldsProps): ReactNode {
  const { credentials } = form.values;
  const options = Object.entries(credentialLabels).flatMap(([value, label]) =>
    value !== "stored" || hasStored ? { value, label } : [],
  );
  const hint =
    credentials === "stored"
      ? "They are forgotten if the location changes."
      : "Stored encrypted, and never shown again.";
  return (
    <>
      <FieldGrid>
        <SelectField {...form.field("credentials")} label="Credentials" options={options} hint={hint} />
      </FieldGrid>
      {credentials === "token" && (
        <FieldGrid>
          <TextField
            {...form.field("token")}
            label="Token"
            type="password"
            autoComplete="new-password"
            mono
          />
          <TextField
            {...form.field("username")}
            label="User name"
            placeholder="None"
            hint={`If the server wants one.${gitOnly ? "" : " For Confluence Cloud, your email."}`}
          />
        </FieldGrid>
      )}
      {credentials === "ssh_key" && (
        <>
          <TextField
            {...form.field("ssh_key")}
            label="Private key"
            mono
            rows={4}
            hint="A read-only deploy key, without a passphrase."
          />
          <TextField
            {...form.field("known_hosts")}
            label="Known hosts"
            mono
            rows={2}
            placeholder="Trust the first key that the server shows"
          />
        </>
      )}
      {credentials === "headers" && (
        <TextField
          {...form.field("headers")}
          label="Headers"
          mono
          rows={2}
          placeholder="X-Api-Key: …"
          hint="One a line. Sent only to the location's own host."
        />
      )}
    </>
  );
}
