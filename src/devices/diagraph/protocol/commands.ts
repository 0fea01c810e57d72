import { asciiBytes, byteString } from '../../../core/bytes/ascii';
import { accept, grouped, place, refuse, type Parsed } from '../../../core/bytes/parsed';
import type { Chunk, Command, Field, Setting, Values } from '../../../core/protocol/command';
import { CUT_SHORT, parseSteps } from '../../../core/protocol/fields';
import { checkCharacters, escapeData, findUnescaped, unescapeData } from './escaping';
import type { PrintAction } from './script-call';
import { END_MARKER, markerName, markerOf, parseMarker, type Mode } from './settings';

/** The manual gives no limit. This one is Inkwire's. */
const MAX_CHARACTERS = 1000;
const INDEX = { unit: '', decimals: 0, minSteps: 1, maxSteps: 999 };

function text(content: string, label: string): Chunk {
  return { bytes: asciiBytes(content), label };
}

/** A field that is written as text. `pattern` finds it again, and `read` gives back what was typed. */
function textField(
  setting: Setting,
  write: (typed: string, values: Values) => Parsed<Chunk[]>,
  pattern: RegExp,
  read: (match: RegExpExecArray) => string,
  label: string,
): Field {
  return {
    ...setting,
    encode(typed, values) {
      if (typed.length > MAX_CHARACTERS) return refuse(`This is over ${grouped(MAX_CHARACTERS)} characters.`);
      const checked = checkCharacters(typed, setting.input.kind === 'text' && setting.input.multiline);
      return checked.ok ? write(typed, values) : checked;
    },
    decode(bytes, values) {
      const [line = ''] = byteString(bytes).split(byteString(markerOf(values)));
      const match = pattern.exec(line);
      if (!match) return bytes.length === 0 ? CUT_SHORT : refuse('it is missing');
      return { ok: true, text: read(match), chunks: match[0] ? [text(match[0], label)] : [] };
    },
  };
}

const task = textField(
  {
    id: 'task',
    label: 'Task',
    help: 'Sent as idx: 0 for task 1, and 1 for task 2.',
    initial: '1',
    input: { kind: 'choice', options: ['1', '2'].map((value) => ({ value, label: `Task ${value}` })) },
  },
  (typed) => (/^[12]$/.test(typed) ? accept([text(`idx=${Number(typed) - 1}`, 'task')]) : refuse('Choose 1 or 2.')),
  /^idx=([01])/,
  ([, index]) => String(Number(index) + 1),
  'task',
);

const NAME = { id: 'name', label: 'Message name', initial: 'var.prd', input: { kind: 'text' } } as const;
const NO_NAME = refuse('Type the name of a stored message.');

const name = textField(
  { ...NAME, help: 'As stored, with .prd.' },
  (typed) => (typed ? accept([text(`&nme=${escapeData(typed)}`, 'message')]) : NO_NAME),
  /^&nme=([^&]+)/,
  ([, value = '']) => unescapeData(value),
  'message',
);

function linesOf(data: string): string[] {
  return data === '' ? [] : data.replace(/\n$/, '').split('\n');
}

/** With no data there is no range either. `lead` joins it to what goes before. */
function range(lead: string): Field {
  return textField(
    {
      id: 'first',
      label: 'First field',
      help: 'The number of the data field that gets the first line.',
      initial: '1',
      input: { kind: 'number', unit: '', range: '1 to 999' },
    },
    (typed, { data = '' }) => {
      const first = parseSteps(typed, INDEX);
      if (!first.ok) return first;
      const count = linesOf(data).length;
      return accept(count > 0 ? [text(`${lead}fst=${first.value}&lst=${first.value + count - 1}`, 'fields')] : []);
    },
    new RegExp(`^(?:${lead}fst=(\\d+)&lst=\\d+)?`),
    ([, first = '1']) => first,
    'fields',
  );
}

function data(needed: boolean): Field {
  return textField(
    {
      id: 'data',
      label: 'Variable data',
      help: 'One line for each data field.',
      initial: 'xyz',
      input: { kind: 'text', multiline: true },
    },
    (typed, values) => {
      if (needed && typed === '') return refuse('Type at least one value.');
      const parsed = parseSteps(values.first ?? '1', INDEX);
      const first = parsed.ok ? parsed.value : 1;
      return accept(
        linesOf(typed).map((line, at) => text(`&d${first + at}=${escapeData(line)}`, `field ${first + at}`)),
      );
    },
    /^(?:&d\d+=[^&]*)*/,
    ([all]) =>
      all
        .split(/&d\d+=/)
        .slice(1)
        .map(unescapeData)
        .join('\n'),
    'data',
  );
}

function typedArguments(id: string, help: string): Field {
  return textField(
    { id, label: 'Arguments', help: `${help} Write name=value, joined by &.`, initial: '', input: { kind: 'text' } },
    (typed) => {
      const at = findUnescaped(typed.replace(/^\?|[&=]/g, '_'));
      const symbol = typed.charAt(at);
      if (at >= 0) return refuse(`Write “${symbol}” at ${place(typed, at)} as ${escapeData(symbol)}.`);
      return accept(typed ? [text(typed.replace(/^\??/, '?'), 'arguments')] : []);
    },
    /^(?:\?(.*))?/,
    ([, all = '']) => all,
    'arguments',
  );
}

function wholeLine(setting: Setting, label: string, empty: Parsed<Chunk[]>): Field {
  return textField(
    setting,
    (typed) => (typed ? accept([text(typed, label)]) : empty),
    /^[ -~]+/,
    ([all]) => all,
    label,
  );
}

export const endMarker: Field = {
  ...END_MARKER,
  encode(typed) {
    const marker = parseMarker(typed);
    return marker.ok ? accept([{ bytes: marker.value, label: markerName(marker.value) }]) : marker;
  },
  decode(bytes, values) {
    const marker = markerOf(values);
    if (bytes.length < 2) return CUT_SHORT;
    if (bytes[0] !== marker[0] || bytes[1] !== marker[1]) return refuse(`${markerName(marker)} is missing`);
    return {
      ok: true,
      text: String(marker[0] * 256 + marker[1]),
      chunks: [{ bytes: marker, label: markerName(marker) }],
    };
  },
};

/** The line must not hold its own end marker, which can happen if that is printable. */
function command(declared: Omit<Command, 'group'>, mode: Mode = 'control'): Command & { readonly mode: Mode } {
  const group = mode === 'control' ? 'Command & Control' : 'Other port modes';
  const end: Field = {
    ...endMarker,
    encode(typed, values) {
      const line = declared.parts.flatMap((part) => {
        const encoded = 'encode' in part ? part.encode(values[part.id] ?? '', values) : accept([part]);
        return encoded.ok ? encoded.value.flatMap(({ bytes }) => bytes) : [];
      });
      const marker = byteString(markerOf(values));
      if ((byteString(line) + marker).indexOf(marker) === line.length) return endMarker.encode(typed, values);
      return refuse('The line contains this end marker, so the controller would end it too early.');
    },
  };
  return { ...declared, group, mode, parts: [...declared.parts, end] };
}

/** What each may do. The arguments are a guess, and the manual says only that print.cgi cancels printing. */
export const PRINT_RISKS: Record<PrintAction, string> = {
  Start: 'The task may start to print at once. This request is not in the manual, and may cancel printing instead.',
  Pause: 'Boxes will pass unmarked. This request is not in the manual, and may cancel printing instead.',
  Cancel: 'Boxes will pass unmarked. This request is not in the manual, and may cancel both tasks.',
  ResetCount: 'The count will be lost. This request is not in the manual, and may cancel printing instead.',
};

function printControl(id: string, name: string, action: PrintAction): ReturnType<typeof command> {
  return command({
    id,
    name: `${name} (print.cgi)`,
    help: 'Not from the manual, but from a public driver for a related controller. Check the status afterwards.',
    parts: [text('print.cgi?', 'script'), task, text(`&status=${action}`, 'action')],
    confirm: PRINT_RISKS[action],
  });
}

export const COMMANDS = [
  command({
    id: 'print',
    name: 'Print a message (serial.cgi)',
    help: 'Changes a task’s message, and fills its data fields.',
    parts: [text('serial.cgi?', 'script'), task, name, range('&'), data(false)],
  }),
  command({
    id: 'data',
    name: 'Set variable data (serial.cgi)',
    help: 'Fills data fields, and leaves the messages as they are. No reply confirms it, so check the next box.',
    parts: [text('serial.cgi?', 'script'), range(''), data(true)],
  }),
  command({
    id: 'status',
    name: 'Status (status.cgi)',
    help: 'The controller replies with its status page.',
    parts: [text('status.cgi', 'script')],
  }),
  command({
    id: 'config',
    name: 'Read setup.cfg again (sys.cgi)',
    help: 'Makes a changed setup.cfg take effect.',
    parts: [text('sys.cgi', 'script'), text('?state=config', 'arguments')],
    confirm: 'The stored setup takes effect, which may change this port’s own settings.',
  }),
  command({
    id: 'sys',
    name: 'Other system request (sys.cgi)',
    help: 'sys.cgi can also reboot the controller.',
    parts: [text('sys.cgi', 'script'), typedArguments('sysArguments', 'The manual gives only state=config.')],
    confirm: 'This may reboot the controller, which stops both tasks.',
  }),
  printControl('start', 'Start a task', 'Start'),
  printControl('pause', 'Pause a task', 'Pause'),
  printControl('cancel-task', 'Cancel a task', 'Cancel'),
  printControl('reset-count', 'Reset a task’s count', 'ResetCount'),
  command({
    id: 'cancel',
    name: 'Cancel printing (print.cgi)',
    help: 'The manual says only that print.cgi cancels printing.',
    parts: [
      text('print.cgi', 'script'),
      typedArguments(
        'printArguments',
        'The manual gives none. A public driver sends idx=0 with status=Start, Pause, Cancel or ResetCount.',
      ),
    ],
    confirm: 'Printing may stop, and boxes then pass unmarked. With status=Start, it may start.',
  }),
  command(
    {
      id: 'look-up',
      name: 'Look up a message',
      help: 'Chooses the next message for this port’s task.',
      parts: [
        wholeLine({ ...NAME, help: 'A name that the controller does not have cancels printing.' }, 'message', NO_NAME),
      ],
      confirm: 'If the controller has no message of exactly this name, it cancels printing on this port’s task.',
    },
    'look-up',
  ),
  command(
    {
      id: 'input',
      name: 'External input',
      help: 'Prints on the next box, in the variable fields whose source is this port.',
      parts: [
        wholeLine(
          {
            id: 'input',
            label: 'Field text',
            help: 'Sent as typed, with no escaping.',
            initial: 'LOT 42',
            input: { kind: 'text' },
          },
          'text',
          refuse('Type the text to print.'),
        ),
      ],
    },
    'external',
  ),
] as const;
