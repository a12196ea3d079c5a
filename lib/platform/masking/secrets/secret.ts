import type { Span } from "../spans";

export interface Secret extends Span {
  /** As in "GitHub token". */
  kind: string;
}
