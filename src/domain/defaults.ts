import type { TypesOf } from "./marker.ts";
import type { Awaitable } from "./protocol.ts";
import type { Acting, RefusableFunctions, StepFunctions } from "./step-types.ts";

/**
 * The steps in which a default is written.
 * @internal
 */
export interface InnerSteps<Actions, Queries, Assertions> {
  /** The domain's actions. */
  readonly act: RefusableFunctions<Actions>;
  /** Its queries. */
  readonly query: RefusableFunctions<Queries>;
  /** Its assertions. */
  readonly assert: StepFunctions<Assertions>;
}

/**
 * Defaults for the operations of one section that have these names.
 * @internal
 */
export type DefaultHandlers<Section, Names extends keyof Section, Steps, Actor> = {
  readonly [Name in Names]: (
    steps: Steps,
    payload: TypesOf<Section[Name]>["parsed"],
    ...acting: Acting<Actor>
  ) => Awaitable<TypesOf<Section[Name]>["raw"]>;
};

/**
 * A marker whose operation has a default. The sign exists only as a type.
 * @internal
 */
export interface Defaulted {
  /** Says that an adapter may leave the handler out. */
  readonly "~default": true;
}

/**
 * A section in which the operations of these names have defaults.
 * @internal
 */
export type WithDefaults<Section, Names> = [Names] extends [never] ? Section
  : {
    readonly [Name in keyof Section]: Name extends Names ? Section[Name] & Defaulted
      : Section[Name];
  };
