import { z } from "zod";
import { findLabel } from "@/lib/access/labels";
import { type CommandContext, defineCommand, type HoldReview } from "@/lib/commands/define-command";
import { slugSchema } from "@/lib/platform/input";
import { queueEmbedding } from "./vector-space";

const input = z.strictObject({
  label: slugSchema,
  allowed_out: z.boolean().describe("Its documents may be sent to an embeddings endpoint."),
});

async function plan(
  { tx, workspace }: CommandContext,
  { label, allowed_out }: z.output<typeof input>,
): Promise<Omit<HoldReview, "summary"> & { target: { id: string }; before: { allowed_out: boolean } }> {
  const { id, name, allowedOut } = await findLabel(tx, workspace.id, label);
  return { target: { type: "label", id, name }, before: { allowed_out: allowedOut }, after: { allowed_out } };
}

export const allowLabelOut = defineCommand({
  name: "label.allow_out",
  permission: "label:manage",
  input,
  async hold(context, wanted) {
    const change = await plan(context, wanted);
    const summary = `Let ${wanted.label} documents be sent to an embeddings endpoint`;
    return wanted.allowed_out && !change.before.allowed_out ? { ...change, summary } : null;
  },
  async run(context, wanted) {
    const change = await plan(context, wanted);
    await context.tx.label.update({
      where: { id: change.target.id },
      data: { allowedOut: wanted.allowed_out },
    });
    await queueEmbedding(context.tx, context.workspace.id);
    return { result: wanted, audit: change };
  },
});
