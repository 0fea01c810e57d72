import { asciiBytes, CR, LF } from '../../../../core/bytes/ascii';
import { CP437, CP850 } from '../../../../core/bytes/code-page';
import { hexByte } from '../../../../core/bytes/hex';
import type { Probe } from '../../../../features/troubleshoot/contract';
import { escapeCommand } from '../../protocol/codes';
import { codePage } from '../../protocol/line-text';
import type { PrinterState } from '../../protocol/printer-state';
import { explainStatus, has, STATUS } from '../../protocol/status';
import { Requests } from '../requests';
import { BEGIN_FORM, CLAMP_MS, EJECT_MS, END_FORM } from '../validation';
import type { CauseId } from './causes';

export type Printer = Probe<PrinterState>;

const TEAR_OFF = 0x0b;
/** A few lines and the clamp take about 3 s. */
export const MAX_PRINT_MS = 10_000;
const BARS = '| '.repeat(12);
/** Two bytes that the code pages print differently. */
const PAGE_TEST = [0x9b, 0x9d];

const lines = (...texts: string[]): number[] => texts.flatMap((text) => [...asciiBytes(text), CR, LF]);
const pageTestIn = (characters: string): string => PAGE_TEST.map((byte) => characters.charAt(byte)).join('');
export const statusWords = (status: number): string => `${hexByte(status)}H: ${explainStatus(status).title}.`;

export async function removeForm(probe: Printer): Promise<CauseId | undefined> {
  await probe.ask({ id: 'remove', text: 'Take any form out of the slot.', options: { done: 'The slot is empty' } });
  const status = await new Requests(probe).watch((each) => !has(each, STATUS.form), CLAMP_MS);
  probe.found(has(status, STATUS.form) ? 'error' : 'good', 'Empty slot', statusWords(status));
  return has(status, STATUS.form) ? 'form-sensor-stuck' : undefined;
}

/** `explain` gives the cause if the printer stops on the way. */
export async function checkRoll(probe: Printer, explain: () => Promise<CauseId>): Promise<CauseId | undefined> {
  const printer = new Requests(probe);
  const title = [...asciiBytes('INKWIRE TEST '), ...PAGE_TEST, CR, LF];
  probe.doing('Printing on the roll');
  await printer.send([...escapeCommand('u'), ...title, ...lines(BARS, BARS, BARS, BARS), TEAR_OFF]);
  if (!(await printer.drain(MAX_PRINT_MS))) {
    probe.found('error', 'Roll', `The test did not finish. ${statusWords(await printer.status())}`);
    return explain();
  }
  const page = probe.values[codePage.id] ?? codePage.initial;
  const [expected, other] = (page === '437' ? [CP437, CP850] : [CP850, CP437]).map(pageTestIn);
  const options = {
    good: 'Straight, whole bars',
    dry: 'Nothing',
    clogged: 'White streaks across the bars',
    misaligned: 'Bars that zigzag',
    'double-spacing': 'An empty line after each line',
    'code-page': `${other ?? ''} in place of ${expected ?? ''}`,
    unfinished: 'Only a part of it',
  };
  const help = `It should read INKWIRE TEST ${expected ?? ''} (code page ${page}), over four lines of bars that stand exactly under each other, six lines to the inch.`;
  const ink = await probe.ask({ id: 'ink', text: 'What is on the roll?', help, options });
  const isFault = ink === 'dry' || ink === 'clogged' || ink === 'misaligned';
  probe.found(ink === 'good' ? 'good' : isFault ? 'error' : 'warning', 'Roll', `${options[ink]}.`);
  return ink === 'good' ? undefined : ink;
}

export async function checkForm(probe: Printer): Promise<CauseId | undefined> {
  const printer = new Requests(probe);
  probe.doing('Testing validation');
  await printer.mark(MAX_PRINT_MS);
  await printer.send(BEGIN_FORM);
  const answer = await probe.ask({
    id: 'insert',
    text: 'Insert a blank form as the operator would, and let go of it.',
    options: { done: 'The form is in', skip: 'Skip the form test' },
  });
  if (answer === 'skip') {
    probe.found('warning', 'Form', 'Not tested.');
    return undefined;
  }
  const isTaken = (status: number): boolean => has(status, STATUS.form) && has(status, STATUS.ready);
  const inserted = await printer.watch(isTaken, CLAMP_MS);
  if (!has(inserted, STATUS.initialised)) return unconfirmed(probe, inserted);
  if (!isTaken(inserted)) {
    probe.found('error', 'Form', statusWords(inserted));
    return has(inserted, STATUS.ready) ? 'form-sensor-dead' : 'form-skewed';
  }

  const { models } = probe.state.heard;
  const isPrinted = (): boolean => probe.state.heard.models > models;
  await printer.send([...lines('INKWIRE TEST', BARS), ...END_FORM]);
  await printer.watch(() => isPrinted() || printer.sawError === 'yes', MAX_PRINT_MS);
  const status = await printer.status();
  if (printer.sawError === 'yes') {
    probe.found('error', 'Form', 'The printer reported a validation error.');
    return 'form-slips';
  }
  if (!isPrinted() || !has(status, STATUS.initialised)) return unconfirmed(probe, status);
  probe.found('good', 'Form', 'The printer reported two lines, and no error.');
  await probe.wait(EJECT_MS.without);
  return (await removeForm(probe)) ?? readForm(probe);
}

/** The status does not show whether the ink met the form. */
async function readForm(probe: Printer): Promise<CauseId | undefined> {
  const options = {
    good: 'Both lines, whole',
    'form-blank': 'Nothing',
    'form-cut': 'Only a part of them',
    clogged: 'White streaks across the bars',
  };
  const help = 'It should read INKWIRE TEST over one line of bars, near the edge that went in. Look at both sides.';
  const ink = await probe.ask({ id: 'form-ink', text: 'What is on the form?', help, options });
  probe.found(
    ink === 'good' ? 'good' : ink === 'form-cut' ? 'warning' : 'error',
    'Ink on the form',
    `${options[ink]}.`,
  );
  return ink === 'good' ? undefined : ink;
}

function unconfirmed(probe: Printer, status: number): CauseId {
  const what = has(status, STATUS.initialised) ? 'It did not say that it had finished.' : 'The printer has restarted.';
  probe.found('warning', 'Form', `${what} ${statusWords(status)}`);
  return 'unfinished';
}
