import Link from "next/link";
import type { ReactNode } from "react";
import type { Integrity, Verification } from "@/lib/audit/chain/integrity";
import { trailPath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { AutoRefresh } from "../ui/auto-refresh";
import { Callout } from "../ui/callout";
import { CodeBlock } from "../ui/code-block";
import { CommandButton } from "../ui/command-button";
import { Disclosure } from "../ui/disclosure";
import { Facts } from "../ui/facts";
import { formatNumber } from "../ui/format";
import { Section } from "../ui/page";
import { Time } from "../ui/time";

function Result({
  workspace,
  verification,
}: {
  workspace: string;
  verification: Verification | null;
}): ReactNode {
  if (!verification)
    return (
      <Callout tone="neutral">
        The chain has not been verified yet. That happens every night, or when you ask.
      </Callout>
    );
  const { valid, events, erased, faults, finished_at } = verification;
  const when = <Time value={new Date(finished_at)} />;
  if (valid)
    return (
      <Callout tone="success">
        Verified {when}: none of {plural(events, "event")} was changed, removed, inserted or reordered.
        {erased > 0 && ` The details of ${plural(erased, "event")} were erased on record.`}
      </Callout>
    );
  return (
    <Callout tone="error">
      <p className="font-semibold">The chain failed to verify {when}.</p>
      <ul>
        {faults.map(({ kind, event, message }) => (
          <li key={message}>
            {message}{" "}
            {event && (kind === "changed" || kind === "reordered") && (
              <Link className="underline" prefetch={false} href={trailPath(workspace, { event })}>
                Open it
              </Link>
            )}
          </li>
        ))}
      </ul>
    </Callout>
  );
}

export function ChainSection({
  workspace,
  integrity,
}: {
  workspace: string;
  integrity: Integrity;
}): ReactNode {
  const { verification, verifying, checkpoint, unsealed, pruned, public_key } = integrity;
  return (
    <Section
      title="The chain"
      description="Each event holds the hash of the one before it. Checkpoints are signed with a key that is not in the database."
      actions={
        !verifying && (
          <CommandButton command="verifyTrail" input={{}} done="Verification started.">
            Verify now
          </CommandButton>
        )
      }
    >
      {verifying ? (
        <Callout>
          Verifying. A long trail takes some minutes. <AutoRefresh />
        </Callout>
      ) : (
        <Result workspace={workspace} verification={verification} />
      )}
      <Facts
        layout="strip"
        items={{
          "Events sealed": formatNumber(checkpoint?.seq ?? 0),
          "Last checkpoint": checkpoint && <Time value={new Date(checkpoint.at)} />,
          "Waiting to be sealed": formatNumber(unsealed),
          "Pruned on record": pruned && formatNumber(pruned.through),
        }}
      />
      <Disclosure title="Verify it without trusting this server" summary={[]}>
        <p>
          Keep the public key somewhere else, and from time to time a checkpoint. With them, any later export
          can be checked offline.
        </p>
        <CodeBlock label="Public key">{public_key.trim()}</CodeBlock>
        {checkpoint && <CodeBlock label="Checkpoint">{JSON.stringify(checkpoint)}</CodeBlock>}
        <CodeBlock label="Command">
          colophon audit verify export.jsonl --public-key key.pem --checkpoint checkpoint.json
        </CodeBlock>
      </Disclosure>
    </Section>
  );
}
