const lockFile =
  /(^|\/)([^/]*\.lock(b|file)?|[^/]*[-.]lock\.(json|ya?ml|hcl)|npm-shrinkwrap\.json|go\.(work\.)?sum|package\.resolved)$/i;

const testFolder = /(^|\/)(tests?|__tests__)\//i;
/** Beside `*.test.*` and `*.spec.*`, the names that Go, pytest and RSpec look for. */
const testName = /\.(test|spec)\.[^/]*$|_(test\.(go|py|rb)|spec\.rb)$|(^|\/)test_[^/]*\.py$/i;

export const isLockFile = (path: string): boolean => lockFile.test(path);

export const isTestFile = (path: string): boolean => testFolder.test(path) || testName.test(path);

/** Whether a line that a fix takes out of this file can have been the defect. */
export function canHoldDefect(path: string): boolean {
  return !/\.md$/i.test(path) && !isLockFile(path) && !isTestFile(path);
}
