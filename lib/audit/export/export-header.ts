import type { Base, ChainEnd } from "../chain/chain-ends";

export const EXPORT_FORMAT = 1;

/** The first line of an export in JSON Lines. It is signed. */
export interface ExportHeader {
  type: "export";
  format: number;
  workspace: string;
  workspace_slug: string;
  exported_at: string;
  details: "shown" | "hidden";
  /** Set for a selection of events, which is no chain. */
  filter: object | null;
  base: Base | null;
  /** The chain's last link, then the checkpoints that the server's home holds. */
  reached: ChainEnd[];
}
