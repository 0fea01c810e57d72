import fc from 'fast-check';
import { expect, test } from 'vitest';
import { device } from '../../../../src/devices/diagraph/device';
import { readStatusPage } from '../../../../src/devices/diagraph/protocol/status-page';
import { examine } from '../../../support/examine';
import { dissect, emulate, latin1, wire } from '../../../support/wired';

const task = (index, impulse, name = 'a.prd') => `<!-- ifc${index}\t1\t0\t0\t99\t5\t0\t${impulse}\t${name} -->`;
const html = (...parts) => `<html><body>${parts.join('\r\n')}</body></html>`;
const filler = (bytes) => '<p>.</p>\r\n'.repeat(bytes / 10);
const SOUND = html(task(0, 129), task(1, 129));
const OUT_OF_INK = html(task(0, 129), task(1, 137));

/** The status after a request for each page, 3 s apart. A text that begins with `>` is sent instead. */
function after(texts, settings = {}) {
  const records = texts.flatMap((text, at) => {
    const sent = {
      t: 3000 * at,
      dir: 'tx',
      bytes: latin1(text[0] === '>' ? `${text.slice(1)}\r\n` : 'status.cgi\r\n'),
    };
    return text[0] === '>' ? sent : [sent, { t: sent.t + 10, dir: 'rx', bytes: latin1(text) }];
  });
  const end = { t: 3000 * texts.length, event: 'inputs', lines: {} };
  return device.describe(dissect(device, [...records, end], { mode: 'control', atTemp: 'set', ...settings }).state);
}

test('a 5 kB status page at 9600 baud, with task 2 out of ink near its end, is read whole and is never green', async () => {
  const page = latin1(html(task(0, 129), filler(5000), task(1, 137)));
  const far = (port) => ({ receive: (byte, framing) => byte === 0x0a && port.send(page, framing) });
  const options = { line: { baudRate: 9600 }, polling: true, settings: { mode: 'control' } };
  const { clock, conversation, records } = await wire(device, far, options);
  const tones = new Set();
  conversation.frames.listen(() => tones.add(device.describe(conversation.state).tone));
  await clock.advance(12_000);
  expect([...tones]).toEqual(['plain', 'warning', 'error']);
  expect(device.describe(conversation.state).sentence).toContain('Task 2: “a.prd”, ink out');
  expect(records.filter(({ event }) => event === 'timeout')).toEqual([]);
});

test('a page that is longer than one frame is read whole', () => {
  const page = html(task(0, 137), filler(70_000), task(1, 129));
  expect(after([page, page])).toMatchObject({ tone: 'error', sentence: 'Task 1: “a.prd”, ink out · Task 2: “a.prd”' });
});

test('a page is green only once a second one agrees', () => {
  expect(after([SOUND])).toMatchObject({ tone: 'plain', sentence: expect.stringContaining('not confirmed') });
  expect(after([SOUND, SOUND]).tone).toBe('good');
});

test('wherever a page is cut, and however often, it is never green', () => {
  for (let length = 1; length < OUT_OF_INK.length; length++) {
    const cut = OUT_OF_INK.slice(0, length);
    expect(after([cut, cut, cut]).tone, cut).not.toBe('good');
  }
});

test('a page with no HTML that has lost its last comment is not green', () => {
  const [whole, cut] = [task(0, 129) + task(1, 137), task(0, 129)];
  expect(after([whole, whole, cut, cut]).sentence).toContain('The page is missing ifc1');
});

test('one lost or changed byte neither hides a fault nor makes one', () =>
  fc.assert(
    fc.property(fc.nat(SOUND.length - 1), fc.string({ unit: 'binary-ascii', maxLength: 1 }), (at, byte) => {
      const hit = (page) => page.slice(0, at) + byte + page.slice(at + 1);
      fc.pre(hit(SOUND)[0] !== '>' && /if/.test(hit(SOUND)));
      expect(after([OUT_OF_INK, OUT_OF_INK, hit(OUT_OF_INK)]).tone).not.toBe('good');
      expect(after([SOUND, SOUND, hit(SOUND)]).tone).not.toBe('error');
    }),
  ));

test.each(['<!-- ifc', '<!-- fc1', '<!- ifc1', '!-- ifc1', '<!-- i\0c1'])(
  'a comment that begins %j is damage',
  (start) => {
    const page = OUT_OF_INK.replace('<!-- ifc1', start);
    expect(after([page, page])).toMatchObject({ tone: 'warning', sentence: expect.stringContaining('damaged') });
  },
);

test('neither a comment of another kind nor a name with < is damage', () =>
  expect(readStatusPage(html(task(0, 1, '<b>.prd'), '<!-- alp0\t1\t2\t3\t4\t5\t6 -->')).value.problems).toEqual([]));

test('a comment may have no space after its mark, and tabs between its values', () =>
  expect(readStatusPage('<!--ifc0\t1\t0\t0\t9\t5\t0\t-32767\tmy box-->').value).toMatchObject({
    tasks: [{ impulse: 0x8001, message: 'my box' }],
    problems: [],
  }));

test('other text does not bring back an old status', async () => {
  const { clock, emulator, conversation } = await emulate(device, { polling: true });
  await clock.advance(1000);
  emulator.setFault('silence', true);
  await clock.advance(4000);
  emulator.world.sendNow(latin1('Starting\r\n'), device.line);
  await clock.advance(100);
  expect(device.describe(conversation.state).sentence).toBe('The last request got no status page');
});

test.each([
  ['unchecked', 129, 'plain', 'temperature not checked'],
  ['set', 129, 'good', 'a.prd'],
  ['unchecked', 128, 'warning', 'At temp is off'],
  ['set', 128, 'warning', 'not at temperature'],
  ['clear', 129, 'warning', 'not at temperature'],
  ['clear', 128, 'good', 'a.prd'],
  ['clear', 0, 'good', 'a.prd'],
])('with the At temp bit %s, an impulse status of %i is %s', (atTemp, impulse, tone, words) => {
  const page = html(task(0, impulse));
  expect(after([page, page], { atTemp })).toMatchObject({ tone, sentence: expect.stringContaining(words) });
});

test('a message that was asked for and does not show is told, and so is one that has gone', () => {
  const asked = [SOUND, SOUND, '>serial.cgi?idx=1&nme=b.prd'];
  expect(after([...asked, SOUND])).toMatchObject({ tone: 'plain', sentence: expect.stringContaining('waiting') });
  expect(after([...asked, SOUND, SOUND]).sentence).toBe('Task 1: “a.prd” · Task 2: “a.prd”, not “b.prd” as asked');
  const [changed, idle] = ['B', 'None'].map((name) => html(task(0, 129), task(1, 129, name)));
  expect(after([...asked, changed, changed]).tone).toBe('good');
  expect(after([idle, idle]).tone).toBe('good');
  expect(after([SOUND, SOUND, idle, idle]).sentence).toContain('Task 2: no message, so boxes pass unmarked');
});

test.each([
  ['print.cgi', 'Cancel printing “print.cgi”'],
  ['print.cgi?idx=0&status=Start', 'Start printing on task 1 (not from the manual)'],
  ['print.cgi?idx=1&status=Pause', 'Pause printing on task 2 (not from the manual)'],
  ['print.cgi?status=ResetCount', 'Reset the count (not from the manual)'],
  ['print.cgi?x=1', 'Print control “print.cgi?x=1”'],
])('%s is named for what it may do', (line, summary) =>
  expect(dissect(device, [{ t: 0, dir: 'tx', bytes: latin1(`${line}\r\n`) }]).frames[0].summary).toBe(summary),
);

test('a box that passes between two slow pages is not blamed on the photocell', async () => {
  const { cause, report, asked } = await examine(device, {
    choices: { 'page-timing': 'late', count: 'missed' },
    async user({ id }, { emulator, pause }) {
      if (id !== 'box') return id === 'mode' ? 'control' : 'skip';
      await pause(300);
      emulator.conveyor.feed();
      await pause(1000);
      return 'blank';
    },
  });
  expect([cause, asked.at(-1)]).toEqual(['blank', 'hold-box']);
  expect(report.verdict.remedy[0]).toContain('between two status pages');
});
