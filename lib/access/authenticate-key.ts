import { recordRefusedCredential, STRANGER_ID } from "@/lib/audit/floods";
import { isInRanges } from "@/lib/platform/address-ranges";
import { db, type Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { type RequestContext, WORKSPACE_HEADER } from "@/lib/platform/request-context";
import { KEY_PREFIX, storedFormOf } from "./key-format";
import { asOperatorIn, asVisitorIn, keyRefusals, type LoadedKey, loadKeys, type PlanTerms } from "./load-key";
import { agentScopes } from "./permissions";
import { type Caller, outsider, type Principal } from "./principal";
import { rootWorkspace } from "./root-workspace";
import { noteUse, PREVIOUS_SECRET } from "./uses";

export interface KeyCaller extends Caller {
  /** Null for the operator key, which has none. */
  callsPerMinute: number | null;
  /** The name of a plan that keeps it from calling tools. */
  closedByPlan: string | null;
  /** The child workspaces that it may select. */
  children: string[];
}

/** Records a refused credential and throws the refusal. */
export async function refuseCredential(
  context: RequestContext,
  kind: "key" | "token",
  known: Principal | undefined,
  error: AppError,
): Promise<never> {
  const principal =
    known ?? outsider(await rootWorkspace(), { type: "api_key", id: STRANGER_ID, name: `Unknown ${kind}` });
  const reason = error.extras.denial ?? error.message;
  await recordRefusedCredential(
    { ...context, principal },
    { kind: "sign_in", action: `${kind}.authenticate`, outcome: "denied", reason },
  );
  throw error;
}

export async function bearerOf(headers: Headers, context: RequestContext): Promise<string> {
  const bearer = /^Bearer +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1];
  if (bearer) return bearer;
  const message = "Send an API key in the header Authorization: Bearer clp_…";
  const error = new AppError("unauthenticated", message, { denial: "No key was sent." });
  return refuseCredential(context, "key", undefined, error);
}

export function planOf(workspaceId: string, tx: Tx = db()): Promise<PlanTerms> {
  return tx.plan.findFirstOrThrow({ where: { workspaces: { some: { id: workspaceId } } } });
}

function refusalOf(key: LoadedKey, address: string | null): AppError | null {
  if (key.state !== "active") return new AppError("invalid_key", keyRefusals[key.state]);
  if (key.addresses.length === 0 || isInRanges(address ?? "", key.addresses)) return null;
  return new AppError("address_not_allowed", `This key may not be used from ${address}.`);
}

export async function authenticateKey(headers: Headers, context: RequestContext): Promise<KeyCaller> {
  const secret = await bearerOf(headers, context);
  const [key] = await loadKeys({ secretHash: storedFormOf(secret).secretHash });
  const refuse = (error: AppError): Promise<never> => refuseCredential(context, "key", key?.principal, error);
  const notAKey = secret.startsWith(KEY_PREFIX)
    ? undefined
    : `This call takes an API key, which starts with ${KEY_PREFIX}.`;
  if (!key) return refuse(new AppError("invalid_key", notAKey, { denial: "The key is unknown." }));
  const refusal = refusalOf(key, context.address);
  if (refusal) return refuse(refusal);

  const { principal: own, plan, children } = key;
  if (!key.connected) await db().apiKey.update({ where: { id: own.id }, data: { connectedAt: new Date() } });
  if (key.byPreviousSecret) await noteUse(own, [PREVIOUS_SECRET]);

  const slug = headers.get(WORKSPACE_HEADER) ?? own.workspace.slug;
  if (own.isOperator) {
    const principal = await asOperatorIn(own, slug);
    return { ...context, principal, callsPerMinute: null, closedByPlan: null, children };
  }
  const principal = slug === own.workspace.slug ? own : await asVisitorIn(db(), own, slug);
  if (!principal) {
    const choices = [own.workspace.slug, ...children].map((name) => `"${name}"`).join(", ");
    return refuse(new AppError("workspace_not_found", `This key may call only ${choices}.`));
  }
  const plans = principal === own ? [plan] : [plan, await planOf(principal.workspace.id)];
  const closedByPlan = plans.find(({ agentAccess }) => !agentAccess)?.name ?? null;
  // Or the management routes would list the documents that the plan keeps from agents.
  const permissions = principal.permissions.filter((scope) => !closedByPlan || !agentScopes.includes(scope));
  return {
    ...context,
    principal: { ...principal, permissions },
    callsPerMinute: key.rateLimit ?? plan.callsPerMinute,
    closedByPlan,
    children,
  };
}
