import { patchBox, union, type Box, type Patch, type Sheet } from './sheet';

const MEASURES = ['columns', 'rows', 'xIn', 'yIn', 'pitchXIn', 'pitchYIn', 'dotRadiusIn'] as const;

/** A box round the columns that differ between two patches of the same measures. */
function changedColumns(a: Patch, b: Patch): Box[] {
  const { columns, xIn, pitchXIn, dots } = a;
  const other = b.dots;
  let [first, last] = [columns, -1];
  for (let at = dots === other ? 0 : dots.length; at-- > 0;) {
    if (dots[at] === other[at]) continue;
    first = Math.min(first, at % columns);
    last = Math.max(last, at % columns);
  }
  return last < 0 ? [] : [patchBox({ ...a, xIn: xIn + first * pitchXIn, columns: last + 1 - first })];
}

/** A box round all that differs between two sheets, or undefined if nothing does. */
export function changedInk({ patches: before }: Sheet, { patches: after }: Sheet): Box | undefined {
  const boxes: Box[] = [];
  for (let at = 0; at < Math.max(before.length, after.length); at++) {
    const [a, b] = [before[at], after[at]];
    if (a && b && MEASURES.every((name) => a[name] === b[name])) boxes.push(...changedColumns(a, b));
    else for (const patch of [a, b]) if (patch) boxes.push(patchBox(patch));
  }
  return boxes.length > 0 ? union(boxes) : undefined;
}
