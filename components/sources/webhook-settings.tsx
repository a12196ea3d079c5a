"use client";

import { Webhook } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Callout } from "../ui/callout";
import { CodeBlock } from "../ui/code-block";
import { CommandButton } from "../ui/command-button";
import { Dialog } from "../ui/dialog";
import { DialogButton } from "../ui/dialog-button";
import { Form, useForm } from "../ui/form";
import { useCommand } from "../ui/use-command";

type Owner = { source: string } | { repository: string };

function SecretDialog({ of, replaces, close }: { of: Owner; replaces: boolean; close(): void }): ReactNode {
  const [run, form] = [useCommand(), useForm({})];
  const [hook, setHook] = useState<{ url: string; secret: string } | null>(null);
  return (
    <Dialog
      title={"source" in of ? `Push webhook of ${of.source}` : `Webhook of ${of.repository}`}
      description={`Add it to the repository on GitHub or GitLab, for push and ${"source" in of ? "tag" : "pull request"} events.`}
      sticky
      onClose={close}
    >
      {hook ? (
        <>
          <CodeBlock label="Payload URL">{hook.url}</CodeBlock>
          <CodeBlock label="Secret">{hook.secret}</CodeBlock>
          <Callout tone="warning">Copy the secret now. It is not shown again.</Callout>
        </>
      ) : (
        <Form
          form={form}
          submit={() => ("source" in of ? run("createWebhook", of) : run("createRepositoryWebhook", of))}
          onDone={setHook}
          submitLabel="Make a secret"
          onCancel={close}
        >
          {replaces && <Callout tone="warning">The present secret stops working at once.</Callout>}
        </Form>
      )}
    </Dialog>
  );
}

export function WebhookSettings({ of, url }: { of: Owner; url: string | null }): ReactNode {
  return (
    <div className="flex flex-col gap-2">
      {url && <CodeBlock label="Payload URL">{url}</CodeBlock>}
      <div className="flex gap-2">
        <DialogButton dialog={(close) => <SecretDialog of={of} replaces={url !== null} close={close} />}>
          <Webhook /> {url ? "Replace the secret" : "Set up a webhook"}
        </DialogButton>
        {url && (
          <CommandButton
            command={"source" in of ? "deleteWebhook" : "deleteRepositoryWebhook"}
            input={of}
            variant="ghost"
            done="The webhook is off."
          >
            Turn off
          </CommandButton>
        )}
      </div>
    </div>
  );
}
