import { grouped } from '../../../../core/bytes/parsed';
import { LAST_FORMAT } from '../codes/formats';
import { attributeOf, type Element, type Problem } from '../markup/parse';

/** A range, a list of the values allowed, or any text. */
export type Rule = { readonly least: number; readonly most: number } | readonly number[] | 'text';
type Rules = Readonly<Record<string, Rule>>;

const upTo = (most: number, least = 0): Rule => ({ least, most });
export const MAX_INDENT = 8192;
const [BOOL, BYTE, SHORT, LONG] = [upTo(1), upTo(255), upTo(65_535), upTo(0xffff_ffff)];
export const HSPC = [25, 33, 50, 66, 75, 100, 150, 200, 300, 400, 500, 600];
const CSPC = Array.from({ length: 151 }, (_, value) => value).filter((value) => value <= 25 || value % 6 === 0);

// The manual's table stops startDot at 71, but its sample goes to 201. Only its examples have ljust and hflip.
const FIELD: Rules = {
  indent: upTo(MAX_INDENT),
  startdot: SHORT,
  vflip: BOOL,
  hflip: BOOL,
  ljust: BOOL,
  cspc: CSPC,
  draft: BOOL,
  hspc: HSPC,
};
const TEXT: Rules = { ...FIELD, txt: 'text', fnt: 'text' };

export const RULES: Readonly<Record<string, Rules>> = {
  group: {},
  product: {
    len: SHORT,
    margin: SHORT,
    margin2: SHORT,
    charwidth: upTo(255, 1),
    prntonce: BOOL,
    prnt_n: upTo(999_999),
    contprnt: BOOL,
    mirror: BOOL,
    name: 'text',
    hspc: HSPC,
    cspc: BYTE,
    prntupsdn: BOOL,
  },
  alp: { src: 'text', data: 'text', hght: LONG, wid: LONG, rot: [0, 180], spd: [4, 6, 8, 10, 12], drk: [1, 2, 3] },
  text: TEXT,
  time: { ...TEXT, fmt: upTo(LAST_FORMAT.time) },
  date: { ...TEXT, fmt: upTo(LAST_FORMAT.date), offset: LONG, type: LONG },
  var: { ...TEXT, length: upTo(8192), prompt: 'text', usrtxt: 'text', src: BYTE, align: BYTE },
  count: {
    ...TEXT,
    cnt: LONG,
    start: LONG,
    stop: LONG,
    inc: LONG,
    zeros: BOOL,
    pallet: LONG,
    psize: LONG,
    picnt: LONG,
  },
  logo: { ...FIELD, bmp: 'text' },
  block: { ...FIELD, height: LONG, width: LONG },
  barcode: {
    ...FIELD,
    str: 'text',
    type: LONG,
    nbars: BYTE,
    mil: BYTE,
    human: BOOL,
    fnt: 'text',
    ecl: upTo(3),
    hgt: BYTE,
    bbhgt: BYTE,
    bbwid: BYTE,
    bleed: BYTE,
    src: BYTE,
    prompt: 'text',
    usrtxt: 'text',
    opt: BYTE,
  },
};

export const brief = (text: string): string => (text.length > 30 ? `${text.slice(0, 30)}…` : text);

export function ruleOf(element: string, attribute: string): Rule | undefined {
  const rules = Object.hasOwn(RULES, element) ? RULES[element] : undefined;
  return rules && Object.hasOwn(rules, attribute) ? rules[attribute] : undefined;
}

export function rangeOf(rule: Exclude<Rule, 'text'>): string {
  if ('most' in rule) return `${rule.least} to ${grouped(rule.most)}`;
  return rule === CSPC ? '0 to 25, or a multiple of 6 up to 150' : rule.join(', ');
}

/** True, or else the range in words. */
export function allowed(rule: Exclude<Rule, 'text'>, value: number): true | string {
  return ('most' in rule ? value >= rule.least && value <= rule.most : rule.includes(value)) || rangeOf(rule);
}

/** An element's attributes, checked against the manual's tables. One that fails is reported, and read as missing. */
export class Reader {
  /** The font that the field was drawn without. */
  missingFont: string | undefined;
  private readonly numbers = new Map<string, number>();

  constructor(
    readonly element: Element,
    private readonly problems: Problem[],
  ) {
    for (const attribute of element.attributes) {
      const { name, value, from, to } = attribute;
      const rule = ruleOf(element.name, name);
      if (!rule) {
        const message = `In the manual, <${element.name}> has no attribute “${brief(name)}”. The preview ignores it.`;
        problems.push({ severity: 'warning', from, to, message });
      } else if (rule !== 'text' && attributeOf(element, name) === attribute) {
        const verdict = /^\s*-?\d+\s*$/.test(value) ? allowed(rule, Number(value)) : undefined;
        if (verdict === true) this.numbers.set(name, Number(value));
        else if (verdict)
          this.say(
            'warning',
            `${name} is ${brief(value.trim())}, out of range: the manual allows ${verdict}. The preview ignores it.`,
            name,
          );
        else this.say('error', `${name} must be a whole number, not “${brief(value)}”.`, name);
      }
    }
  }

  text(name: string): string | undefined {
    return attributeOf(this.element, name)?.value;
  }

  number(name: string): number | undefined {
    return this.numbers.get(name);
  }

  flag(name: string): boolean {
    return (this.numbers.get(name) ?? 0) > 0;
  }

  /** Reports at an attribute, or failing that at the element's name. */
  say(severity: Problem['severity'], message: string, attribute = ''): void {
    const { from, to } = attributeOf(this.element, attribute) ?? this.element.nameSpan;
    this.problems.push({ severity, from, to, message });
  }
}

/** The manual's own ranges. Only its products with hspc, for Impulse Jet heads, go past them. */
export function checkValveRanges(field: Reader): void {
  for (const [name, most] of Object.entries({ startdot: 71, cspc: 25 })) {
    const value = field.number(name) ?? 0;
    if (value > most)
      field.say(
        'warning',
        `${name} is ${value}, out of range: the manual allows 0 to ${most}, and goes higher only in a product with hspc.`,
        name,
      );
  }
}
