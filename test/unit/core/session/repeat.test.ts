import { expect, test } from 'vitest';
import { Repeat } from '../../../../src/core/session/repeat';
import { runTask } from '../../../../src/core/task/task';
import { device } from '../../../../src/devices/generic/device';
import { emulate, hex, wire } from '../../../support/wired';

const timesOf = (records, byte) =>
  records.filter(({ dir, bytes }) => dir === 'tx' && bytes[0] === byte).map(({ t }) => t);

test('sends every 200 ms for five minutes with no drift, and lets other sends through', async () => {
  const { session, clock, records } = await wire(device, () => ({ receive() {} }));
  const repeat = new Repeat(session, 'A', 200, hex('41'), {});
  await clock.advance(300);
  expect((await clock.until(session.send(hex('42')))).end).toBe('done');
  await clock.advance(299_750);
  repeat.stop();
  await clock.advance(1000);
  const times = timesOf(records, 0x41);
  expect([times.length, times.at(-1), repeat.sent, await repeat.ended]).toEqual([1501, 300_000, 1501, undefined]);
});

test('makes no burst after a hold, and sends nothing once it is stopped', async () => {
  const { session, clock, records } = await emulate(device, { line: { flow: 'dtr-dsr' } });
  await session.setOutputs({ dtr: false });
  new Repeat(session, 'A', 200, hex('41'), {});
  const waiting = new Repeat(session, 'B', 200, hex('42'), {});
  await clock.advance(1050);
  waiting.stop();
  await session.setOutputs({ dtr: true });
  await clock.advance(400);
  expect([timesOf(records, 0x41), timesOf(records, 0x42)]).toEqual([[1050, 1200, 1400], []]);
});

test.each([
  ['an unplugging', ({ unplug }) => unplug(), /connection was lost/],
  ['a task', ({ session }) => runTask(session, { name: 'a test', run: (task) => task.wait(500) }), /in use by a test/],
])('ends at %s, and says so', async (_, act, why) => {
  const wired = await emulate(device);
  const { ended } = new Repeat(wired.session, 'A', 200, hex('41'), {});
  await wired.clock.advance(100);
  act(wired);
  expect(await wired.clock.until(ended)).toMatch(why);
  await wired.clock.advance(2000);
  expect([wired.sent(), wired.session.repeats.size]).toEqual([[0x41], 0]);
});
