import { gs1_128 } from 'bwip-js/generic';
import { barWidths } from '../../../../core/dots/barcode';

/** An element string: an application identifier and its value. */
export interface Gs1Item {
  readonly identifier: string;
  readonly value: string;
}

/** The common ones, in ordinary words. BWIPP checks all the others too. */
export const GS1_NAMES: Readonly<Record<string, string>> = {
  '00': 'Pallet number',
  '01': 'Product number',
  '02': 'Product inside',
  '10': 'Lot',
  '11': 'Production date',
  '13': 'Packing date',
  '15': 'Best before',
  '16': 'Sell by',
  '17': 'Expiry date',
  '21': 'Serial number',
  '30': 'Quantity',
  '37': 'Number of items',
};

/** The lengths that GS1 fixes, with the identifier, by its first two digits. No FNC1 follows these. */
const FIXED_LENGTHS: readonly (readonly [RegExp, number])[] = [
  [/^00/, 20],
  [/^(0[1-3]|41)/, 16],
  [/^04/, 18],
  [/^1[1-9]/, 8],
  [/^20/, 4],
  [/^3[1-6]/, 10],
];
const IDENTIFIER = /\((\d{2,4})\)/g;
export const STARTS_WITH_IDENTIFIER = /^\(\d{2,4}\)/;
const SEPARATOR = '\x1d';
/** What a scanner puts before GS1 data, which may be copied with it. */
const SCANNER_PREFIX = /^\](?:C1|d2|Q3|e0)/;
/** A product or pallet number, with no brackets. */
const LOOKS_LIKE_GS1 = /^(?:0[12]\d{14}|00\d{18})/;
const MAX_REMEMBERED = 500;

const fixedLength = (data: string): number | undefined => FIXED_LENGTHS.find(([start]) => start.test(data))?.[1];

export function checkDigit(digits: string): string {
  const sum = Array.from(digits).reduce(
    (all, digit, at) => all + Number(digit) * ((digits.length - at) % 2 ? 3 : 1),
    0,
  );
  return String((10 - (sum % 10)) % 10);
}

/** The data for BWIPP's `parsefnc`: no brackets, and FNC1 at the start and after each value of no fixed length. */
export function withFnc1(data: string): string {
  let previous = '00';
  const joined = data.replaceAll('^', '^^').replace(IDENTIFIER, (_, identifier: string) => {
    const separator = fixedLength(previous) ? '' : '^FNC1';
    previous = identifier;
    return separator + identifier;
  });
  return `^FNC1${joined}`;
}

/** Of data written as `(01)…(17)…`. None if it does not start so. */
export function bracketedItems(data: string): Gs1Item[] {
  if (!STARTS_WITH_IDENTIFIER.test(data)) return [];
  const pieces = data.split(IDENTIFIER);
  return pieces.flatMap((identifier, at) => (at % 2 ? [{ identifier, value: pieces[at + 1] ?? '' }] : []));
}

export const bracketed = (items: readonly Gs1Item[]): string =>
  items.map(({ identifier, value }) => `(${identifier})${value}`).join('');

const verdicts = new Map<string, string>();

/** What BWIPP, which holds GS1's syntax dictionary, first finds wrong. Empty if nothing. */
function lint(items: readonly Gs1Item[]): string {
  // A bracket is allowed in a value, but BWIPP would take it for the next identifier's.
  const data = bracketed(items.map((item) => ({ ...item, value: item.value.replace(/[()]/g, '!') })));
  let verdict = verdicts.get(data);
  if (verdict === undefined) {
    const result = barWidths(gs1_128, data);
    verdict = result.ok ? '' : result.message.replace(/^AI \S*: /, '');
    if (verdicts.size > MAX_REMEMBERED) verdicts.clear();
    verdicts.set(data, verdict);
  }
  return verdict;
}

const UNKNOWN = /Unrecognised AI/;

/** Of data with no brackets. What has no known identifier is the last item, so that it is reported. */
function runTogetherItems(data: string): Gs1Item[] {
  const items: Gs1Item[] = [];
  for (let rest of data.split(SEPARATOR)) {
    while (rest !== '') {
      const starts = [2, 3, 4].map((digits) => rest.slice(0, digits)).filter((start) => /^\d+$/.test(start));
      const known = starts.find((identifier) => !UNKNOWN.test(lint([{ identifier, value: '' }])));
      const identifier = known ?? rest.slice(0, 2);
      const end = (known && fixedLength(known)) || rest.length;
      items.push({ identifier, value: rest.slice(identifier.length, end) });
      rest = rest.slice(end);
    }
  }
  return items;
}

/** Of a GS1 Digital Link, such as `https://host/01/…/10/…?17=…`. */
function linkItems(data: string): Gs1Item[] {
  const tail = /^https?:\/\/[^?#]*?(\/0[01]\/\d{8,}[^#]*)/i.exec(data)?.[1] ?? '';
  return Array.from(tail.matchAll(/\/(\d{2,4})\/([^/?]*)|[?&](\d{2,4})=([^&]*)/g), (match) => ({
    identifier: match[1] ?? match[3] ?? '',
    value: (match[2] ?? match[4] ?? '').replace(/%([\da-f]{2})/gi, (_, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    ),
  }));
}

function inPlainWords(verdict: string, { identifier, value }: Gs1Item): string {
  const length = fixedLength(identifier);
  const digits = /^\d*/.exec(value)?.[0] ?? '';
  if (UNKNOWN.test(verdict)) return 'GS1 has no such identifier.';
  if (value.includes(' ')) return 'GS1 does not allow a space in it.';
  if (length && digits !== value) return 'It must have only digits.';
  if (/^Too (short|long)/.test(verdict))
    return length
      ? `It needs ${length - identifier.length} digits, and has ${value.length}.`
      : `It is ${verdict.toLowerCase()}`;
  if (verdict.startsWith('Bad checksum'))
    return length ? `The check digit should be ${checkDigit(value.slice(0, -1))}.` : 'The check digit is wrong.';
  if (verdict.startsWith('Not numeric')) return 'It must have only digits.';
  if (/^Invalid (month|day)/.test(verdict) && value.length === 6)
    return verdict.includes('day')
      ? `Month ${value.slice(2, 4)} has no day ${value.slice(4)}. The order is year, month, day.`
      : `There is no month ${value.slice(2, 4)}. The order is year, month, day.`;
  const stranger = /[^\w!"%-/:-?]/.exec(value)?.[0];
  if (verdict.includes('CSET 82') && stranger) return `GS1 does not allow “${stranger}” in it.`;
  return verdict;
}

/**
 * What is wrong with a bar code's GS1 contents. Data that the symbol has not `marked` with FNC1 is checked only if it
 * looks like GS1's. Values that match `unknown` are not checked.
 */
export function gs1Problems(data: string, marked: boolean, unknown?: RegExp): string[] {
  const prefix = SCANNER_PREFIX.exec(data)?.[0];
  if (prefix)
    return [
      `GS1 data must not have “${prefix}” in front. The scanner adds that.`,
      ...gs1Problems(data.slice(prefix.length), true, unknown),
    ];
  if (marked && !/^\d\d/.test(data) && !STARTS_WITH_IDENTIFIER.test(data) && !unknown?.test(data.slice(0, 2)))
    return ['GS1 data must start with a number in round brackets, such as (01) or (10).'];
  const written = [...bracketedItems(data), ...(marked ? [] : linkItems(data))];
  const guessed = written.length === 0 && !marked;
  if (guessed && !LOOKS_LIKE_GS1.test(data)) return [];
  const items = (written.length > 0 ? written : runTogetherItems(data)).filter(({ value }) => !unknown?.test(value));
  const start = guessed ? 'If this is GS1 data:' : 'GS1';
  const problems = items.flatMap((item) => {
    const verdict = lint([item]);
    const name = Object.hasOwn(GS1_NAMES, item.identifier) ? `${GS1_NAMES[item.identifier]?.toLowerCase()} ` : '';
    return verdict ? [`${start} ${name}${bracketed([item]).slice(0, 40)}: ${inPlainWords(verdict, item)}`] : [];
  });
  // Some identifiers may not be used together, or twice.
  const together = problems.length === 0 && items.length > 1 && lint(items);
  return together ? [`${start} ${together.replace(/\bAIs\b/, 'identifiers')}`] : problems;
}
