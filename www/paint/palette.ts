// Okabe and Ito's colours come first; each later one is as far as it can be from those before it,
// also without green cones. Numbers and names tell communities apart where colour cannot.

import COLOURS from "../../src/write/palette.json";

/** From low to high, by lightness. */
const RAMP = ["#f0c94f", "#5fb98a", "#2b7fb0", "#5b3a9e"];

export function colourOf(place: number): string {
  return COLOURS[place % COLOURS.length] ?? "";
}

export function rampColour(step: number, steps: number): string {
  return RAMP[Math.round((step * (RAMP.length - 1)) / Math.max(steps - 1, 1))] ?? "";
}

/** Of `#rrggbb`. */
export function asNumber(colour: string): number {
  return Number.parseInt(colour.slice(1), 16);
}

export function asColour(rgb: number): string {
  return `#${rgb.toString(16).padStart(6, "0")}`;
}

/** Black or white, whichever reads better on `background`. */
export function inkOn(background: string): string {
  const channel = (shift: number): number =>
    ((((asNumber(background) >> shift) & 255) / 255 + 0.055) / 1.055) ** 2.4;
  const luminance = 0.2126 * channel(16) + 0.7152 * channel(8) + 0.0722 * channel(0);
  return luminance > 0.179 ? "#000000" : "#ffffff";
}
