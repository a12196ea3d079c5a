import { posix } from "node:path";
import { decode } from "../../formats/decode";
import type { OwnerSuggestion } from "../../types";
import { teamsOfCatalogInfo } from "./catalog-info";
import { teamsOfCodeowners } from "./codeowners";

export interface OwnedFiles {
  subfolder: string | null;
  /** The content of each path, which is relative to the location, or null where there is no such file. */
  read(paths: string[]): Promise<(Uint8Array | null)[]>;
  /** The source's files, relative to the subfolder. */
  listPaths(): string[] | Promise<string[]>;
}

interface OwnerFile {
  /** In order of precedence: only the first that exists is read. */
  places: string[];
  maxBytes: number;
  teamsOf(text: string): string[] | Promise<string[]>;
}

export const codeownersPlaces = [".github/CODEOWNERS", "CODEOWNERS", "docs/CODEOWNERS", ".gitlab/CODEOWNERS"];
const catalogPlaces = ["catalog-info.yaml", "catalog-info.yml"];
/** GitHub's own limit. */
export const maxCodeownersBytes = 3 * 1024 * 1024;
const maxCatalogBytes = 256 * 1024;

/** Best first: what the subfolder says of itself, then what the location's root says. */
export async function suggestOwners(source: OwnedFiles): Promise<OwnerSuggestion[]> {
  const { subfolder } = source;
  const files =
    subfolder === null
      ? [catalogIn(""), codeownersIn("", source)]
      : [catalogIn(subfolder), codeownersIn(subfolder, source), codeownersIn("", source), catalogIn("")];
  const suggestions = new Map<string, OwnerSuggestion>();
  for (const suggestion of (await Promise.all(files.map((file) => suggestionsOf(file, source)))).flat()) {
    if (!suggestions.has(suggestion.team)) suggestions.set(suggestion.team, suggestion);
  }
  return [...suggestions.values()];
}

function catalogIn(folder: string): OwnerFile {
  const places = catalogPlaces.map((place) => posix.join(folder, place));
  return { places, maxBytes: maxCatalogBytes, teamsOf: teamsOfCatalogInfo };
}

function codeownersIn(folder: string, { subfolder, listPaths }: OwnedFiles): OwnerFile {
  const prefix = folder === "" && subfolder !== null ? `${subfolder.normalize("NFC")}/` : "";
  return {
    // The patterns of docs/CODEOWNERS start at the root, even when docs is the subfolder.
    places: codeownersPlaces
      .map((place) => posix.join(folder, place))
      .filter((place) => folder === "" || !codeownersPlaces.includes(place)),
    maxBytes: maxCodeownersBytes,
    async teamsOf(text): Promise<string[]> {
      const paths = (await listPaths()).map((path) => prefix + path);
      return teamsOfCodeowners(text, paths);
    },
  };
}

async function suggestionsOf(file: OwnerFile, source: OwnedFiles): Promise<OwnerSuggestion[]> {
  const contents = await source.read(file.places);
  const index = contents.findIndex((content) => content !== null);
  const [from, content] = [file.places[index], contents[index]];
  if (!from || !content || content.length > file.maxBytes) return [];
  try {
    const { text } = await decode(Buffer.from(content), {}, false);
    return (await file.teamsOf(text)).map((team) => ({ team, from }));
  } catch {
    // A file that makes no sense suggests nobody, and must not stop a sync.
    return [];
  }
}
