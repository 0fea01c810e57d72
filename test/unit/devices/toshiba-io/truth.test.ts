import { expect, test } from 'vitest';
import { watched } from './watched';

const IN_LINE = { mode: 'in-line' };

test.each(['ready', 'uno', 'quiet', 'quick'])(
  'a Firmata board (%s) that restarts while PAUSE is held is told of, with the labels that this may issue',
  async (board) => {
    const { set, wait, status, chart, printer, emulator } = await watched({ choices: { board } });
    await set('IN2', true);
    await wait(100);
    printer.hostIssue(20);
    emulator.restartBoard();
    for (let ms = 0; ms < 6000; ms += 100) {
      await wait(100);
      expect(status().tone).not.toBe('good');
    }
    expect(status().sentence).toMatch(/^The board .* while PAUSE was held · Paused/);
    expect(status().advice).toContain('may have issued labels');
    expect(chart().said).toContain('may have issued labels');
    expect(printer.totals.issued).toBeGreaterThan(0);
    expect(printer.display).toMatch(/^PAUSE \d/);
    await set('IN2', false);
    await wait(100);
    expect(status()).toMatchObject({ sentence: 'Issuing a label', tone: 'good' });
  },
);

test('a Firmata board that hangs loses its status within 2 s, and a PAUSE that it holds is never dropped', async () => {
  const { set, wait, status, printer, emulator, port, session } = await watched();
  await set('IN2', true);
  await wait(100);
  printer.hostIssue(3);
  emulator.setFault('board-hung', true);
  await wait(2000);
  expect(status()).toMatchObject({ sentence: 'The board does not reply; PAUSE was held', tone: 'error' });
  expect(status().lamps.filter(({ on }) => on !== undefined)).toEqual([]);
  expect(session.signals.caution).toMatch(/PAUSE is held/);
  await expect(port.pulse('IN0')).rejects.toThrow('stopped replying');
  await wait(60_000);
  emulator.setFault('board-hung', false);
  await wait(4000);
  expect([port.levels.OUT2, printer.totals.issued]).toEqual([true, 0]);
});

test('a board that hangs with ISSUE on is told of, and ISSUE is off once it is back', async () => {
  const { set, wait, status, printer, emulator } = await watched();
  printer.hostIssue(1);
  await set('IN1', true);
  await wait(100);
  emulator.setFault('board-hung', true);
  await wait(2000);
  expect(status().advice).toContain('ISSUE may still be on');
  emulator.setFault('board-hung', false);
  await wait(3000);
  expect(status().sentence).toBe('The board stopped replying for a time while ISSUE was held · On and at rest');
});

test('the questions that show a board alive fold into one row, and one asked by hand is answered', async () => {
  const { wait, conversation, ask, emulator } = await watched();
  emulator.world.loseByte('to-unit');
  await wait(3000);
  const { length } = conversation.rows();
  await wait(10_000);
  expect(conversation.rows()).toHaveLength(length);
  expect(await ask(Uint8Array.of(0xf9))).toBe('F9 02 05');
  await wait(3000);
  expect(conversation.state.lapse).toBeUndefined();
});

test.each([0, 1, 2])('losing byte %i of the end of an ISSUE pulse gives no second label', async (at) => {
  const { set, wait, printer, emulator } = await watched();
  printer.hostIssue(1);
  await wait(1000);
  await set('IN1', true);
  await wait(100);
  emulator.world.loseByte('to-unit', at);
  await set('IN1', false);
  await wait(3000);
  expect(printer.totals.issued).toBe(2);
});

test('a board that lost the end of a question still hears the end of an ISSUE pulse', async () => {
  const { set, wait, printer, emulator } = await watched();
  printer.hostIssue(1);
  await wait(1000);
  await set('IN1', true);
  await wait(10);
  emulator.world.loseByte('to-unit', 3);
  while (emulator.world.mishaps === 0) await wait(10);
  await set('IN1', false);
  await wait(3000);
  expect(printer.totals.issued).toBe(2);
});

test.each(
  [0, 1, 2].flatMap((at) => [
    ['lost', at],
    ['stray', at],
  ]),
)('a %s byte at %i in a report neither hides an error nor makes other edges', async (kind, at) => {
  const { wait, status, chart, emulator } = await watched();
  await wait(100);
  if (kind === 'lost') emulator.world.loseByte('from-unit', at);
  else emulator.world.addStrayByte(0, at);
  emulator.setFault('ribbon', true);
  await wait(100);
  expect(status().tone).toBe('error');
  expect(chart().said).toMatch(/^ERROR on[^\n]*$/);
});

test('the issue that resumes after a PAUSE during an error is not blamed on a wire', async () => {
  const { set, wait, jam, status, chart, printer } = await watched({ choices: { 'pause-in-error': 'ignored' } });
  printer.hostIssue(2);
  await wait(200);
  await jam();
  await set('IN2', true);
  await wait(5000);
  printer.pressRestart();
  await wait(5000);
  expect(printer.totals.issued).toBe(2);
  expect(chart().violations).toEqual([]);
  expect(chart().said).toContain('ISSUING on, though PAUSE is on: PAUSE was on during the error');
  expect(status()).toMatchObject({ sentence: 'At rest; PAUSE is on, but it has not paused', tone: 'warning' });
});

test('an ACTIVATE that had no effect does not excuse an unactivated issue 60 s later', async () => {
  const { pulse, wait, chart, printer, emulator, port } = await watched({ settings: IN_LINE });
  printer.hostIssue(1);
  printer.pressPause();
  await wait(100);
  await pulse('IN2');
  await wait(60_000);
  expect(chart().said).toContain('ACTIVATE had no effect');
  // Other equipment on the same input.
  printer.pressRestart();
  printer.setInput('IN2', true);
  await wait(1000);
  expect([emulator.printer.totals.issued, port.levels.IN2]).toEqual([1, false]);
  expect(chart().violations).toEqual([expect.stringMatching(/no ACTIVATE pulse.*unused ACTIVATE of 60 s ago/)]);
});

test('an ACTIVATE that started a Feed Command excuses no later issue either', async () => {
  const { pulse, wait, chart, printer } = await watched({ settings: IN_LINE });
  printer.hostFeed();
  printer.hostIssue(1);
  await wait(100);
  await pulse('IN2');
  await wait(5000);
  printer.setInput('IN2', true);
  await wait(1000);
  expect(chart().violations).toEqual([expect.stringContaining('no ACTIVATE pulse')]);
});

test('a computer that is held up widens the stated error, and a minute later the chart says that it is over', async () => {
  const { clock, wait, chart } = await watched();
  clock.timeMs += 250;
  await wait(1000);
  expect(chart().trace.samplingMs).toBeGreaterThanOrEqual(150);
  await wait(61_000);
  expect(chart().trace.samplingMs).toBe(20);
  expect(chart().trace.times.errorMs).toBeGreaterThanOrEqual(150);
});

test('a slow board widens the stated error of the chart’s times', async () => {
  const samplingMs = async (delay) => (await watched({ choices: { 'reply-delay': delay } })).port.samplingMs;
  expect(await samplingMs('2-6')).toBe(20);
  expect(await samplingMs('250-300')).toBeGreaterThanOrEqual(300);
});
