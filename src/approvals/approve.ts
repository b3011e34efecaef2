import { captureBriefly } from "../scenario/call-site.ts";
import { aBoolean, aFunction, aName, checkOptions } from "../text/options.ts";
import { findOwner, nextOrdinal, type OwnerOptions } from "./owner.ts";
import { someScrubbers } from "./scrub.ts";
import { anExtension, serializerFor, type SerializerName } from "./serializers.ts";
import { settle } from "./settle.ts";
import { textCandidate, type TextOptions } from "./text.ts";
import { verify } from "./verify.ts";
import { visual, type VisualOptions } from "./visual.ts";

/** The options of {@linkcode approve}. */
export interface ApproveOptions extends OwnerOptions, TextOptions {
  /** The name of the baseline's file. The default is `approval`, numbered from the second on. */
  readonly name?: string;
  /** The ending of that file. The default is the serializer's. */
  readonly fileExtension?: string;
  /** The default is `text` for a string, and `json` for all else. */
  readonly serializer?: SerializerName;
  /** Keeps one baseline for each adapter. Without it they share one, and so must agree. */
  readonly perAdapter?: boolean;
}

/** The type of {@linkcode approve}. */
export interface Approve {
  /** Compares a value with its baseline. */
  (value: unknown, options?: ApproveOptions): Promise<void>;
  /** Compares a screenshot with its baseline. The protocol must be able to take one. */
  visual(nameOrOptions: string | VisualOptions): Promise<void>;
}

const RULES = {
  name: aName,
  fileExtension: anExtension,
  filePath: aName,
  testName: aName,
  serializer: aName,
  comparator: aFunction,
  scrub: someScrubbers,
  exact: aBoolean,
  perAdapter: aBoolean,
};

function approveValue(value: unknown, options: ApproveOptions = {}): Promise<void> {
  const site = captureBriefly(approveValue);
  try {
    checkOptions("approve()", options, RULES);
    const owner = findOwner(options);
    return settle("approve()", owner, site, () => {
      const serializer = serializerFor(options.serializer, value);
      const { name = "approval", perAdapter, fileExtension = serializer.fileExtension } = options;
      const ordinal = options.name === undefined ? nextOrdinal(owner) : 1;
      const scalar = !options.serializer && !options.fileExtension &&
        (value === null || typeof value === "number" || typeof value === "boolean");
      const address = {
        ...owner,
        scalar,
        name,
        ordinal,
        perAdapter,
        extension: fileExtension.replace(/^\./, "").toLowerCase(),
      };
      const candidate = textCandidate(value, serializer, options);
      const asText = () => textCandidate(String(value), serializerFor("text", value), options);
      return verify(owner, address, candidate, scalar ? asText() : candidate);
    });
  } catch (error) {
    return Promise.reject(error);
  }
}

/**
 * Compares a value with the baseline that is stored beside the spec file. It fails where that is
 * missing or differs, and changes it only where `AVER_APPROVE` is set.
 */
export const approve: Approve = Object.assign(approveValue, { visual });
