export interface Commit {
  sha: string;
  isMerge: boolean;
  authorName: string;
  authorEmail: string;
  message: string;
}
