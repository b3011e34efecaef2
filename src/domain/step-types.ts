import type { ReasonsOf, TypesOf } from "./marker.ts";

/** The promise of an action or a query. */
export interface StepPromise<Result, Reason extends string = never> extends Promise<Result> {
  /**
   * Passes only where the system refused the step: for this declared reason, with a message that
   * matches this pattern or, with neither, at all. A crash is no refusal.
   */
  refused(expected?: Reason | RegExp): Promise<void>;
}

/**
 * What a step is called with. One with no payload takes no argument.
 * @internal
 */
export type ArgumentsOf<Payload> = unknown extends Payload ? [payload?: Payload]
  : [Payload] extends [void] ? []
  : undefined extends Payload ? [payload?: Payload]
  : [payload: Payload];

/**
 * A function for each marker of one section. A plain async function will do for one that declares
 * no refusal, so that these can be written by hand.
 * @internal
 */
export type StepFunctions<Section> = {
  readonly [Name in keyof Section]: (
    ...args: ArgumentsOf<TypesOf<Section[Name]>["payload"]>
  ) => [ReasonsOf<Section[Name]>] extends [never] ? Promise<TypesOf<Section[Name]>["result"]>
    : StepPromise<TypesOf<Section[Name]>["result"], ReasonsOf<Section[Name]>>;
};

/**
 * The same as Aver makes them, where any step can be expected to be refused.
 * @internal
 */
export type RefusableFunctions<Section> = {
  readonly [Name in keyof Section]: (
    ...args: ArgumentsOf<TypesOf<Section[Name]>["payload"]>
  ) => StepPromise<TypesOf<Section[Name]>["result"], ReasonsOf<Section[Name]>>;
};

/**
 * The third argument of a handler, which only a domain with actors has.
 * @internal
 */
export type Acting<Actor> = [Actor] extends [never] ? []
  : [acting: { readonly actor: Actor | undefined }];
