/** From sRGB, in which colours are kept, to the linear values of glTF. The fourth, opacity, is the same in both. */
export function toLinear(value: number, channel: number): number {
  return channel === 3 ? value : value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

export function fromLinear(value: number, channel: number): number {
  return channel === 3 ? value : value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055;
}

export function toByte(value: number): number {
  return Math.round(255 * Math.max(0, Math.min(1, value)));
}

/** Three or four numbers as a colour. If any is over one, they run up to 255. */
export function colourOf([red, green, blue, opacity]: number[]): number[] {
  const range = Math.max(red, green, blue, opacity ?? 0) > 1.001 ? 255 : 1;
  return [red / range, green / range, blue / range, (opacity ?? range) / range];
}

/** `#RRGGBB`, with `AA` after it unless the colour is opaque. */
export function toHex(colour: number[]): string {
  const digits = colour.map((value) => toByte(value).toString(16).padStart(2, '0').toUpperCase());
  return `#${digits.slice(0, digits[3] === 'FF' ? 3 : 4).join('')}`;
}

export function fromHex(text: string | undefined): number[] | undefined {
  const pairs = /^#([\da-f]{6}|[\da-f]{8})$/i
    .exec(text?.trim() ?? '')?.[1]
    .padEnd(8, 'F')
    .match(/../g);
  return pairs?.map((pair) => parseInt(pair, 16) / 255);
}
