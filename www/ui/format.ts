/** Writes a count with its noun, as in "1 node" or "26,749 edges". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? singular : plural}`;
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

export function twoDecimals(value: number): string {
  return value.toFixed(2).replace("-0.00", "0.00");
}
