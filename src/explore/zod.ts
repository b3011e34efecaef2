import type { Schema } from "../domain/schema.ts";

/** What zod 4 tells of a schema, or of one of its checks. */
export interface Definition {
  readonly type: string;
  readonly check?: string;
  readonly checks?: readonly ZodSchema[];
  readonly shape?: Readonly<Record<string, ZodSchema>>;
  readonly element?: ZodSchema;
  readonly items?: readonly ZodSchema[];
  readonly options?: readonly ZodSchema[];
  readonly innerType?: ZodSchema;
  readonly keyType?: ZodSchema;
  readonly valueType?: ZodSchema;
  readonly in?: ZodSchema;
  readonly out?: ZodSchema;
  readonly left?: ZodSchema;
  readonly right?: ZodSchema;
  readonly format?: string;
  readonly pattern?: RegExp;
  readonly value?: number | bigint | Date;
  readonly inclusive?: boolean;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly length?: number;
  readonly size?: number;
  getter?(): ZodSchema;
}

/** A zod 4 schema, read through the properties that zod offers to libraries. */
export interface ZodSchema extends Schema {
  readonly _zod: {
    readonly def: Definition;
    readonly values?: ReadonlySet<unknown>;
    readonly pattern?: RegExp;
  };
}

/** A schema, or a part of one, that no value can be made for. */
export class Ungenerable extends Error {}

/** What a schema's checks ask for. The bounds are on a value, a length or a size. */
export interface Limits {
  min?: number;
  max?: number;
  step?: number;
  whole?: boolean;
  format?: string;
  readonly patterns: RegExp[];
}

/** Gathers a schema's checks. An exclusive bound gives the nearest plain value inside it. */
export function limitsOf({ _zod: { def } }: ZodSchema): Limits {
  const checks = [def, ...(def.checks ?? []).map((check) => check._zod.def)];
  const whole = def.type !== "number" || checks.some(({ format }) => format?.includes("int"));
  const limits: Limits = { whole, patterns: [] };
  for (
    const { check, value, inclusive, minimum, maximum, length, size, format, pattern } of checks
  ) {
    const gap = inclusive ? 0 : whole ? 1 : 0.01;
    const low = check === "greater_than" ? Number(value) + gap : minimum ?? length ?? size;
    const high = check === "less_than" ? Number(value) - gap : maximum ?? length ?? size;
    if (low !== undefined) limits.min = Math.max(low, limits.min ?? low);
    if (high !== undefined) limits.max = Math.min(high, limits.max ?? high);
    if (check === "multiple_of") limits.step = Number(value);
    if (check === "string_format") limits.format ??= format;
    if (pattern) limits.patterns.push(pattern);
  }
  return limits;
}

/** Whether a schema takes a value. One that has to be waited for is given the benefit of the doubt. */
export function accepts(schema: Schema, value: unknown): boolean {
  try {
    const result = schema["~standard"].validate(value);
    if (!(result instanceof Promise)) return !result.issues;
    result.catch(() => {});
    return true;
  } catch {
    return false;
  }
}
