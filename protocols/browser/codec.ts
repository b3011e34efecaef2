import { parse, stringify } from "devalue";

type ErrorParts = [name: string, message: string, fields: object];

/** Writes a value for the other side of the browser's boundary. `what` names it in a refusal. */
export function pack(value: unknown, what: string): string {
  try {
    return stringify(value, {
      Error: (one) =>
        one instanceof Error &&
        [one.name, one.message, { ...one, ..."cause" in one && { cause: one.cause } }],
    });
  } catch (error) {
    const { path, value: part, message } = error as {
      path?: string;
      value?: unknown;
      message: string;
    };
    const kind = typeof part === "object"
      ? `an instance of ${part?.constructor?.name}`
      : `a ${typeof part}`;
    const reason = path === undefined || kind === "an instance of Object"
      ? message
      : `it is ${kind}`;
    throw new TypeError(
      `${what}${path ?? ""} cannot cross the browser's boundary: ${reason}. Use plain data.`,
    );
  }
}

/** Reads what {@linkcode pack} wrote. */
export function unpack(text: string): unknown {
  return parse(text, {
    Error: ([name, message, fields]: ErrorParts) =>
      Object.assign(new Error(message), fields, name !== "Error" && { name }),
  });
}
