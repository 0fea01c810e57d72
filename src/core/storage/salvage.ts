import * as v from 'valibot';

/** With more damaged parts than this, nothing of it is to be trusted. */
const MAX_DAMAGED_PARTS = 200;

export interface Salvaged<T> {
  readonly value: T;
  /** What was wrong with it, if anything, as in “line.baudRate” is damaged. */
  readonly damage?: string;
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Removes the innermost part on the path that is there, and says whether there was one. */
function remove(from: unknown, [key, ...rest]: readonly string[]): boolean {
  if (key === undefined || !isObject(from) || !Object.hasOwn(from, key)) return false;
  if (remove(from[key], rest)) return true;
  if (Array.isArray(from)) from.splice(Number(key), 1);
  else Reflect.deleteProperty(from, key);
  return true;
}

/** Takes the damaged parts out of `stored`, and gives the rest. `blank` has what stands in for a field that is needed. */
export function salvage<T extends object>(schema: v.GenericSchema<unknown, T>, blank: T, stored: unknown): Salvaged<T> {
  const fields = isObject(stored) ? stored : {};
  let damage: string | undefined;
  for (let parts = 0; parts < MAX_DAMAGED_PARTS; parts++) {
    const result = v.safeParse(schema, damage ? { ...blank, ...fields } : fields, { abortEarly: true });
    if (result.success) return { value: result.output, damage };
    const path = result.issues[0].path?.map(({ key }) => String(key)) ?? [];
    damage ??= `“${path.join('.')}” is damaged`;
    remove(fields, path);
  }
  return { value: blank, damage };
}
