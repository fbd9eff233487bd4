// Typed queries to the view that the worker is showing.
//
// A query that arrives after the view has changed is refused. That is routine, so never show it as an error:
// `useAnswer` turns any refusal into null.

import type { Session } from "../session/session";

/** Sends a query of the generated union `Q`. `A` maps each kind of query to the type of its answer. */
export type Querier<Q extends { kind: string }, A extends Record<Q["kind"], unknown>> = <T extends Q>(
  session: Session,
  query: T,
) => Promise<A[T["kind"]]>;

/** Each view gives this function the `Querier` type of its own queries. */
export function sendQuery(session: Session, query: object): Promise<never> {
  return session.worker.ask("query", query) as Promise<never>;
}

/** Has the worker repeat a query that gives a `PartialResult` for some milliseconds, and gives the last answer. */
export function sendQueryBurst(session: Session, query: { restart: boolean }): Promise<never> {
  return session.worker.ask("queryBurst", query) as Promise<never>;
}
