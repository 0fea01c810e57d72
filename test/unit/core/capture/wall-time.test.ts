import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Capture } from '../../../../src/core/capture/capture';
import { readJsonLines } from '../../../../src/core/capture/json-lines-reader';
import { WallTime } from '../../../../src/core/capture/wall-time';
import { describeEvent } from '../../../../src/core/protocol/event-text';
import { OpenedCapture } from '../../../../src/core/session/opened-capture';
import { dayText, timeOfDay, timeText } from '../../../../src/core/session/row-time';
import { readTime } from '../../../../src/core/session/row-time-reader';
import { reportKind, startReport } from '../../../../src/core/storage/service-report';
import { device } from '../../../../src/devices/ijl3/device';
import { summariser } from '../../../../src/devices/ijl3/tasks/summary';
import { EXPORTS } from '../../../../src/features/logs/exports';
import { Analysis } from '../../../../src/features/summary/analysis';
import { SummaryReader } from '../../../../src/features/summary/summary-reader';
import { placeText } from '../../../../src/ui/report/summary-views';
import { FakeClock } from '../../../support/fake-clock';
import { openLog } from '../../../support/logs';
import { summaryOf } from '../../../support/summary';

const HOUR = 3_600_000;
const START = Date.parse('2026-01-05T09:30:00.000Z');
const OPEN = { event: 'open', link: 'Serial port', emulated: false, settings: device.line };
/** The fixture's three requests: before a sleep of 12 hours, after it, and after the clock was set back by one. */
const REQUESTS = [500, 1500, 8000];
const SENT = [START + 500, START + 12 * HOUR + 1500, START + 11 * HOUR + 8000];

const fixture = () => readJsonLines('a', readFileSync('test/fixtures/capture-v1-clock.jsonl', 'utf8')).value;

function recording() {
  const fake = new FakeClock();
  const off = { wallMs: 0, pageMs: 0 };
  const now = () => fake.now() + off.pageMs;
  const clock = { now, at: (ms, run) => fake.at(ms - off.pageMs, run), wallMs: () => START + now() + off.wallMs };
  const [capture, records] = [new Capture(clock), []];
  capture.read((record) => records.push(record));
  capture.append(OPEN);
  return { fake, off, capture, records };
}

test('a jump is recorded before the next record, or within two seconds, and drift is not', () => {
  const { fake, off, capture, records } = recording();
  off.wallMs = 900;
  fake.tick(HOUR);
  off.wallMs = 12 * HOUR;
  capture.append({ dir: 'rx', bytes: Uint8Array.of(1) });
  off.wallMs -= HOUR;
  fake.tick(2000);
  expect(records).toMatchObject([
    { t: 0, wall: '2026-01-05T09:30:00.000Z' },
    { t: HOUR, event: 'clock', wall: '2026-01-05T22:30:00.000Z', jumpMs: 12 * HOUR },
    { t: HOUR, dir: 'rx' },
    { t: HOUR + 2000, event: 'clock', wall: '2026-01-05T21:30:02.000Z', jumpMs: -HOUR },
  ]);
  expect(describeEvent(records[1]).summary).toMatch(/slept for 12 h/);
  expect(describeEvent(records[3]).summary).toMatch(/went back by 60 min/);
});

test('a sleep in which both clocks go on is a pause, and one with the port closed is in the next opening', () => {
  const { fake, off, capture, records } = recording();
  off.pageMs = 3 * HOUR;
  capture.append({ event: 'lost' });
  off.wallMs = HOUR;
  fake.tick(60_000);
  capture.append(OPEN);
  expect(records.slice(1)).toMatchObject([
    { event: 'clock', jumpMs: 0, pausedMs: 3 * HOUR },
    { event: 'lost' },
    { event: 'open', wall: '2026-01-05T13:31:00.000Z' },
  ]);
});

test('an opened capture shows the time of day after each jump, and goes to one that is typed', async () => {
  const [clock, opened] = [new FakeClock(), new OpenedCapture(device, fixture(), () => ({}))];
  await clock.until(opened.load(clock));
  const shown = REQUESTS.map((t) => timeText('day', opened.wallTime, t));
  expect(shown).toEqual(SENT.map(timeOfDay));
  expect(shown.map((text) => readTime(text, opened.wallTime, 8005).value)).toEqual(REQUESTS);
  expect(readTime(timeOfDay(START + HOUR), opened.wallTime, 8005).value).toBe(1000);
});

async function exported(id) {
  const pieces = [];
  for await (const piece of EXPORTS.find((each) => each.id === id).write(fixture(), device, { trafficTime: 'day' }))
    pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

test('CSV, text and the packets of pcapng have the time of day', async () => {
  const [csv, text, pcapng] = await Promise.all(['csv', 'text', 'pcapng'].map(exported));
  for (const ms of SENT) {
    expect(String(csv)).toContain(`${dayText(ms)} ${timeOfDay(ms)},TX`);
    expect(String(text)).toContain(`${timeOfDay(ms)} TX`);
    const stamp = Buffer.alloc(8);
    stamp.writeUInt32BE(Math.floor(ms / 1000));
    stamp.writeUInt32BE((ms % 1000) * 1000, 4);
    expect(pcapng.includes(stamp)).toBe(true);
  }
});

test.each(['text', 'pcapng'])('%s opens again with both kinds of time', async (id) => {
  const { source, records, warnings } = await openLog(await exported(id));
  const wallTime = WallTime.from(source.header.started);
  records.forEach((record) => wallTime.push(record));
  const sent = records.filter(({ dir }) => dir === 'tx').map(({ t }) => t);
  expect([sent, sent.map((t) => wallTime.at(t)), warnings]).toEqual([REQUESTS, SENT, []]);
});

test('a stored report has the length with the sleep, and the time of day after it', async () => {
  const clock = new FakeClock();
  const reader = new SummaryReader(new Analysis(device, summariser, () => ({})), fixture(), clock);
  await clock.until(reader.caughtUp);
  const kind = reportKind('ijl3');
  const parts = { device: 'ijl3', started: '2026-01-06T08:00:00.000Z', capture: 'a', summary: reader.forReport };
  const { summary } = kind.read(kind.write(startReport(parts, []))).value;
  expect(REQUESTS.map((t) => placeText(summary, t))).toEqual(SENT.map(timeOfDay));
  expect(summary.facts.slice(-2)).toMatchObject([
    { value: expect.stringMatching(/^12 h 0 min/) },
    { name: 'Gaps', t: 1000 },
  ]);
});

test('a reply that was owed when the computer slept is not held against the unit', () => {
  const poll = (t) => [
    { t, dir: 'tx', bytes: Uint8Array.of(2, 0x53) },
    { t: t + 5, dir: 'rx', bytes: Uint8Array.of(0x68) },
  ];
  const pause = { t: HOUR, event: 'clock', wall: '2026-01-05T10:30:00.000Z', jumpMs: 0, pausedMs: HOUR - 5000 };
  const records = [{ t: 0, ...OPEN }, ...poll(4000), poll(5000)[0], pause, { t: HOUR, event: 'timeout' }];
  expect(summaryOf(device, summariser, [...records, ...poll(HOUR + 9)]).names).toEqual([]);
});
