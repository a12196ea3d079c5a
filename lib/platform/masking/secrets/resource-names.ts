import { type Span, spanOf } from "../spans";

/** ARNs and their like, whose parts are joined by colons: in `secret:db-a1b2c3` nothing is assigned. */
const joinedByColons =
  /\b(?:arn|crn|urn|resolve(?=:s(?:ecretsmanager|sm))):(?:[\w:/.*+@${}-]|<[\w -]{1,40}>){1,2048}/g;
const resourceName =
  /^(?:[acu]rn:[\w${}:*-]+:|projects\/[\w-]+\/(?:secrets|locations)\/|\/subscriptions\/[\w-]+\/|ocid1\.)/;

/** Whether a value says where a cloud keeps something. */
export function isResourceName(value: string): boolean {
  return resourceName.test(value);
}

/** Tells whether a span lies inside a resource's name. Spans must be asked for in ascending order. */
export function resourceNameFinder(text: string): (span: Span) => boolean {
  const names = [...text.matchAll(joinedByColons)].map(spanOf);
  let next = 0;
  return ({ start, end }) => {
    while ((names[next]?.end ?? Infinity) <= start) next++;
    const name = names[next];
    return name !== undefined && name.start <= start && end < name.end;
  };
}
