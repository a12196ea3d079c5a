import type { ReactNode } from "react";
import type { GrantSummary } from "@/lib/access/grants/list-grants";
import type { MemberSummary } from "@/lib/access/people/list-people";
import { can, type Principal } from "@/lib/access/principal";
import { principalPath, trailPath } from "@/lib/platform/links";
import { Badge, Badges } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { Callout } from "../ui/callout";
import { Peek } from "../ui/dialog";
import { Facts } from "../ui/facts";
import { sentenceCase } from "../ui/format";
import { Time } from "../ui/time";
import { ChangeButton } from "./change-dialog";
import { DeactivateButton } from "./deactivate-button";
import { GrantsTable } from "./grants-table";
import { MemberForm } from "./people-dialogs";

export function MemberState({ member: { active, endsAt } }: { member: MemberSummary }): ReactNode {
  if (!active) return <Badge tone="error">Deactivated</Badge>;
  return endsAt ? (
    <Badge tone="warning">
      Ends <Time value={endsAt} />
    </Badge>
  ) : (
    <Badge tone="success">Active</Badge>
  );
}

export const lastActive = ({ lastActiveAt }: MemberSummary): ReactNode =>
  lastActiveAt ? <Time value={lastActiveAt} /> : <span className="text-muted">Never</span>;

function Departure({ member, manages }: { member: MemberSummary; manages: boolean }): ReactNode {
  const { id, name, active, providerRoles } = member;
  const input = { id };
  return (
    <>
      {active && <DeactivateButton id={id} name={name} />}
      {!active && manages && (
        <ChangeButton
          change={{ command: "reactivateMember", input }}
          title={`Reactivate ${name}?`}
          consequence="They get their role and groups back. Their old keys are revoked."
          done={`Reactivated ${name}.`}
        >
          Reactivate
        </ChangeButton>
      )}
      {manages && providerRoles.length === 0 && (
        <ChangeButton
          change={{ command: "removeMember", input }}
          variant="ghost"
          title={`Remove ${name}?`}
          consequence="They lose this workspace at once, and their keys are revoked."
          done={`Removed ${name}.`}
        >
          Remove
        </ChangeButton>
      )}
    </>
  );
}

interface MemberPeekProps {
  principal: Principal;
  member: MemberSummary;
  groups: string[];
  grants: GrantSummary[];
  closeHref: string;
}

export function MemberPeek({ principal, member, groups, grants, closeHref }: MemberPeekProps): ReactNode {
  const { id, name, providerRoles, providerGroups, withheld } = member;
  const manages = can(principal, "member:manage");
  const restore = manages && (
    <ChangeButton
      change={{ command: "restoreMapped", input: { id } }}
      title={`Follow the provider again for ${name}?`}
      consequence="They get whatever their claim is mapped to."
      done="Restored."
    >
      Restore
    </ChangeButton>
  );
  return (
    <Peek title={name} description={member.email ?? "Known only by an access token."} closeHref={closeHref}>
      <Facts
        layout="rows"
        items={{
          State: <MemberState member={member} />,
          "Last active": lastActive(member),
          Role: !manages && sentenceCase(member.role),
          Teams: !manages && <Badges items={member.teams} none="None" />,
          "From the provider": member.usesProvider && (
            <Badges
              items={[...providerRoles.map((role) => `${role} role`), ...providerGroups]}
              none="Nothing"
            />
          ),
        }}
      />
      {withheld.length > 0 && (
        <Callout action={restore}>
          Revoked here, so the provider no longer gives it: {withheld.join(", ")}.
        </Callout>
      )}
      <div className="flex flex-wrap gap-2">
        <ButtonLink href={principalPath(principal.workspace.slug, id)}>What they can reach</ButtonLink>
        {can(principal, "audit:read") && (
          <ButtonLink href={trailPath(principal.workspace.slug, { about: id })}>Audit trail</ButtonLink>
        )}
        {!member.isOperator && <Departure member={member} manages={manages} />}
      </div>
      <GrantsTable grants={grants} empty={null} />
      {manages && (
        <div className="border-t pt-4">
          <MemberForm key={id} member={member} groups={groups} />
        </div>
      )}
    </Peek>
  );
}
