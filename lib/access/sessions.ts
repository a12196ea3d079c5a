import { recordRefusedCredential, STRANGER_ID } from "@/lib/audit/floods";
import { describeFailure, recordEvent } from "@/lib/audit/record-event";
import { db, transaction, type Tx } from "@/lib/platform/db";
import { AppError, isAppError } from "@/lib/platform/errors";
import { tally, untally } from "@/lib/platform/rate-limit";
import type { RequestContext } from "@/lib/platform/request-context";
import { plural } from "@/lib/platform/text";
import { requirePasswordsOn } from "./identity-provider";
import { activeMembership, loadMembers } from "./load-principal";
import { emailSchema, verifyPassword } from "./password";
import { outsider } from "./principal";
import { rootWorkspace } from "./root-workspace";

export const SESSION_SECONDS = 14 * 24 * 3600;
/** The provider is asked again after 12 hours, since that is when Colophon hears of a lost group or a closed account. */
const sessionSeconds = { password: SESSION_SECONDS, provider: 12 * 3600, recovery: 12 * 3600 };
type SignInMethod = keyof typeof sessionSeconds;
const signIn = { kind: "sign_in", action: "session.start" } as const;

const THROTTLE_SECONDS = 15 * 60;
const FAILURES_PER_ACCOUNT = 8;
const FAILURES_PER_ADDRESS = 100;

export interface SessionUser {
  id: string;
  name: string;
  email: string | null;
  hasPassword: boolean;
}

export const passwordThrottle = (email: string): string => `password:${email}`;

/** Counts the attempt before the password is checked, so that parallel guesses cannot slip past. */
async function chargeAttempt(email: string, address: string | null): Promise<() => Promise<unknown>> {
  const limits = {
    [passwordThrottle(email)]: FAILURES_PER_ACCOUNT,
    [`password-from:${address}`]: FAILURES_PER_ADDRESS,
  };
  for (const [name, limit] of Object.entries(limits)) {
    const { count, secondsLeft } = await tally(name, THROTTLE_SECONDS);
    if (count <= limit) continue;
    const wait = plural(Math.ceil(secondsLeft / 60), "minute");
    throw new AppError("rate_limited", `Too many attempts. Try again in ${wait}.`, {
      retryAfterSeconds: secondsLeft,
    });
  }
  return () => Promise.all(Object.keys(limits).map(untally));
}

/** Every check of a password goes through here, so that all share one throttle. */
export async function checkPassword(
  email: string,
  password: string,
  context: RequestContext,
): Promise<boolean> {
  const refund = await chargeAttempt(email, context.address);
  const user = await db().user.findUnique({ where: { email }, select: { passwordHash: true } });
  const valid = await verifyPassword(password, user?.passwordHash ?? null);
  if (valid) await refund();
  return valid;
}

/** Signs a person in, on record in each of their workspaces, and returns the new session's id. */
export async function openSession(
  tx: Tx,
  userId: string,
  method: SignInMethod,
  context: RequestContext,
): Promise<string> {
  for (const principal of await loadMembers(tx, { userId })) {
    await recordEvent({ ...context, principal }, { ...signIn, outcome: "allowed", details: { method } }, tx);
  }
  const expiresAt = new Date(Date.now() + sessionSeconds[method] * 1000);
  return (await tx.session.create({ data: { userId, method, expiresAt } })).id;
}

export async function startSession(
  credentials: { email: string; password: string },
  context: RequestContext,
): Promise<string> {
  await requirePasswordsOn();
  const email = emailSchema.safeParse(credentials.email).data ?? "";
  const user = await db().user.findUnique({ where: { email }, select: { id: true } });
  const members = user ? await loadMembers(db(), { userId: user.id }) : [];

  async function refuse(error: unknown): Promise<never> {
    if (!isAppError(error)) throw error;
    // What was typed is not recorded: people paste passwords into the email field.
    const unknown = outsider(await rootWorkspace(), {
      type: "user",
      id: STRANGER_ID,
      name: "Unknown person",
    });
    for (const principal of members.length > 0 ? members : [unknown])
      await recordRefusedCredential({ ...context, principal }, { ...signIn, ...describeFailure(error) });
    throw error;
  }
  const valid = await checkPassword(email, credentials.password, context).catch(refuse);
  if (!user || !valid || members.length === 0)
    return refuse(new AppError("unauthenticated", "The email or password is wrong."));
  return transaction((tx) => openSession(tx, user.id, "password", context));
}

export async function findSessionUser(sessionId: string): Promise<SessionUser | null> {
  const user = await db().user.findFirst({
    where: {
      sessions: { some: { id: sessionId, expiresAt: { gt: new Date() } } },
      memberships: { some: activeMembership() },
    },
  });
  return user && { id: user.id, name: user.name, email: user.email, hasPassword: user.passwordHash !== null };
}

export async function endSession(sessionId: string, context: RequestContext): Promise<void> {
  await db().$transaction(async (tx) => {
    const members = await loadMembers(tx, { user: { sessions: { some: { id: sessionId } } } });
    await tx.session.deleteMany({ where: { id: sessionId } });
    for (const principal of members) {
      await recordEvent(
        { ...context, principal },
        { kind: "sign_in", action: "session.end", outcome: "allowed" },
        tx,
      );
    }
  });
}
