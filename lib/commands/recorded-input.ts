/**
 * The input fields whose values go into the trail. Any other is named without its value: it may be a password,
 * a token, a URL that holds one, or a restricted text. So a new field is left out until it is listed here.
 */
const recorded = new Set(
  (
    "id ids source sources version versions release name slug owner team teams group groups role label sensitivity " +
    "readers class publish scopes addresses expires rate_limit plan parent kind decision lines every format days " +
    "hosted ref review_every_days sync_every_hours on_lapse blocking_checks sunset mark hash everyone rank " +
    "repository sha commit tools since full suite gate every_hours allowed_out statement assembly service ends due"
  ).split(" "),
);

const LEFT_OUT = "[not recorded]";
const MAX_FIELDS = 40;

const isPlain = (value: unknown): boolean =>
  value === null || (typeof value !== "object" && String(value).length <= 200);

export function recordedInput(input: unknown): object | undefined {
  if (input === null || typeof input !== "object") return undefined;
  const given = Object.entries(input).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given
      .slice(0, MAX_FIELDS)
      .map(([name, value]: [string, unknown]) => [
        name.slice(0, 200),
        recorded.has(name) && [value].flat().every(isPlain) ? value : LEFT_OUT,
      ]),
  );
}
