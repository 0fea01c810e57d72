/** How a device's characters become bytes. In every one of them, a byte up to 7FH by itself is ASCII. */
export interface TextEncoding {
  /** Of what can be sent, as in “is not Latin-1”. */
  readonly name: string;
  /** The bytes of one character that is not ASCII. Undefined if it has none. */
  encode(character: string): Iterable<number> | undefined;
  /** Decodes bytes as they arrive, so a character may be split between calls. */
  decoder(): (bytes: Uint8Array) => string;
  /** As `visibleText`: each byte that is not part of a visible character is named in angle brackets. */
  show(bytes: Uint8Array): string;
}

const MAX_SUMMARY_BYTES = 120;

/** The start of a row of text. Most rows are plain up to their line end, and that part is converted in one call. */
export function summariseText(bytes: Uint8Array, encoding: TextEncoding): string {
  const shown = Math.min(bytes.length, MAX_SUMMARY_BYTES);
  let plain = 0;
  while (plain < shown && ((bytes[plain] ?? 0) - 0x20) >>> 0 < 0x5f) plain++;
  const text = Reflect.apply(String.fromCharCode, undefined, bytes.subarray(0, plain)) as string;
  return text + encoding.show(bytes.subarray(plain, shown)) + (shown < bytes.length ? '…' : '');
}
