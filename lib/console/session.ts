import { headers } from "next/headers";
import { notFound, redirect } from "next/navigation";
import { cache } from "react";
import { loadMembers } from "@/lib/access/load-principal";
import { type Caller, canAny, describeNeeded, type Needed } from "@/lib/access/principal";
import { findSessionUser, type SessionUser } from "@/lib/access/sessions";
import { PAGE_VIEW } from "@/lib/audit/event-vocabulary";
import { recordEvent } from "@/lib/audit/record-event";
import { db } from "@/lib/platform/db";
import { isAppError } from "@/lib/platform/errors";
import { contextFrom, REQUEST_PATH_HEADER } from "@/lib/platform/request-context";
import { noteRequest } from "@/lib/platform/request-scope";
import { auth } from "./auth";

// `cache` lasts for one request, so a lost role or group holds from the next.
export const findUser: () => Promise<SessionUser | null> = cache(async () => {
  // First, to mark the page as dynamic before anything touches the home.
  await headers();
  const sessionId = (await auth())?.user?.id;
  return sessionId ? findSessionUser(sessionId) : null;
});

export const findCaller: (workspace: string) => Promise<Caller | null> = cache(async (workspace) => {
  const user = await findUser();
  if (!user) return null;
  const [principal] = await loadMembers(db(), { userId: user.id, workspace: { slug: workspace } });
  if (principal) noteRequest({ actor: principal.id, workspace });
  return principal ? { ...contextFrom(await headers(), "console"), principal } : null;
});

export async function requireUser(): Promise<SessionUser> {
  const user = await findUser();
  if (user) return user;
  const wanted = (await headers()).get(REQUEST_PATH_HEADER)?.replace(/[?&]_rsc=[^&]*/, "") ?? "/";
  redirect(wanted === "/" ? "/sign-in" : `/sign-in?next=${encodeURIComponent(wanted)}`);
}

/** Every page calls this itself: a layout does not run again on navigation, so it guards nothing. */
export async function requireCaller(
  params: Promise<{ workspace: string }>,
  permission?: Needed,
): Promise<Caller> {
  await requireUser();
  const caller = await findCaller((await params).workspace);
  if (!caller) notFound();
  if (permission && !canAny(caller.principal, permission))
    await denyPage(caller, `The role lacks the permission ${describeNeeded(permission)}.`);
  return caller;
}

async function denyPage(caller: Caller, reason: string): Promise<never> {
  // A page's path may name a restricted document, so it goes with the details, which few see.
  const details = { arguments: { page: (await headers()).get(REQUEST_PATH_HEADER)?.split("?")[0] } };
  await recordEvent(caller, { kind: "read", action: PAGE_VIEW, outcome: "denied", reason, details });
  notFound();
}

/** Shows "not found" for what is missing or forbidden alike, and records it if it was forbidden. */
export async function orNotFound<T>(caller: Caller, load: Promise<T>): Promise<T> {
  try {
    return await load;
  } catch (error) {
    if (!isAppError(error) || ![403, 404].includes(error.status)) throw error;
    const denial = error.status === 403 ? error.message : error.extras.denial;
    return denial ? denyPage(caller, denial) : notFound();
  }
}
