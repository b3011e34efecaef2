/** One way of writing a moment, as a number of its smallest usual unit. */
export interface Calendar {
  read(value: unknown): number;
  write(units: number): unknown;
  /** The distances, in those units, by which people move such a moment. */
  readonly spans: readonly number[];
}

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const HOURS = [1, 15, 30, 60, 60, 60, 60, 120, 120, 180, 240, 480];
const HOURS_AND_DAYS = [...HOURS, 720, 1440, 1440, 2880, 7 * 1440, 30 * 1440];
const iso = (ms: number) => new Date(Math.min(Math.max(ms, 0), 2.5e14)).toISOString();
const read = (value: unknown) => Date.parse(String(value)) / MINUTE;

const FORMS: ReadonlyArray<readonly [RegExp, Calendar]> = [
  [/^\d{4}-\d\d-\d\d$/, {
    read: (value) => read(value) * MINUTE / DAY,
    write: (days) => iso(days * DAY).slice(0, 10),
    spans: [1, 1, 1, 1, 2, 2, 3, 4, 5, 7, 7, 14, 30, 31, 365],
  }],
  [/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(Z|[+-]\d\d:\d\d)$/, {
    read,
    write: (minutes) => iso(minutes * MINUTE).replace(/\.\d+/, ""),
    spans: HOURS_AND_DAYS,
  }],
  [/^\d{4}-\d\d-\d\dT[\d:.]+Z$/, {
    read,
    write: (minutes) => iso(minutes * MINUTE),
    spans: HOURS_AND_DAYS,
  }],
  [/^\d{4}-\d\d-\d\dT\d\d:\d\d$/, {
    read: (value) => read(`${value}Z`),
    write: (minutes) => iso(minutes * MINUTE).slice(0, 16),
    spans: HOURS_AND_DAYS,
  }],
  [/^\d\d:\d\d$/, {
    read: (value) => read(`1970-01-02T${value}Z`),
    write: (minutes) => iso(minutes * MINUTE).slice(11, 16),
    spans: HOURS,
  }],
  [/^\d\d:\d\d:\d\d$/, {
    read: (value) => read(`1970-01-02T${value}Z`),
    write: (minutes) => iso(minutes * MINUTE).slice(11, 19),
    spans: HOURS,
  }],
  [/^\d{4}-\d\d$/, {
    read: (value) => Number(String(value).slice(0, 4)) * 12 + Number(String(value).slice(5)) - 1,
    write: (months) => `${Math.floor(months / 12)}-${String(months % 12 + 1).padStart(2, "0")}`,
    spans: [1, 1, 1, 2, 3, 12],
  }],
];

const DATES: Calendar = {
  read: (value) => Number(value) / MINUTE,
  write: (minutes) => new Date(minutes * MINUTE),
  spans: HOURS_AND_DAYS,
};

/** How a value is written, if it is a moment. */
export function calendarOf(value: unknown): Calendar | undefined {
  if (value instanceof Date) return DATES;
  if (typeof value !== "string" || !/^\d\d/.test(value)) return undefined;
  const calendar = FORMS.find(([form]) => form.test(value))?.[1];
  return calendar && Number.isFinite(calendar.read(value)) ? calendar : undefined;
}
