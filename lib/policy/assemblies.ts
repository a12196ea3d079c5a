// An assembly is open only to those who may read all of its statements. To others it does not exist.
import { type Library, type LiveRecord, recordNotFound } from "./library";

export interface WholeAssembly {
  record: LiveRecord<"assembly">;
  /** In order. */
  statements: LiveRecord<"statement">[];
}

const isWhole = (library: Library, { values }: LiveRecord<"assembly">): boolean =>
  values.statements.every((code) => library.find("statement", code));

export function wholeAssemblies(library: Library): LiveRecord<"assembly">[] {
  return library.all("assembly").filter((record) => isWhole(library, record));
}

export async function getWholeAssembly(library: Library, code: string): Promise<WholeAssembly> {
  const record = await library.get("assembly", code);
  if (!isWhole(library, record)) throw recordNotFound("assembly", code, true);
  return { record, statements: library.findEach("statement", record.values.statements) };
}
