// Reads and changes one condition of a scope's query, and leaves the others as the user typed them.

const MAX_SHOWN_VALUES = 3;

/** Splits at each `separator` that is not between double quotes. */
function splitUnquoted(text: string, separator: string): string[] {
  const parts = text.match(new RegExp(`(?:"[^"]*"?|[^"${separator}])+`, "g")) ?? [];
  return parts.map((part) => part.trim()).filter(Boolean);
}

export const conditionsOf = (query = ""): string[] => splitUnquoted(query, ",");

export const quoted = (text: string): string =>
  /[,|=<>!:]|^\s|\s$/.test(text) ? `"${text}"` : text;
const startOf = (column: string, operator: string): string => `${quoted(column)} ${operator} `;

/** Shortens each long list of values, such as the ids of a community, for the eye. */
export function abridged(query: string): string {
  const shortened = conditionsOf(query).map((condition) => {
    const values = splitUnquoted(condition, "|");
    const more = values.length - MAX_SHOWN_VALUES;
    return more > 1 ? `${values.slice(0, -more).join(" | ")} and ${more} more` : condition;
  });
  return shortened.join(", ");
}

/** Lists the values of the condition `column operator a | b`. */
export function valuesOf(query: string | undefined, column: string, operator: string): string[] {
  const start = startOf(column, operator);
  const condition = conditionsOf(query).find((each) => each.startsWith(start)) ?? "";
  return splitUnquoted(condition.slice(start.length), "|").map((value) =>
    value.replace(/^"(.*)"$/, "$1"),
  );
}

/** Sets the values of that condition. With none, the condition is removed. */
export function withValues(
  query: string | undefined,
  column: string,
  operator: string,
  values: string[],
): string {
  const start = startOf(column, operator);
  const others = conditionsOf(query).filter((each) => !each.startsWith(start));
  return [...others, ...(values.length > 0 ? [start + values.map(quoted).join(" | ")] : [])].join(
    ", ",
  );
}
