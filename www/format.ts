/** "1 node", "26,749 edges". */
export function counted(count: number, one: string, several = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : several}`;
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

export function twoPlaces(value: number): string {
  return value.toFixed(2).replace("-0.00", "0.00");
}
