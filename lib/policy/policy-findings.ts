import { listGroups } from "@/lib/access/groups";
import { can } from "@/lib/access/principal";
import type { Finder, Finding } from "@/lib/audit/finding";
import { db } from "@/lib/platform/db";
import { assemblyPath, policiesPath } from "@/lib/platform/links";
import { listAttestations } from "./attestations/list-attestations";
import { holderOf, lapsesSoon, listExceptions } from "./exceptions/list-exceptions";
import { loadLibrary } from "./library";

/** A team learns of its own; those who manage the library, of every lapse and of what is overdue. */
export const findPolicyDuties: Finder = async (viewer) => {
  const { id: workspaceId, slug } = viewer.workspace;
  const open =
    (await db().policyException.count({ where: { workspaceId, endRecorded: false } })) +
    (await db().attestation.count({ where: { workspaceId, confirmedAt: null } }));
  if (open === 0 || !can(viewer, "statement:read")) return [];
  const library = await loadLibrary(
    viewer,
    can(viewer, "assembly:read") ? ["statement", "assembly"] : ["statement"],
  );
  const manages = can(viewer, "policy:manage");
  const teams = (await listGroups(viewer)).flatMap(({ name, mine }) => (mine ? name : []));
  const lapsing = (await listExceptions(library)).filter(
    (each) => lapsesSoon(each) && (manages || teams.includes(each.team ?? "")),
  );
  const owed = (await listAttestations(library)).filter(({ state, mine }) =>
    mine ? state !== "confirmed" : manages && state === "overdue",
  );
  return [
    ...lapsing.map((exception): Finding => ({
      id: `exception:${exception.id}`,
      severity: "warning",
      title: `The exception to ${exception.statement} is about to lapse`,
      detail: `From ${exception.expires_at.slice(0, 10)}, the rule applies to ${holderOf(exception)} again.`,
      href: policiesPath(slug, "/exceptions"),
    })),
    ...owed.map(({ assembly, version, team, state, due_at }): Finding => ({
      id: `attestation:${assembly}:${team}`,
      severity: state === "overdue" ? "warning" : "info",
      title: `The team ${team} has yet to confirm ${assembly} ${version}`,
      detail: `It ${state === "overdue" ? "was" : "is"} due on ${due_at.slice(0, 10)}.`,
      href: assemblyPath(slug, assembly),
    })),
  ];
};
