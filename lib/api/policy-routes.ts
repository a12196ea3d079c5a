import { z } from "zod";
import { listPolicyWebhooks } from "@/lib/notifications/policy/policy-webhooks";
import { publicKeys } from "@/lib/policy/bundles/bundle-keys";
import { listExceptions } from "@/lib/policy/exceptions/list-exceptions";
import { importInput, receiveImport } from "@/lib/policy/importing/import-records";
import { loadLibrary } from "@/lib/policy/library";
import { summarizeGovernance } from "@/lib/policy/summary";
import { commands, publishSteps } from "@/lib/runtime/catalog";
import { commandRoute, queryRoute, type Route } from "./define-route";

export const policyRoutes: Route[] = [
  queryRoute("/policy/summary", "The resource governance-summary", "statement:read", {}, ({ principal }) =>
    summarizeGovernance(principal),
  ),
  {
    method: "POST",
    path: "/policy/import",
    summary: "Propose the records of an OSCAL catalog, a SKOS glossary or a spreadsheet",
    input: importInput,
    permission: "source:manage",
    takesFile: true,
    handle: (caller, input, request) => receiveImport(publishSteps, caller, input, request),
  },
  queryRoute(
    "/policy/exceptions",
    "List exceptions",
    "statement:read",
    { state: z.enum(["live", "past"]).default("live") },
    async ({ principal }, { state }) => ({
      exceptions: await listExceptions(await loadLibrary(principal, ["statement"]), state),
    }),
  ),
  commandRoute(
    "POST",
    "/policy/exceptions",
    "Waive a statement for a team or a service; held",
    commands.grantException,
  ),
  commandRoute("DELETE", "/policy/exceptions/{id}", "End an exception early", commands.endException),
  commandRoute(
    "POST",
    "/policy/assemblies/{assembly}/attestations",
    "Ask teams to confirm an assembly, and each later version",
    commands.askAttestation,
  ),
  commandRoute(
    "POST",
    "/policy/assemblies/{assembly}/attestations/{team}",
    "Confirm an assembly's version for a team",
    commands.confirmAttestation,
  ),
  commandRoute(
    "DELETE",
    "/policy/assemblies/{assembly}/attestations/{team}",
    "Stop asking a team",
    commands.stopAttestation,
  ),
  queryRoute(
    "/policy/webhooks",
    "List the receivers of policy events",
    "policy:manage",
    {},
    async ({ principal }) => ({ webhooks: await listPolicyWebhooks(principal) }),
  ),
  commandRoute(
    "POST",
    "/policy/webhooks",
    "Send policy events to a webhook or a mail address",
    commands.addPolicyWebhook,
  ),
  commandRoute("DELETE", "/policy/webhooks/{id}", "Stop sending them", commands.removePolicyWebhook),
  queryRoute(
    "/policy/keys",
    "The public keys of bundles, as at /.well-known/jwks.json",
    null,
    {},
    publicKeys,
  ),
  commandRoute("POST", "/policy/keys", "Sign bundles with a new key", commands.rotateBundleKey),
];
