import { aFunction, anObject, checkOptions, either, oneOrMoreNames } from "../text/options.ts";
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
  /** Checks and parses the result. */
  readonly returns?: Schema;
  /** The reasons for which the system may refuse it. */
  readonly refusals?: readonly string[];
  /** The span that the operation must emit. */
  readonly telemetry?: TelemetryDeclaration<never>;
  /** Carries the static types. It does not exist at run time. */
  readonly "~types"?: { payload: unknown; parsed: unknown; result: unknown; raw: unknown };
}

/** An operation that changes the system. Scenarios pass a `Payload`; handlers get it `Parsed`. */
export interface ActionMarker<
  Payload = void,
  Parsed = Payload,
  Result = void,
  Raw = unknown,
  Reason extends string = never,
> extends Marker<"action"> {
  /** The reasons for which the system may refuse it. */
  readonly refusals?: readonly Reason[];
  /** Carries the static types. It does not exist at run time. */
  readonly "~types"?: { payload: Payload; parsed: Parsed; result: Result; raw: Raw };
}

/** An operation that reads the system. Handlers return a `Raw` value; scenarios get a `Result`. */
export interface QueryMarker<
  Payload = void,
  Result = unknown,
  Parsed = Payload,
  Raw = Result,
  Reason extends string = never,
> extends Marker<"query"> {
  /** The reasons for which the system may refuse it. */
  readonly refusals?: readonly Reason[];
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

/**
 * The reasons that a marker declares.
 * @internal
 */
export type ReasonsOf<M> = M extends Marker<"action" | "query"> ? NonNullable<M["refusals"]>[number]
  : never;

/**
 * The option that names an operation's refusals.
 * @internal
 */
export interface Refusals<Reason extends string> {
  /** The reasons for which the system may refuse it. Any other error is then a crash. */
  readonly refusals?: readonly Reason[];
}

const CHECKING = { schema: aSchema, telemetry: either(anObject, aFunction) };
const ASKING = { ...CHECKING, returns: aSchema, refusals: oneOrMoreNames };

function marker(kind: OperationKind, options: MarkerOptions<never>): Marker {
  checkOptions(`${kind}()`, options, kind === "assertion" ? CHECKING : ASKING);
  const { telemetry } = options;
  if (typeof telemetry === "object") checkExpectation(`${kind}(), under "telemetry"`, telemetry);
  return { kind, ...options };
}

/** Marks an action whose payload is typed by, and checked against, a schema. */
export function action<
  Payload,
  Parsed = Payload,
  Result = void,
  Raw = unknown,
  const Reason extends string = never,
>(
  options: MarkerOptions<NoInfer<Parsed>> & Refusals<Reason> & {
    readonly schema: Schema<Payload, Parsed>;
    readonly returns?: Schema<Raw, Result>;
  },
): ActionMarker<Payload, Parsed, Result, Raw, Reason>;
/** Marks an action that gives a result. With type arguments, the second is the result's. */
export function action<Payload = void, Result = unknown, Raw = unknown>(
  options: MarkerOptions<Payload> & {
    readonly returns: Schema<Raw, Result>;
    readonly refusals?: undefined;
  },
): ActionMarker<Payload, Payload, Result, Raw>;
/** Marks an action that gives a result, and that the system may refuse. */
export function action<
  Payload = void,
  Result = unknown,
  Raw = unknown,
  const Reason extends string = string,
>(
  options: MarkerOptions<Payload> & Required<Refusals<Reason>> & {
    readonly returns: Schema<Raw, Result>;
  },
): ActionMarker<Payload, Payload, Result, Raw, Reason>;
/** Marks an action that the system may refuse. */
export function action<Payload = void, const Reason extends string = string>(
  options: MarkerOptions<Payload> & Required<Refusals<Reason>>,
): ActionMarker<Payload, Payload, void, unknown, Reason>;
/** Marks an action: an operation that changes the system. */
export function action<Payload = void>(
  options?: MarkerOptions<Payload>,
): ActionMarker<Payload>;
export function action(options: object = {}): Marker {
  return marker("action", options);
}

/** Marks a query whose payload, and optionally its result, has a schema. */
export function query<
  Payload,
  Result = unknown,
  Parsed = Payload,
  Raw = Result,
  const Reason extends string = never,
>(
  options: MarkerOptions<NoInfer<Parsed>> & Refusals<Reason> & {
    readonly schema: Schema<Payload, Parsed>;
    readonly returns?: Schema<Raw, Result>;
  },
): QueryMarker<Payload, Result, Parsed, Raw, Reason>;
/** Marks a query with no payload, whose result has a schema. */
export function query<Result, Raw = Result, const Reason extends string = never>(
  options: MarkerOptions & Refusals<Reason> & { readonly returns: Schema<Raw, Result> },
): QueryMarker<void, Result, void, Raw, Reason>;
/** Marks a query with no payload: an operation that reads the system. */
export function query<Result = unknown>(
  options?: MarkerOptions,
): QueryMarker<void, Result>;
/** Marks a query with no payload, which the system may refuse. */
export function query<Result = unknown>(
  options: MarkerOptions & Required<Refusals<string>>,
): QueryMarker<void, Result, void, Result, string>;
/** Marks a query that takes a payload, and that the system may refuse. */
export function query<Payload, Result>(
  options: MarkerOptions<Payload> & Required<Refusals<string>> & {
    readonly returns?: Schema<unknown, Result>;
  },
): QueryMarker<Payload, Result, Payload, Result, string>;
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
