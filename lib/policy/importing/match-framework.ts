import { AppError } from "@/lib/platform/errors";
import type { Library } from "../library";
import type { Imported } from "./imported";

/** For a catalog whose code was made from its title: it neither doubles a framework nor overwrites another. */
export function matchFramework(imported: Imported, library: Library): Imported {
  const own = imported.records.find(({ type }) => type === "framework")?.values;
  if (!own) return imported;
  const title = String(own.title).replace(/\s+/g, " ").trim();
  const known = library.all("framework").find(({ values }) => values.title === title)?.values.code;
  const namesake = library.find("framework", String(own.code))?.values;
  if (!known && namesake)
    throw new AppError(
      "invalid_input",
      `The framework ${namesake.code} has another title, "${namesake.title}". Name it as the framework to update it, or name a new code.`,
    );
  if (!known) return imported;
  const records = imported.records.map((record) => ({
    ...record,
    values: { ...record.values, [record.type === "framework" ? "code" : "framework"]: known },
  }));
  return { ...imported, records };
}
