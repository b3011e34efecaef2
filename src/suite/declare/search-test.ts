import type { CallSite } from "../../scenario/call-site.ts";
import type { Binding } from "../../scenario/member.ts";
import type { SpecFile } from "../file/spec-file.ts";
import type { ExploreOptions, RaceBody } from "./explore-options.ts";

/** The test of a search, as a suite has registered it. */
export interface SearchTest {
  readonly file: SpecFile;
  readonly id?: number;
  readonly name: string;
  readonly label: string;
  readonly site: CallSite;
  readonly options: ExploreOptions;
  /** Where it is a test of `races`, with the one case that it has if that is written out. */
  readonly races?: { readonly body?: RaceBody<never> };
  readonly bindings: readonly Binding[];
  /** Its adapters where no filter leaves any out. */
  readonly adapters: readonly string[];
}
