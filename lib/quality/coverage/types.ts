export const coverageFormats = ["lcov", "cobertura", "jacoco"] as const;

/** By line number, whether any test ran the line. Lines that cannot run are absent. */
export type LineCoverage = Map<number, boolean>;

export interface CoverageReport {
  format: (typeof coverageFormats)[number];
  /** By path as the report gives it, with forward slashes. It may be absolute, or lack leading folders. */
  files: Map<string, LineCoverage>;
}
