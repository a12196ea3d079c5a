import type { Finder } from "@/lib/audit/finding";
import { digestCommands } from "@/lib/notifications/quality/digest-commands";
import { findFailingDigests } from "@/lib/notifications/quality/list-digests";
import { correctChange, uncorrectChange } from "@/lib/quality/changes/correct-change";
import { findDivergingGroups, findFailingImports } from "@/lib/quality/quality-findings";
import {
  reportDefects,
  reportTags,
  withdrawDefect,
  withdrawTags,
} from "@/lib/quality/reports/report-commands";
import { createRepositoryWebhook, deleteRepositoryWebhook } from "@/lib/quality/repositories/forge-webhook";
import {
  addRepository,
  deleteRepository,
  syncRepository,
  updateRepository,
} from "@/lib/quality/repositories/repository-commands";
import { setQualityRules } from "@/lib/quality/rules/set-rules";

export const qualityFinders: Finder[] = [findFailingImports, findDivergingGroups, findFailingDigests];

export const qualityCommands = {
  addRepository,
  updateRepository,
  syncRepository,
  deleteRepository,
  createRepositoryWebhook,
  deleteRepositoryWebhook,
  reportDefects,
  withdrawDefect,
  reportTags,
  withdrawTags,
  correctChange,
  uncorrectChange,
  setQualityRules,
  ...digestCommands,
};
