type Fields = Record<string, unknown>;

const same = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);
const hasFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function mergeLists(before: unknown[], after: unknown[], stored: unknown[]): unknown[] {
  const has = (list: unknown[]): ((item: unknown) => boolean) => {
    const texts = new Set(list.map((item) => JSON.stringify(item)));
    return (item) => texts.has(JSON.stringify(item));
  };
  const [wasMine, isMine, isStored] = [has(before), has(after), has(stored)];
  return [
    ...stored.filter((item) => isMine(item) || !wasMine(item)),
    ...after.filter((item) => !wasMine(item) && !isStored(item)),
  ];
}

function merge(before: unknown, after: unknown, stored: unknown): unknown {
  if (same(before, after)) return stored;
  if (same(before, stored)) return after;
  if (Array.isArray(after) && Array.isArray(stored))
    return mergeLists(Array.isArray(before) ? before : [], after, stored);
  if (!hasFields(after) || !hasFields(stored)) return after;
  const old = hasFields(before) ? before : {};
  return Object.fromEntries(
    Object.keys({ ...stored, ...after })
      .map((key) => [key, merge(old[key], after[key], stored[key])] as const)
      .filter(([, value]) => value !== undefined),
  );
}

/**
 * Makes this tab's change, from `before` to `after`, to what is stored, which other tabs may have changed meanwhile.
 * It goes field by field and item by item. Where both changed one field, this tab wins, since it is the later.
 */
export function mergeChange<T>(before: T, after: T, stored: T): T {
  return merge(before, after, stored) as T;
}
