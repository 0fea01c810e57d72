// The people at the printer. They see the screen, the LEDs and the paper, and nothing inside the emulator.
import { sleep } from '../../../../src/core/link/clock';
import { validate } from '../../../../src/devices/ij6000/tasks/validation';
import { latin1 } from '../../../support/wired';

const LOOK_MS = 150;

/** What has ink on it: the lines of each form, or of the roll. */
export const inkOn = (emulator, kind: 'form' | 'roll'): string[][] =>
  emulator.mechanism.papers
    .filter(({ paper }) => paper.kind === kind)
    .map(({ paper }) => paper.lines.filter(Boolean))
    .filter((lines) => lines.length > 0);

export async function switchOffAndOn({ emulator, clock }, offMs = 300) {
  emulator.setFault('no-power', true);
  await sleep(clock, offMs);
  emulator.setFault('no-power', false);
}

function lookAtRoll(emulator, help: string) {
  const passes = emulator.mechanism.papers.findLast(({ paper }) => paper.kind === 'roll')?.paper.passes.slice(-5) ?? [];
  const [title, ...bars] = passes;
  if (!passes.some(({ pass }) => pass.dots.some(Boolean))) return 'dry';
  if (bars.length < 4 || !title.pass.text.startsWith('INKWIRE TEST')) return 'unfinished';
  if (bars.some(({ pass }) => pass.text !== bars[0].pass.text)) return 'unfinished';
  if (new Set(bars.map(({ pass }) => pass.left)).size > 1) return 'misaligned';
  if (bars[1].row - bars[0].row > 16) return 'double-spacing';
  return help.includes(title.pass.text) ? 'good' : 'code-page';
}

/** Answers the troubleshooter. */
export async function user({ id, help = '' }, scene) {
  const { emulator, pause } = scene;
  await pause(300);
  const [led] = emulator.leds;
  if (id === 'on-line') return led.on ? (led.label.includes('flashing') ? 'flashing' : 'steady') : 'off';
  if (id === 'switch') return emulator.switches[0].on ? 'on' : 'off';
  if (id === 'discard') return 'discard';
  if (id === 'ink') return lookAtRoll(emulator, help);
  if (id === 'form-ink') {
    const lines = inkOn(emulator, 'form').at(-1);
    return !lines ? 'form-blank' : lines[0] === 'INKWIRE TEST' && lines[1]?.length >= 23 ? 'good' : 'form-cut';
  }
  if (id === 'drawer') return 'no';
  if (id === 'form-led') return emulator.leds[2].label.includes('flashing') ? 'yes' : 'no';
  if (id === 'self-test') {
    emulator.setFault('self-test', true);
    await pause(8000);
    return inkOn(emulator, 'roll').length > 0 ? 'self-test-passed' : 'self-test-failed';
  }
  if (id === 'restart') await switchOffAndOn(scene);
  else {
    if (id === 'remove' && emulator.mechanism.isClamped) throw new Error('Told to take out a form that is clamped.');
    emulator.setForm(id === 'insert');
  }
  return 'done';
}

/** Validates `lines` with an operator who does what each prompt says. `meanwhile` is called at each look. */
export async function operate(rig, lines: string[], method, meanwhile?: (step: string) => unknown) {
  const { session, clock, emulator } = rig;
  const { mechanism } = emulator;
  const steps: string[] = [];
  let result;
  const job = latin1(lines.map((line) => `${line}\r\n`).join(''));
  void validate(session, job, method, (step) => steps.push(step)).then((ended) => (result = ended));
  for (const endMs = clock.now() + 60_000; !result; await clock.advance(LOOK_MS)) {
    const step = steps.at(-1);
    const flashes = emulator.leds[2].label.includes('flashing');
    if (clock.now() > endMs) throw new Error(`The validation hangs after: ${steps.join(', ')}.`);
    if (step === 'remove' && mechanism.isClamped) throw new Error('Told to take out a form that is clamped.');
    if (step === 'insert' && !mechanism.formIn) emulator.setForm(true);
    else if (mechanism.formIn && (step === 'remove' || step === 'blocked' || (step === 'halted' && flashes))) {
      emulator.setForm(false);
      emulator.setFault('form-skewed', false);
      await clock.advance(1500);
    }
    meanwhile?.(step);
  }
  // Whatever the printer still holds would now go on the roll, or on the next form.
  const printed = inkOn(emulator, 'form');
  for (const present of [false, true, false]) {
    emulator.setForm(present);
    await clock.advance(present ? 2500 : 1000);
  }
  return {
    result,
    steps,
    printed,
    later: [...inkOn(emulator, 'form').slice(printed.length), ...inkOn(emulator, 'roll')],
  };
}
