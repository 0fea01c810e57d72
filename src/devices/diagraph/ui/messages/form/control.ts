import { accept, refuse, type Parsed } from '../../../../../core/bytes/parsed';
import type { Values } from '../../../../../core/protocol/command';
import { setAttributes, type Changes, type TextEdit } from '../../../protocol/markup/edit';
import { attributeOf, type Element } from '../../../protocol/markup/parse';
import { choicesOf, type Choices } from '../../../protocol/message/choices';
import type { Design } from '../../../protocol/message/design';
import { allowed, ruleOf } from '../../../protocol/message/reader';

/** What a control does: it edits the message, or changes settings that are kept apart from it. */
export type Outcome = { readonly edits: readonly TextEdit[] } | { readonly settings: Values };

export interface Control {
  /** Unique in its form. */
  readonly label: string;
  readonly input: 'text' | 'number' | 'flag' | Choices;
  /** A flag's is 0 or 1. */
  readonly value: string;
  readonly unit?: string;
  readonly hint?: string;
  readonly placeholder?: string;
  /** It takes a whole row. */
  readonly wide?: boolean;
  /** It changes settings, which Undo does not bring back. */
  readonly isSetting?: boolean;
  set(typed: string): Parsed<Outcome>;
}

export interface FieldForm {
  readonly main: readonly Control[];
  /** Those that are seldom needed. */
  readonly more: readonly Control[];
}

type Extras = Partial<Pick<Control, 'unit' | 'hint' | 'wide' | 'value' | 'placeholder'>>;

export const asEdits = (edits: Parsed<readonly TextEdit[]>): Parsed<Outcome> =>
  edits.ok ? accept({ edits: edits.value }) : edits;

export function typedWhole(typed: string): Parsed<number> {
  return /^\s*\d{1,15}\s*$/.test(typed) ? accept(Number(typed)) : refuse('Type a whole number.');
}

/** Makes the controls of one element's attributes. */
export class Controls {
  constructor(
    readonly design: Design,
    readonly element: Element,
    readonly values: Values,
  ) {}

  read(name: string): string | undefined {
    return attributeOf(this.element, name)?.value;
  }

  /** Without its padding. */
  readNumber(name: string): string {
    return (this.read(name) ?? '').trim().replace(/^0+(?=\d)/, '');
  }

  /** Refuses a number that is outside the manual's range. */
  write(changes: Changes): Parsed<Outcome> {
    for (const [name, value] of Object.entries(changes)) {
      const rule = ruleOf(this.element.name, name);
      const verdict = typeof value === 'number' && rule && rule !== 'text' ? allowed(rule, value) : true;
      if (verdict !== true) return refuse(`It must be ${verdict}.`);
    }
    return asEdits(setAttributes(this.design.text, this.element, changes));
  }

  text(label: string, name: string, extras: Extras = {}): Control {
    const own = name === 'txt' || name === 'str' ? this.element.content.replaceAll('\n', ' ') : '';
    const set = (typed: string): Parsed<Outcome> => this.write({ [name]: typed });
    return { label, input: 'text', value: this.read(name) ?? own, wide: true, set, ...extras };
  }

  /** `also` gives other changes that go with a number. */
  number(label: string, name: string, extras: Extras = {}, also?: (value: number) => Changes): Control {
    const set = (typed: string): Parsed<Outcome> => {
      const value = typedWhole(typed);
      return value.ok ? this.write({ [name]: value.value, ...also?.(value.value) }) : value;
    };
    return { label, input: 'number', value: this.readNumber(name), set, ...extras };
  }

  /** A length that the document counts in `perIn` steps to the inch. */
  inches(label: string, name: string, perIn: number, extras: Extras = {}): Control {
    const rule = ruleOf(this.element.name, name);
    const mostIn = typeof rule === 'object' && 'most' in rule ? Math.floor((100 * rule.most) / perIn) / 100 : Infinity;
    const set = (typed: string): Parsed<Outcome> => {
      const inches = /^\s*(\d+[.,]?\d*|[.,]\d+)\s*$/.test(typed) ? Number(typed.replace(',', '.')) : NaN;
      return inches <= mostIn
        ? this.write({ [name]: Math.round(inches * perIn) })
        : refuse(`Type a number from 0 to ${mostIn}.`);
    };
    const steps = this.readNumber(name);
    const value = /^\d+$/.test(steps) ? String(Number((Number(steps) / perIn).toFixed(2))) : steps;
    return { label, input: 'number', unit: 'in', value, set, ...extras };
  }

  flag(label: string, name: string): Control {
    const value = Number(this.read(name)) > 0 ? '1' : '0';
    return { label, input: 'flag', value, set: (typed) => this.write({ [name]: Number(typed) }) };
  }

  /** With `unset`, the words of a choice that removes the attribute. */
  choice(label: string, name: string, extras: Extras & { unset?: string } = {}): Control {
    const { rendered, context } = this.design;
    const isText = ruleOf(this.element.name, name) === 'text';
    const written = extras.value ?? (isText ? (this.read(name) ?? '').trim() : this.readNumber(name));
    const choices: Choices = [
      ...(extras.unset ? [['', extras.unset] as const] : []),
      ...choicesOf(this.element, name, rendered.roots, context),
    ];
    const known = choices.find(([each]) => each.toLowerCase() === written.toLowerCase());
    return {
      ...extras,
      label,
      input: known ? choices : [[written, written || 'Not set'], ...choices],
      value: known?.[0] ?? written,
      set: (typed) => this.write({ [name]: typed === '' ? undefined : isText ? typed : Number(typed) }),
    };
  }
}
