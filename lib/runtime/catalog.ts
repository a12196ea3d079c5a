// Where the lower folders meet: every publish step, finder and command that a caller can reach.
import { activateKey } from "@/lib/access/keys/create-key";
import { findBrokenChain } from "@/lib/audit/chain/integrity";
import type { Finder } from "@/lib/audit/finding";
import { eraseDetails } from "@/lib/audit/upkeep/erase-details";
import { setRetention } from "@/lib/audit/upkeep/set-retention";
import { verifyTrail } from "@/lib/audit/upkeep/verify-trail";
import { approveRequest, rejectRequest } from "@/lib/commands/decide-request";
import type { Command } from "@/lib/commands/define-command";
import { finishTrial, startTrial } from "@/lib/evals/answers/trial-commands";
import { gateStep } from "@/lib/evals/gate";
import { runSuite } from "@/lib/evals/runs/run-suite";
import { findFailingSuites } from "@/lib/evals/suites/list-suites";
import { deleteCase, deleteSuite, saveCase, saveSuite } from "@/lib/evals/suites/suite-commands";
import { notificationCommands } from "@/lib/notifications/channel-commands";
import { findFailingChannels } from "@/lib/notifications/channel-findings";
import { feedCommands } from "@/lib/notifications/feeds/feed-commands";
import { findFailingFeeds } from "@/lib/notifications/feeds/list-feeds";
import { policyStep } from "@/lib/policy/pipeline/policy-step";
import { findAccessTrouble } from "@/lib/review/drift";
import { allowLabelOut } from "@/lib/search/vectors/allow-label-out";
import { vectorStep } from "@/lib/search/vectors/embed-job";
import { findEmbeddingTrouble } from "@/lib/search/vectors/progress";
import { indexStep } from "@/lib/search/write-index";
import { addSource } from "@/lib/sources/add-source";
import { deleteSource } from "@/lib/sources/delete-source";
import { deleteVersion } from "@/lib/sources/delete-version";
import { findSourceTrouble } from "@/lib/sources/health/source-findings";
import { saveDocument } from "@/lib/sources/hosted/save-document";
import { findWaitingApprovals } from "@/lib/sources/inbox";
import { deprecate, reinstate } from "@/lib/sources/lifecycle/deprecate";
import { markReviewed } from "@/lib/sources/lifecycle/mark-reviewed";
import { updateLocation } from "@/lib/sources/location/update-location";
import { setPathRules } from "@/lib/sources/path-rules";
import { approveProposal, rejectProposal } from "@/lib/sources/proposals/decide-proposal";
import { rollBack } from "@/lib/sources/proposals/roll-back";
import type { PublishStep } from "@/lib/sources/publish-step";
import { createWebhook, deleteWebhook } from "@/lib/sources/sync/push-webhook";
import { requestSync } from "@/lib/sources/sync/request-sync";
import { updateSource } from "@/lib/sources/update-source";
import { updateSources } from "@/lib/sources/update-sources";
import { purgeDocument } from "@/lib/sources/withdrawals/purge";
import { restoreDocument } from "@/lib/sources/withdrawals/restore";
import { withdrawDocument } from "@/lib/sources/withdrawals/withdraw";
import { markFinding, unmarkFinding } from "@/lib/usage/watch/mark-finding";
import { findWatched } from "@/lib/usage/watch/watch-list";
import { accessCommands } from "./access-catalog";
import { addExample, removeExample } from "./example/example-commands";
import { policyCommands, policyFinders } from "./policy-catalog";
import { qualityCommands, qualityFinders } from "./quality-catalog";

// The gate comes last, since it searches with the proposal's glossary.
export const publishSteps: PublishStep[] = [indexStep, vectorStep, policyStep, gateStep];

export const finders: Finder[] = [
  findBrokenChain,
  findWaitingApprovals,
  findSourceTrouble,
  findFailingSuites,
  findEmbeddingTrouble,
  findFailingChannels,
  findFailingFeeds,
  findAccessTrouble,
  ...policyFinders,
  ...qualityFinders,
  findWatched,
];

const direct = {
  addSource,
  updateSource,
  setPathRules,
  updateLocation,
  deleteSource,
  deleteVersion,
  updateSources,
  markReviewed,
  deprecate,
  reinstate,
  createWebhook,
  deleteWebhook,
  saveDocument: saveDocument(publishSteps),
  withdrawDocument: withdrawDocument(publishSteps),
  purgeDocument,
  restoreDocument,
  ...notificationCommands,
  requestSync,
  rollBack: rollBack(publishSteps),
  approveProposal: approveProposal(publishSteps),
  rejectProposal,
  ...accessCommands,
  allowLabelOut,
  verifyTrail,
  setRetention,
  eraseDetails,
  ...feedCommands,
  markFinding,
  unmarkFinding,
  saveSuite,
  deleteSuite,
  saveCase,
  deleteCase,
  runSuite,
  startTrial,
  finishTrial,
  ...policyCommands,
  ...qualityCommands,
  addExample,
  removeExample,
};

const holdable = [...(Object.values(direct) as Command[]), activateKey].filter((command) => command.hold);

export const commands = {
  ...direct,
  approveRequest: approveRequest(holdable),
  rejectRequest: rejectRequest(holdable),
};

export type CommandName = keyof typeof commands;
