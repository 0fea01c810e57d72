const KEYS = ['ifc', 'cnt', 'prntng', 'encspd', 'state'] as const;
type Key = (typeof KEYS)[number];

const EVENTS = new Map([
  [1, 'Boot'],
  [100, 'Photocell trip'],
  [200, 'Ink system status'],
]);

/** Section 2, “Network Notification Mode”. */
export interface Notification {
  /** Its line in a text, or its packet in a capture. */
  readonly place: string;
  readonly microseconds?: number | undefined;
  readonly from?: string;
  readonly task: number | undefined;
  readonly count: number | undefined;
  readonly message: string | undefined;
  readonly feetPerMinute: number | undefined;
  readonly event: string | undefined;
  readonly problems: readonly string[];
}

export interface Notifications {
  readonly list: readonly Notification[];
  readonly remarks: readonly string[];
}

function decode(values: ReadonlyMap<Key, string>, line: number): Notification {
  const missing = KEYS.filter((key) => !values.has(key));
  const problems = missing.length > 0 ? [`It has no ${missing.join(', ')}.`] : [];
  const number = (key: Key): number | undefined => {
    const text = values.get(key);
    if (text === undefined) return undefined;
    if (/^\d{1,15}$/.test(text)) return Number(text);
    problems.push(`${key} is “${text.slice(0, 40)}”, not a whole number.`);
    return undefined;
  };
  const [ifc, count, feetPerMinute, state] = [number('ifc'), number('cnt'), number('encspd'), number('state')];
  if (ifc !== undefined && ifc > 1) problems.push(`ifc is ${ifc}; the manual has only 0 and 1.`);
  if (state !== undefined && !EVENTS.has(state)) problems.push(`The manual does not define state ${state}.`);
  return {
    place: `Line ${line}`,
    task: ifc === undefined ? undefined : ifc + 1,
    count,
    message: values.get('prntng'),
    feetPerMinute,
    event: state === undefined ? undefined : (EVENTS.get(state) ?? `State ${state}`),
    problems,
  };
}

/** Tools show a line feed as `\n`, a dot, a space or an arrow, and tcpdump puts the packet's headers before `ifc`. */
function pairsOf(line: string): [Key, string][] {
  const text = line.replace(/\\[rn]|[↴↵\0]/g, ' ');
  const keys = [...text.matchAll(/(ifc|(?<![a-z\d])(?:cnt|prntng|encspd|state)) ?=/gi)];
  return keys.map((match, at) => {
    const value = text.slice(match.index + match[0].length, keys[at + 1]?.index).trim();
    return [(match[1] ?? '').toLowerCase() as Key, value.replace(/[.,;"]$/, '')];
  });
}

/** A notification ends where `ifc`, or a key that it already has, comes again. */
export function scanNotifications(text: string): { list: Notification[]; otherLines: number[] } {
  const found: { values: Map<Key, string>; line: number }[] = [];
  const otherLines: number[] = [];
  text.split(/\r\n?|\n/).forEach((line, at) => {
    const pairs = pairsOf(line);
    if (pairs.length === 0 && line.trim() !== '') otherLines.push(at + 1);
    for (const [key, value] of pairs) {
      const values = found.at(-1)?.values;
      if (values && key !== 'ifc' && !values.has(key)) values.set(key, value);
      else found.push({ values: new Map([[key, value]]), line: at + 1 });
    }
  });
  return { list: found.map(({ values, line }) => decode(values, line)), otherLines };
}
