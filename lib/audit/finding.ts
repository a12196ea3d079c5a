import type { Principal } from "@/lib/access/principal";

/** Something that needs a person's attention. */
export interface Finding {
  id: string;
  severity: "error" | "warning" | "info";
  title: string;
  detail: string;
  /** A console path to where it can be mended. */
  href: string;
  /** The team or role that should act, and what to do. Those of the watch list have both. */
  owner?: string;
  action?: string;
}

/** The id of the finding that points to those which the Overview has no room for. */
export const REST_OF_WATCH_LIST = "watch";

export type Finder = (principal: Principal) => Promise<Finding[]>;
