import { show } from "../../text/show.ts";

const PLACEHOLDER = /%[sdifjop#%]|\$([\p{L}\p{N}_]+(?:\.[\p{L}\p{N}_]+)*)/gu;

/**
 * The name of one row's test. `$field`, `$a.b` and `$0` take from the row; `%s` and its kin take
 * the row's next item; `%#` is the row's index. A placeholder that the row lacks stays as it is.
 */
export function nameRow(template: string, row: unknown, index: number): string {
  const items: unknown[] = Array.isArray(row) ? [...row] : [row];
  const text = (value: unknown) => typeof value === "string" ? value : show(value, 60);
  return template.replace(PLACEHOLDER, (placeholder, path?: string) => {
    if (placeholder === "%%") return "%";
    if (placeholder === "%#") return String(index);
    if (path === undefined) return items.length > 0 ? text(items.shift()) : placeholder;
    let value = row;
    for (const key of path.split(".")) {
      if (typeof value !== "object" || value === null || !(key in value)) return placeholder;
      value = (value as Record<string, unknown>)[key];
    }
    return text(value);
  });
}
