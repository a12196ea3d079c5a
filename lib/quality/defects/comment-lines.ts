/** A star starts a block comment's line only before a space, a slash or the end: `*p = 0` is code. */
const slashes = /^(\/\/|\/\*(?!.*\*\/\s*\S)|\*+(\s|\/|$)|\{\/\*.*\*\/\}$)/;
const hash = /^#(?!!)/;
const dashes = /^--/;
const markup = /^<!--(?!.*-->\s*\S)|^-->$/;

const syntaxes: [extensions: string, patterns: RegExp[]][] = [
  [
    "c h cc cpp cxx hpp hh m mm cs java kt kts scala groovy gradle go rs swift dart zig proto prisma sol " +
      "js jsx mjs cjs ts tsx mts cts json jsonc json5 css scss less",
    [slashes],
  ],
  ["py pyi rb sh bash zsh pl pm r yml yaml toml ex exs nix ps1 cmake mk bzl graphql gql jl", [hash]],
  ["php tf hcl", [slashes, /^#(?!\[)/]],
  ["sql", [dashes, slashes]],
  ["lua hs elm", [dashes]],
  ["html htm xml svg vue svelte astro", [markup, slashes]],
  ["clj cljs el lisp scm asm", [/^;/]],
  ["ini cfg conf properties", [/^[;#]/]],
  ["erl tex", [/^%/]],
];

const patternsByExtension = new Map(
  syntaxes.flatMap(([extensions, patterns]) =>
    extensions.split(" ").map((name) => [name, patterns] as const),
  ),
);

/** Judged by the line alone, so the inside of a docstring or of a block without stars counts as code. */
export function isBlankOrComment(path: string, line: string): boolean {
  const text = line.trim();
  const extension = /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
  const patterns = patternsByExtension.get(extension) ?? [slashes, hash];
  return text === "" || patterns.some((pattern) => pattern.test(text.slice(0, 2000)));
}
