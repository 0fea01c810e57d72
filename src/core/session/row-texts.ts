const MAX_RECENT = 1024;
/** After so many new texts in a row, only a few in as many are looked for among the recent ones. */
const MANY_NEW = 64;
const JOINED_TEXTS = 512;

/** A text itself, or its number among the joined ones. */
export type KeptText = string | number;

/**
 * The summaries of many rows. Rows with the same text share it. Texts that never repeat, such as numbered labels, are
 * joined into long strings, which takes an eighth of the time that looking for them does.
 */
export class RowTexts {
  private readonly recent = new Map<string, string>();
  private readonly joined: { readonly text: string; readonly ends: Uint32Array }[] = [];
  private waiting: string[] = [];

  /** `kind` is the same for rows of one kind, and counts how many of their latest texts were new. */
  keep(text: string, kind: { newTexts: number }): KeptText {
    const count = kind.newTexts++;
    if (count >= MANY_NEW && count % MANY_NEW > 1) return this.join(text);
    const known = this.recent.get(text);
    if (known !== undefined) kind.newTexts = 0;
    else {
      if (this.recent.size === MAX_RECENT) this.recent.clear();
      this.recent.set(text, text);
    }
    return known ?? text;
  }

  read(kept: KeptText = ''): string {
    if (typeof kept === 'string') return kept;
    const joined = this.joined[Math.floor(kept / JOINED_TEXTS)];
    const at = kept % JOINED_TEXTS;
    return joined ? joined.text.slice(at > 0 ? joined.ends[at - 1] : 0, joined.ends[at]) : (this.waiting[at] ?? '');
  }

  private join(text: string): number {
    const { joined, waiting } = this;
    const number = joined.length * JOINED_TEXTS + waiting.length;
    if (waiting.push(text) < JOINED_TEXTS) return number;
    const ends = new Uint32Array(JOINED_TEXTS);
    let end = 0;
    waiting.forEach(({ length }, at) => (ends[at] = end += length));
    joined.push({ text: waiting.join(''), ends });
    this.waiting = [];
    return number;
  }
}
