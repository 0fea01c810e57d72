/**
 * The editor counts every line end as one character, and a file may mix CR LF, LF and CR.
 * These keep the file's own text in step with the editor's.
 */

/** In the editor's positions, with LF for each line end. */
export interface Edit {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

export function editorPosition(raw: string, offset: number): number {
  let pairs = 0;
  for (let at = raw.indexOf('\r\n'); at >= 0 && at < offset; at = raw.indexOf('\r\n', at + 2)) pairs++;
  return offset - pairs;
}

export function rawOffset(raw: string, position: number): number {
  let offset = position;
  for (let at = raw.indexOf('\r\n'); at >= 0 && at < offset; at = raw.indexOf('\r\n', at + 2)) offset++;
  return offset;
}

/** A lone CR that comes to stand before an LF would make one line end of two. */
const join = (left: string, right: string): string =>
  left.endsWith('\r') && right.startsWith('\n') ? `${left}\n${right}` : left + right;

/** `edits` are in order. A new line ends as the line that it was typed in does. */
export function applyEdits(raw: string, edits: readonly Edit[]): string {
  let [result, done] = ['', 0];
  for (const { from, to, insert } of edits) {
    const start = rawOffset(raw, from);
    const lineEnd = (/\r\n?|\n/.exec(raw.slice(start)) ?? /\r\n?|\n/.exec(raw))?.[0] ?? '\r\n';
    result = join(join(result, raw.slice(done, start)), insert.replaceAll('\n', lineEnd));
    done = rawOffset(raw, to);
  }
  return join(result, raw.slice(done));
}
