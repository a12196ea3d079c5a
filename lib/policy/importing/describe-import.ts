import { plural } from "@/lib/platform/text";
import type { ImportReport } from "./import-records";

export function describeImport({ counts, records }: Pick<ImportReport, "counts" | "records">): string {
  const held = Object.entries(counts).flatMap(([name, count]) =>
    count > 0 ? plural(count, name.replace("_", " ").replace(/s$/, "")) : [],
  );
  const count = (wanted: string): number => records.filter(({ action }) => action === wanted).length;
  return `It holds ${held.join(", ")}. Records: ${count("add")} new, ${count("change")} changed, ${count("keep")} as they are.`;
}
