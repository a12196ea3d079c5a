import type { Finder } from "@/lib/audit/finding";
import {
  addPolicyWebhook,
  findFailingPolicyWebhooks,
  removePolicyWebhook,
} from "@/lib/notifications/policy/policy-webhooks";
import {
  askAttestation,
  confirmAttestation,
  stopAttestation,
} from "@/lib/policy/attestations/attestation-commands";
import { rotateBundleKey } from "@/lib/policy/bundles/bundle-keys";
import { endException, grantException } from "@/lib/policy/exceptions/exception-commands";
import { findPolicyDuties } from "@/lib/policy/policy-findings";

export const policyFinders: Finder[] = [findPolicyDuties, findFailingPolicyWebhooks];

export const policyCommands = {
  grantException,
  endException,
  askAttestation,
  confirmAttestation,
  stopAttestation,
  addPolicyWebhook,
  removePolicyWebhook,
  rotateBundleKey,
};
