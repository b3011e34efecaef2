import { aFunction, anObject, checkOptions, either } from "../text/options.ts";
import { aSchema, type Schema } from "./schema.ts";
import { checkExpectation, type TelemetryDeclaration } from "./telemetry.ts";

/** The three kinds of operation in a vocabulary. */
export type OperationKind = "action" | "query" | "assertion";

/** What every marker accepts. `Payload` is what the handler gets. */
export interface MarkerOptions<Payload = void> {
  /** The span that the operation must emit. */
  readonly telemetry?: TelemetryDeclaration<Payload>;
}

/**
 * What the three markers have in common.
 * @internal
 */
export interface Marker<Kind extends OperationKind = OperationKind> {
  /** The kind of operation. */
  readonly kind: Kind;
  /** Checks and parses the payload. */
  readonly schema?: Schema;
  /** Checks and parses a query's result. */
  readonly returns?: Schema;
  /** The span that the operation must emit. */
  readonly telemetry?: TelemetryDeclaration<never>;
  /** Carries the static types. It does not exist at run time. */
  readonly "~types"?: { payload: unknown; parsed: unknown; result: unknown; raw: unknown };
}

/** An operation that changes the system. Scenarios pass a `Payload`; handlers get it `Parsed`. */
export interface ActionMarker<Payload = void, Parsed = Payload> extends Marker<"action"> {
  /** Carries the static types. It does not exist at run time. */
  readonly "~types"?: { payload: Payload; parsed: Parsed; result: void; raw: unknown };
}

/** An operation that reads the system. Handlers return a `Raw` value; scenarios get a `Result`. */
export interface QueryMarker<Payload = void, Result = unknown, Parsed = Payload, Raw = Result>
  extends Marker<"query"> {
  /** Carries the static types. It does not exist at run time. */
  readonly "~types"?: { payload: Payload; parsed: Parsed; result: Result; raw: Raw };
}

/** An operation that throws unless the system is as its payload says. */
export interface AssertionMarker<Payload = void, Parsed = Payload> extends Marker<"assertion"> {
  /** Carries the static types. It does not exist at run time. */
  readonly "~types"?: { payload: Payload; parsed: Parsed; result: void; raw: unknown };
}

/**
 * The static types that a marker carries.
 * @internal
 */
export type TypesOf<M> = M extends Marker ? NonNullable<M["~types"]> : never;

function marker(kind: OperationKind, options: object): Marker {
  const rules = { schema: aSchema, telemetry: either(anObject, aFunction) };
  checkOptions(`${kind}()`, options, kind === "query" ? { ...rules, returns: aSchema } : rules);
  const { telemetry } = options as MarkerOptions;
  if (typeof telemetry === "object") checkExpectation(`${kind}(), under "telemetry"`, telemetry);
  return { kind, ...options };
}

/** Marks an action whose payload is typed by, and checked against, a schema. */
export function action<Payload, Parsed = Payload>(
  options: MarkerOptions<NoInfer<Parsed>> & { readonly schema: Schema<Payload, Parsed> },
): ActionMarker<Payload, Parsed>;
/** Marks an action: an operation that changes the system and returns nothing. */
export function action<Payload = void>(
  options?: MarkerOptions<Payload>,
): ActionMarker<Payload>;
export function action(options: object = {}): Marker {
  return marker("action", options);
}

/** Marks a query whose payload, and optionally its result, has a schema. */
export function query<Payload, Result = unknown, Parsed = Payload, Raw = Result>(
  options: MarkerOptions<NoInfer<Parsed>> & {
    readonly schema: Schema<Payload, Parsed>;
    readonly returns?: Schema<Raw, Result>;
  },
): QueryMarker<Payload, Result, Parsed, Raw>;
/** Marks a query with no payload, whose result has a schema. */
export function query<Result, Raw = Result>(
  options: MarkerOptions & { readonly returns: Schema<Raw, Result> },
): QueryMarker<void, Result, void, Raw>;
/** Marks a query with no payload: an operation that reads the system. */
export function query<Result = unknown>(
  options?: MarkerOptions,
): QueryMarker<void, Result>;
/** Marks a query that takes a payload. */
export function query<Payload, Result>(
  options?: MarkerOptions<Payload> & { readonly returns?: Schema<unknown, Result> },
): QueryMarker<Payload, Result>;
export function query(options: object = {}): Marker {
  return marker("query", options);
}

/** Marks an assertion whose payload is typed by, and checked against, a schema. */
export function assertion<Payload, Parsed = Payload>(
  options: MarkerOptions<NoInfer<Parsed>> & { readonly schema: Schema<Payload, Parsed> },
): AssertionMarker<Payload, Parsed>;
/** Marks an assertion: an operation that throws unless the system is as its payload says. */
export function assertion<Payload = void>(
  options?: MarkerOptions<Payload>,
): AssertionMarker<Payload>;
export function assertion(options: object = {}): Marker {
  return marker("assertion", options);
}
