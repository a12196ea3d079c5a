import { Grid3x3 } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { ControlMatrix } from "@/components/policies/control-matrix";
import { PoliciesFrame } from "@/components/policies/policies-frame";
import { Share } from "@/components/policies/progress";
import { EditRecordLink, RecordText, StatementLinks } from "@/components/policies/record-parts";
import { Callout } from "@/components/ui/callout";
import { Peek } from "@/components/ui/dialog";
import { Facts } from "@/components/ui/facts";
import { Filters } from "@/components/ui/filters";
import { sentenceCase } from "@/components/ui/format";
import { nameOptions } from "@/components/ui/options";
import { EmptyState, Section } from "@/components/ui/page";
import { Pager } from "@/components/ui/pager";
import { loadPolicyPage, recordReading } from "@/lib/console/policy-page";
import type { PageProps } from "@/lib/console/search-params";
import { unique } from "@/lib/platform/collections";
import { pageOf } from "@/lib/platform/paging";
import { coverageOf } from "@/lib/policy/present";
import { searchRecords } from "@/lib/policy/search-records";

export default async function ControlsPage(props: PageProps): Promise<ReactNode> {
  const { caller, principal, workspace, query, library } = await loadPolicyPage(props, [
    "framework",
    "control",
    "statement",
  ]);
  const open = library.find("control", query.get("control") ?? "");
  if (open) await recordReading(caller, [open]);
  const frameworks = library.all("framework");
  const framework =
    library.find("framework", query.get("framework") ?? open?.values.framework ?? "") ?? frameworks[0];
  if (!framework)
    return (
      <PoliciesFrame principal={principal} tab="Controls" creates="framework">
        <EmptyState icon={Grid3x3} title="No framework yet">
          Import an OSCAL catalog, or write a regulation's controls. This page then shows which of them no
          statement meets.
        </EmptyState>
      </PoliciesFrame>
    );

  const statementsOf = coverageOf(library);
  const isOwn = ({ key }: { key: string }): boolean => key.startsWith(`${framework.key}:`);
  const all = library.inForce("control").filter(isOwn);
  const [family, coverage] = [query.get("family"), query.oneOf("coverage", ["gaps", "mapped"])];
  const matches = (await searchRecords(library, "control", query.get("q")?.slice(0, 2000))).filter(
    (control) =>
      all.includes(control) &&
      (family ?? control.values.family) === control.values.family &&
      (!coverage || (coverage === "gaps") === (statementsOf(control).length === 0)),
  );
  const page = pageOf(matches, query.page);
  const mapped = all.filter((control) => statementsOf(control).length > 0).length;
  const others = frameworks.slice(1).map(({ key, values }) => ({ value: key, label: values.title }));
  const families = unique(all.map(({ values }) => values.family)).filter(Boolean);

  return (
    <PoliciesFrame principal={principal} tab="Controls" creates="control" alsoCreates="framework">
      <Facts
        layout="strip"
        items={{
          [sentenceCase(framework.values.type)]: framework.values.title,
          Version: framework.values.version || null,
          "Controls with a statement": <Share done={mapped} of={all.length} />,
          Gaps: (
            <Link
              className="link"
              scroll={false}
              href={query.with({ coverage: "gaps", family: null, q: null, page: null })}
            >
              {all.length - mapped}
            </Link>
          ),
        }}
      />
      <Filters
        search="Search controls"
        selects={[
          ...(others.length > 0
            ? [
                {
                  name: "framework",
                  label: "Framework",
                  unset: frameworks[0]?.values.title,
                  options: others,
                  replaces: ["family", "control"],
                },
              ]
            : []),
          { name: "family", label: "Family", options: nameOptions(families) },
          {
            name: "coverage",
            label: "Coverage",
            options: [
              { value: "gaps", label: "Only gaps" },
              { value: "mapped", label: "Only mapped" },
            ],
          },
        ]}
      />
      <ControlMatrix
        controls={page.rows}
        {...{ statementsOf, query }}
        empty={
          <EmptyState icon={Grid3x3} title={all.length > 0 ? "No control matches" : "It has no control yet"}>
            A statement names the controls that it meets.
          </EmptyState>
        }
      />
      <Pager of={page} query={query} />
      {open && (
        <Peek
          title={`${open.values.code}: ${open.values.title}`}
          description={open.values.family}
          closeHref={query.with({ control: null })}
        >
          <RecordText workspace={workspace} record={open}>
            {open.values.requirement}
          </RecordText>
          {statementsOf(open).length > 0 ? (
            <Facts
              layout="rows"
              items={{ "Met by": <StatementLinks workspace={workspace} statements={statementsOf(open)} /> }}
            />
          ) : (
            <Callout tone="warning">No statement that you may read maps to it.</Callout>
          )}
          {open.values.guidance && (
            <Section title="Guidance">
              <RecordText workspace={workspace} record={open}>
                {open.values.guidance}
              </RecordText>
            </Section>
          )}
          <div>
            <EditRecordLink principal={principal} record={open} />
          </div>
        </Peek>
      )}
    </PoliciesFrame>
  );
}
