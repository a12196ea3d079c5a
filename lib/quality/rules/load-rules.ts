import { db, type Tx } from "@/lib/platform/db";
import { defaultRules, type Rules } from "./rules";

export async function loadRules(workspaceId: string, tx: Tx = db()): Promise<Rules> {
  const stored = await tx.qualityRules.findUnique({ where: { workspaceId } });
  return { ...defaultRules, ...(stored?.rules as Partial<Rules> | undefined) };
}
