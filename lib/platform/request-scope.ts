// What the code deep inside a request tells its log line and its trace, without being handed either.
import { AsyncLocalStorage } from "node:async_hooks";
import { singleton } from "./singleton";

export interface RequestNotes {
  /** A pattern with no value in it, where one is known that says more than the path's start. */
  route?: string;
  kind?: string;
  action?: string;
  actor?: string;
  workspace?: string;
  decision?: string;
  resultHash?: string;
}

export interface Scope {
  notes: RequestNotes;
  /** Of the span that is running. Null while tracing is off. */
  traceparent: string | null;
}

const scopes = singleton("request-scopes", () => new AsyncLocalStorage<Scope>());

export const currentScope = (): Scope | undefined => scopes().getStore();

export function inScope<Result>(scope: Scope, work: () => Result): Result {
  return scopes().run(scope, work);
}

/** A request that makes several events is known by its last. */
export function noteRequest(notes: RequestNotes): void {
  Object.assign(currentScope()?.notes ?? {}, notes);
}
