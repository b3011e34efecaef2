import { cluesOf } from "./clues.ts";

/** How V8 and JavaScriptCore word the errors that they raise themselves, by the error's name. */
const ENGINE: Readonly<Record<string, readonly RegExp[]>> = {
  ReferenceError: [/^/],
  TypeError: [
    /^Cannot (read|set) propert(y|ies) .*of (undefined|null|#<)/,
    /^Cannot (destructure|read private member|assign to read only property|use 'in' operator)/,
    /^Cannot (add property \S+ object is not|convert (undefined or null|a Symbol|a BigInt|object to)|mix BigInt)/,
    /^(\S+|.*\(intermediate value\)\S*|\S+\(.*\)\S*) is not a (function|constructor)($| or its return value|\. \(In '| \((evaluating|near) ')/,
    /^(\S+|\w+ \S+) is not (async )?iterable($| \(cannot read)/,
    /^\w+\.prototype\.\w+ .*(must be a function|requires that|called on)/,
    /^Class constructor \S+ cannot be invoked|^Cannot call a class constructor/,
    /^(Assignment to constant variable|Attempted to assign to readonly property|Reduce of empty array with no)/i,
    /^(Converting circular structure|Do not know how to serialize a BigInt|JSON\.stringify cannot serialize)/,
    /^(Spread syntax requires|Right side of assignment cannot|Invalid mix of BigInt|Object\.\w+ requires that)/,
    / \((evaluating|near) '[^]*'\)$/,
  ],
  RangeError: [
    /^(Maximum call stack size|Invalid (array length|string length|time value|Date)\.?$|Array length must be)/,
  ],
  SyntaxError: [
    /^JSON Parse error|is not valid JSON$|JSON at position \d|^Unexpected end of JSON input/,
  ],
};

const LOST_CODES =
  /^(ECONN(REFUSED|RESET|ABORTED)|EPIPE|ENOTFOUND|UND_ERR_SOCKET|Connection(Refused|Reset|Closed)|BrokenPipe)$/;
const LOST_WORDS =
  /^fetch failed$|^error (sending request|reading a body)|\bnet::ERR_|socket hang up|browser has been closed|(Page|Target) crashed/;

const MAX_CAUSES = 5;

/** Why an error cannot be a refusal, whatever the domain says, if that shows in it or its causes. */
export function evidentCrash(thrown: unknown, depth = 0): string | undefined {
  if (typeof thrown !== "object" || thrown === null || depth > MAX_CAUSES) return undefined;
  const { name = "", message = "", code = "", cause, matcherResult } = Object(thrown);
  const { crash } = cluesOf(thrown);
  if (crash) return crash;
  // Playwright passes on an error of the page under its own name, with the page's in the message.
  const [, kind, words] = /^[\w.]*evaluate\w*: (\w+Error): (.*)/.exec(message) ??
    [0, name, message];
  if (Object.hasOwn(ENGINE, kind) && ENGINE[kind]!.some((form) => form.test(words))) {
    return `the JavaScript engine raised a ${kind}`;
  }
  if (
    name === "TimeoutError" || code === "ETIMEDOUT" ||
    (matcherResult && /Timeout:? |Timed out /.test(message))
  ) {
    return "it timed out";
  }
  if (LOST_CODES.test(code) || LOST_CODES.test(name) || LOST_WORDS.test(message)) {
    return "a connection was lost";
  }
  if (/strict mode violation: /.test(message)) return "a locator found several elements";
  return evidentCrash(cause, depth + 1);
}
