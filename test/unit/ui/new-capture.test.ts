import { afterEach, expect, test, vi } from 'vitest';
import { writeJsonLines } from '../../../src/core/capture/json-lines';
import { readJsonLines } from '../../../src/core/capture/json-lines-reader';
import { sleep } from '../../../src/core/link/clock';
import { OpenedCapture } from '../../../src/core/session/opened-capture';
import { device as ijl3 } from '../../../src/devices/ijl3/device';
import { device as toshiba } from '../../../src/devices/toshiba-io/device';
import { leaveGuard } from '../../../src/ui/services/leave-guard';
import { createServices } from '../../../src/ui/services/services';
import { FakeClock } from '../../support/fake-clock';
import { FakeSerial } from '../../support/fake-serial';
import { hex } from '../../support/wired';

// Storage refuses everything, so each capture stays with its recorder.
vi.mock('../../../src/ui/browser/capture-store', async (original) => ({
  ...(await original()),
  putSegment: () => Promise.reject(new Error('Full.')),
}));

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

async function emulated(device = ijl3) {
  const [serial, clock] = [new FakeSerial(), new FakeClock()];
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  vi.stubGlobal('navigator', { serial });
  for (const name of ['addEventListener', 'removeEventListener']) vi.stubGlobal(name, () => {});
  vi.stubGlobal('localStorage', { getItem: () => null, setItem: () => {} });
  serial.plug();
  const services = createServices(device, { all: [] }, clock);
  await services.connection.emulate();
  const wait = (ms) => clock.until(sleep(clock, ms));
  await wait(4000);
  /** A capture as it is after saving and opening its file. */
  const reopen = async ({ source }) => {
    let text = '';
    for await (const piece of writeJsonLines(source)) text += piece;
    const opened = new OpenedCapture(device, readJsonLines('saved', text).value, () => services.form.values);
    await clock.until(opened.load(clock));
    return Array.from({ length: opened.rows.length }, (_, index) => ({
      ...opened.rows.at(index),
      moment: opened.rows.momentAt(index),
    }));
  };
  return { ...services, clock, wait, reopen };
}

const brief = (rows) => rows.map(({ t, summary }) => `${t} ${summary}`);

test('a new capture waits for a reply, keeps what is known, and opens as it was listed', async () => {
  const { traffic, connection, clock, wait, reopen } = await emulated();
  const { conversation, recorder: first } = traffic;
  const events = [];
  conversation.records.listen(({ event }) => event && events.push(event));
  void connection.session.send(hex('02 4C 56 03 41 37'));
  await wait(1);
  await clock.until(traffic.newCapture());
  expect((await reopen(first)).at(-1).summary).toBe('Version: IJL/3');
  expect([conversation.contact, events]).toEqual(['answering', []]);

  await wait(2100);
  const rows = await reopen(traffic.recorder);
  expect(brief(rows)).toEqual(brief(conversation.rows()));
  expect(rows[0]).toMatchObject({ t: 0, reset: false, event: { event: 'open', emulated: true } });
  expect(rows.at(-1).lastT).toBeLessThan(2100);
});

test('a new capture begins with the signals as they stand', async () => {
  const { traffic, clock, reopen } = await emulated(toshiba);
  const { state } = traffic.conversation;
  await clock.until(traffic.newCapture());
  expect(traffic.conversation.state).toBe(state);
  expect(Object.keys(state.levels)).not.toEqual([]);
  expect((await reopen(traffic.recorder)).at(-1).moment.state.levels).toEqual(state.levels);
});

test('only a change between emulator and port starts a capture by itself', async () => {
  const { traffic, connection, clock, reopen } = await emulated();
  const recorders = new Set([traffic.recorder]);
  for (const connect of ['emulate', 'connect', 'connect', 'emulate']) {
    await clock.until(connection.end());
    await clock.until(connection[connect]());
    recorders.add(traffic.recorder);
  }
  const links = [];
  for (const recorder of recorders) {
    const rows = await reopen(recorder);
    expect(rows[0].t).toBe(0);
    links.push(rows.flatMap(({ event }) => (event?.event === 'open' ? [event.emulated] : [])));
  }
  expect(links).toEqual([[true, true], [false, false], [true]]);
});

test('an earlier capture that storage refused is guarded until it is saved', async () => {
  const watched = vi.spyOn(leaveGuard, 'watchUnsaved');
  const { traffic, connection, clock } = await emulated();
  const risks = () => watched.mock.calls.map(([risk]) => risk()).filter(Boolean);
  const first = traffic.recorder;
  await clock.until(connection.end());
  await clock.until(traffic.newCapture());
  expect([traffic.unstored, risks()]).toEqual([[first], ['A capture is not stored. Use Save capture to save it.']]);
  first.saving()();
  expect([traffic.unstored, risks()]).toEqual([[], []]);
});
