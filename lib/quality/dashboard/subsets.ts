/** The sets of changes that a figure can count. A list of changes takes the same names. */
export const subsetTitles = {
  defect_eligible: "Old enough to judge for defects",
  defective: "With an inferred defect",
  defect_young: "Too young to judge for defects",
  defect_pending: "Waiting for fixes to be traced",
  defect_unknown: "Defects could not be traced",
  report_eligible: "Old enough to judge for reported defects",
  reported: "With a reported defect",
  report_unknown: "From before defects were reported",
  revert_eligible: "Old enough to judge for reverts",
  reverted: "Reverted within 7 days",
  revert_young: "Too young to judge for reverts",
  unlinked_revert: "Reverts of an unknown change",
  covered: "With a coverage delta",
  uncovered: "Without a coverage delta",
  pulled: "Merged by pull request",
  unread: "Merged with no review, or too fast",
  unreviewed: "Merged with no approval",
  rushed: "Approved too fast to have been read",
  direct: "Pushed without a pull request",
  pull_unknown: "Pull request not known",
  tested: "Touching tests",
  untested: "Touching no tests",
} as const;

export type Subset = keyof typeof subsetTitles;
export const subsetNames = Object.keys(subsetTitles) as Subset[];
