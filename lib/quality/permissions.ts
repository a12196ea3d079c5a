import type { Needed } from "@/lib/access/principal";

/** CI's key reports, and may follow the import that it asked for. */
export const sendsReports: Needed = ["change:report", "repo:manage"];

export const knowsRepositories: Needed = ["quality:read", "repo:manage", "change:report"];
