import Link from "next/link";
import type { ReactNode } from "react";
import { documentPath } from "@/lib/platform/links";
import { versionLabel } from "@/lib/sources/versions";
import type { CitedText } from "@/lib/tools/cited-text";
import type { Ranking } from "@/lib/tools/search-docs";
import { DocumentStatusBadge } from "../documents/document-status";
import { Markdown } from "../documents/markdown";
import { formatDay } from "../ui/format";
import { RankReasons } from "./rank-reasons";

export function SearchResults({
  workspace,
  results,
  hybrid,
}: {
  workspace: string;
  results: (CitedText & { ranking?: Ranking })[];
  hybrid: boolean;
}): ReactNode {
  return (
    <ol aria-label="Results" className="flex flex-col gap-3">
      {results.map((result) => (
        <li key={result.url} className="card">
          <div className="border-b px-4 py-2.5">
            <div className="flex flex-wrap items-center gap-2">
              <Link
                data-row
                prefetch={false}
                href={documentPath(workspace, result.source, result.version, result.path)}
                className="text-subhead font-semibold wrap-anywhere hover:underline"
              >
                {result.title}
              </Link>
              <DocumentStatusBadge status={result.status} />
            </div>
            <p className="text-small text-muted wrap-anywhere">
              {[
                versionLabel(result),
                `${result.path}, lines ${result.lines}`,
                `release ${result.release}`,
                `owned by ${result.owner}`,
                result.reviewed ? `reviewed ${formatDay(result.reviewed)}` : "never reviewed",
              ].join(" · ")}
            </p>
            {result.also_in && (
              <p className="text-small text-muted wrap-anywhere">
                The same text is in {result.also_in.map(({ source, path }) => `${source}:${path}`).join(", ")}
                .
              </p>
            )}
            {result.warning && <p className="text-small text-warning wrap-anywhere">{result.warning}</p>}
          </div>
          <div className="px-4 py-3">
            <Markdown workspace={workspace} origin={result} compact>
              {result.text}
            </Markdown>
          </div>
          {result.ranking && <RankReasons ranking={result.ranking} hybrid={hybrid} />}
        </li>
      ))}
    </ol>
  );
}
