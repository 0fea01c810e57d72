export const NOZZLES = 12;
export const FULL_COLUMN = 0xfff;

/** A column is two bytes of 80H and above, with six dots in each, the top six first. */
export function isColumnByte(byte: number): boolean {
  return byte >= 0x80;
}

export function columnBytes(dots: number): [number, number] {
  return [0x80 | (dots >> 6), 0x80 | (dots & 0x3f)];
}

export function columnDots(top: number, bottom: number): number {
  return ((top & 0x3f) << 6) | (bottom & 0x3f);
}

export function columnHex(dots: number): string {
  return dots.toString(16).toUpperCase().padStart(3, '0');
}

export function parseColumn(text: string): number | undefined {
  return /^[0-9a-f]{1,3}$/i.test(text) ? parseInt(text, 16) : undefined;
}
