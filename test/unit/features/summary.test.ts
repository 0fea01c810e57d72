import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DEVICES } from '../../../src/app/devices';
import type { CaptureRecord } from '../../../src/core/capture/record';
import { memorySource } from '../../../src/core/capture/source';
import { Emitter } from '../../../src/core/emitter';
import { device as generic } from '../../../src/devices/generic/device';
import { device as ijl3 } from '../../../src/devices/ijl3/device';
import { summariser } from '../../../src/devices/ijl3/tasks/summary';
import { Analysis } from '../../../src/features/summary/analysis';
import { Histogram } from '../../../src/features/summary/histogram';
import { DEFAULT_SUMMARISER } from '../../../src/features/summary/line-troubles';
import { SummaryReader } from '../../../src/features/summary/summary-reader';
import { FakeClock } from '../../support/fake-clock';
import { packet, POLL, Script, Shift } from '../../support/shift';
import { summaryOf } from '../../support/summary';
import { latin1 } from '../../support/wired';

const source = (records) => memorySource('shift', { device: 'ijl3', started: '' }, records);
const analysis = () => new Analysis(ijl3, summariser, () => ({}));

test('a live capture is followed, and each record is read once', async () => {
  const { lines } = new Shift().pages(1, 10).pages(12, 20);
  const [clock, live] = [new FakeClock(), new Emitter<CaptureRecord>()];
  const reader = new SummaryReader(analysis(), source(lines.slice(0, 40)), clock, live);
  for (const line of lines.slice(40, 60)) live.emit(line);
  await clock.advance(1000);
  expect(reader.summary.verdict.name).toBe('No problems found');
  for (const line of lines.slice(60)) live.emit(line);
  await clock.advance(1000);
  expect(reader.summary.findings).toEqual(summaryOf(ijl3, summariser, lines).findings);
  expect(reader.summary.verdict.name).toBe('Numbers were skipped');
  reader.stop();
  live.emit(lines[0]);
  await clock.advance(1000);
  expect(reader.analysis.records).toBe(lines.length);
});

test('reading gives way to the page, and can be stopped', async () => {
  let nowMs = 0;
  const paused: (() => void)[] = [];
  const busyClock = { now: () => nowMs++, at: (_, callback) => (paused.push(callback), () => undefined) };
  const reader = new SummaryReader(analysis(), source(new Shift().pages(1, 50).lines), busyClock);
  await new FakeClock().advance(0);
  expect([paused.length, reader.isReading]).toEqual([1, true]);
  reader.stop();
  paused[0]();
  await reader.caughtUp;
  expect(reader.analysis.records).toBeLessThan(20);
});

test('a capture that breaks off is summarised as far as it goes, and says so', async () => {
  const broken = {
    ...source([]),
    async *batches() {
      yield new Shift().pages(1, 3).lines;
      throw new Error('Line 9 is damaged.');
    },
  };
  const clock = new FakeClock();
  const reader = new SummaryReader(analysis(), broken, clock);
  await clock.until(reader.caughtUp);
  expect(reader.summary.limits).toEqual(['Only a part of it could be read. Line 9 is damaged.']);
  expect(reader.summary.facts[0].value).toBe('3 sent, 3 confirmed, 0 failed');
});

test('a trouble that goes on is counted whole, and kept in part', () => {
  const shift = new Shift();
  for (let count = 0; count < 500; count++) shift.ask(packet('Q'), '\x40');
  const [{ count, examples }] = summaryOf(ijl3, summariser, shift.lines).findings;
  expect([count, examples.length]).toEqual([500, 200]);
});

describe('a silence is told as it was', () => {
  const silent = <T extends Script>(script: T) => {
    for (let count = 0; count < 20; count++) script.ask(POLL, undefined, 600);
    return script;
  };
  const happen = (script, ...events) => {
    for (const event of events) script.wait(10).lines.push({ t: script.t, ...event });
    return script;
  };
  const dtr = (level) => ({ event: 'outputs', lines: { dtr: level } });
  const reopening = [{ event: 'close' }, { event: 'open', link: 'COM1', emulated: false, settings: ijl3.line }];
  const read = ({ lines }) => summaryOf(ijl3, summariser, lines);

  test.each([
    ['Then the computer reset the unit.', [dtr(false), dtr(true)]],
    ['Then the connection ended.', reopening],
  ])('when replies come again: %s', (ending, events) => {
    const after = (script) => read(happen(silent(script), ...events).ask(POLL, '\x68'));
    for (const [name, script] of [
      ['The replies stopped', new Shift()],
      ['The unit did not reply at first', new Script()],
    ]) {
      const { cause, evidence } = after(happen(script, { event: 'timeout' }));
      expect([cause, evidence.split('. ').at(-1)]).toEqual([name, ending]);
    }
  });

  test('when none ever comes', () => {
    const script = happen(silent(new Script()), { event: 'timeout' });
    expect(read(script)).toMatchObject({
      cause: 'No request got a reply',
      evidence: expect.stringMatching(/None came after that.$/),
    });
    expect(read(happen(script, { event: 'close' })).cause).toBe('No request got a reply');
  });

  test('a reply that is on its way is not missing', () => {
    expect(read(new Shift().send(POLL)).fact.Replies).toBe('2 received, none missing');
    expect(read(silent(new Shift()).ask(POLL, '\x60')).fact.Replies).toBe('3 received, 20 missing');
  });
});

test('whole seconds give no reply times', () => {
  const lines = new Shift().pages(1, 30).lines.map((line) => ({ ...line, t: 1000 * Math.floor(line.t / 1000) }));
  const { fact, cause } = summaryOf(ijl3, summariser, lines);
  expect([cause, fact['Reply time']]).toEqual(['No problems found', undefined]);
});

test('a device with no findings of its own gets its dissector’s errors', () => {
  const { lines } = new Shift().ask(packet('A'), '\x48').ask(POLL, '\x48');
  const { findings, fact, limits } = summaryOf(ijl3, DEFAULT_SUMMARISER, lines);
  expect(limits[0]).toContain('has no checks');
  expect(findings).toMatchObject([{ group: 'unit', name: expect.stringContaining('NOPRINTDATA'), count: 2 }]);
  expect(fact).not.toHaveProperty('Jobs');
});

test('a device with no findings of its own gives no all-clear', () => {
  const { lines } = new Shift().pages(1, 3);
  for (const records of [lines, lines.filter(({ dir }) => dir === 'tx')]) {
    expect(summaryOf(generic, DEFAULT_SUMMARISER, records)).toMatchObject({
      verdict: { name: 'No protocol was checked', tone: 'plain' },
      fact: { Findings: 'Not checked', Resets: 'Not checked' },
    });
  }
});

test('a histogram keeps its total and its size', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(1e12)), (times) => {
      const histogram = new Histogram();
      for (const ms of times) histogram.add(ms);
      expect(histogram.counts.reduce((sum, count) => sum + count, 0)).toBe(times.length);
      expect(histogram.counts.length).toBeLessThanOrEqual(120);
    }),
  );
});

const PIECES = [
  POLL,
  packet('P0A1'),
  packet('PIA1'),
  packet('C'),
  packet('R'),
  packet('A'),
  '\x05',
  '\x1b\x06',
  'No 123\r\n',
];
const bytes = fc.oneof(
  fc.constantFrom(...PIECES, ...'dep`vBEIJ\x13\x06\x17\x0c').map(latin1),
  fc.uint8Array({ maxLength: 9 }),
);
const steps = fc.array(fc.tuple(fc.nat(900), fc.constantFrom('tx', 'rx'), bytes), { maxLength: 24, size: 'max' });

test.each(DEVICES)(
  'any bytes give a summary for $name, with no job confirmed by the computer alone',
  async (manifest) => {
    const [{ device }, own] = await Promise.all([manifest.load(), manifest.summary?.()]);
    const read = (records) => summaryOf(device, own?.summariser ?? DEFAULT_SUMMARISER, records);
    fc.assert(
      fc.property(steps, (all) => {
        let t = 0;
        const records = all.map(([ms, dir, bytes]) => ({ t: (t += ms), dir, bytes }));
        expect(JSON.stringify(read(records).facts)).not.toMatch(/NaN|Infinity|undefined|-\d/);
        expect(read(records.filter(({ dir }) => dir === 'tx')).jobs.map(({ outcome }) => outcome)).not.toContain(
          'confirmed',
        );
      }),
    );
  },
);
