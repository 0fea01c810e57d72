import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PINS, type Levels } from '../../../../src/devices/toshiba-io/protocol/pins';
import { guessReading, traceOfDump } from '../../../../src/devices/toshiba-io/protocol/trace/dump-trace';
import { nextEdge, stretches } from '../../../../src/devices/toshiba-io/protocol/trace/measure';
import { Trace } from '../../../../src/devices/toshiba-io/protocol/trace/trace';
import { readVcd } from '../../../../src/devices/toshiba-io/protocol/trace/vcd-reader';
import { writeVcd } from '../../../../src/devices/toshiba-io/protocol/trace/vcd-writer';
import { Viewport } from '../../../../src/devices/toshiba-io/protocol/trace/viewport';

const FIXTURE = 'test/fixtures/signals-v1.vcd';
const V1 = readFileSync(FIXTURE, 'utf8');
const HEAD = '$timescale 1ms $end\n$var wire 1 ! FEED $end\n$enddefinitions $end\n';
const REST = Object.fromEntries(PINS.map((pin) => [pin, pin === 'OUT5']));

function dumpOf(text: string | Buffer) {
  const read = readVcd(Buffer.from(text));
  if (!read.ok) throw new Error(read.message);
  return read.value;
}
const imported = (text: string | Buffer) => traceOfDump(dumpOf(text), guessReading(dumpOf(text), 'standard'));

function traced(changes: [number, Levels][], most?: number) {
  const trace = new Trace(most);
  trace.push({ t: 0, event: 'signals', levels: REST, samplingMs: 10, mode: 'standard' });
  for (const [t, levels] of changes) trace.push({ t, event: 'signals', levels });
  return trace;
}
const issue = (t: number): [number, Levels][] => [
  [t, { OUT1: true }],
  [t + 600, { OUT1: false }],
];

test('a version 1 file opens, is explained, and is written as it was', () => {
  const trace = imported(V1);
  expect(trace).toMatchObject({ mode: 'in-line', samplingMs: 10, endT: 1500 });
  expect(trace.findings.map(({ text }) => text)).toContain('ACTIVATE lasted 42 ms; it needs 80');
  expect(writeVcd(trace)).toBe(V1);
  expect(imported(Buffer.from(`\ufeff${V1.replaceAll('\n', '\r\n')}`, 'utf16le')).samples).toEqual(trace.samples);
});

test('counts issues, cycle and rate, but not an issue that an error stopped', () => {
  const { tally, times } = traced([...issue(1000), ...issue(2000), ...issue(4000), [4610, { OUT3: true }]]);
  expect([tally.issues, tally.errors, times.spreads.cycle.lastMs, times.perMinute]).toEqual([2, 1, 2000, 40]);
});

test('memory is bounded, and the counts go on', () => {
  const trace = traced(Array.from({ length: 500 }, (_, at) => issue(1000 * at + 1)).flat(), 100);
  expect(Math.max(trace.samples.length, trace.findings.length)).toBeLessThanOrEqual(100);
  expect([trace.dropped + trace.samples.length, trace.tally.issues]).toEqual([1001, 500]);
});

test('a width is whole only if both edges were seen, and nothing is known after the link ends', () => {
  const trace = traced([...issue(1000), [2000, { OUT1: true }]]);
  trace.push({ t: 2100, event: 'lost' });
  expect(stretches(trace, 'OUT1', 1200, 9000)).toEqual([
    { fromT: 1000, toT: 1600, on: true, whole: true },
    { fromT: 1600, toT: 2000, on: false, whole: true },
    { fromT: 2000, toT: 2100, on: true, whole: false },
  ]);
  expect([trace.levels, trace.tally.issues]).toEqual([{}, 1]);
  expect([nextEdge(trace, 'OUT1', 1600, 1), nextEdge(trace, 'OUT1', 1600, -1)]).toEqual([2000, 1000]);
});

test('a cursor snaps to a change and stays put through a zoom', () => {
  const view = new Viewport(traced([...issue(1000), ...issue(50_000)]));
  view.place('A', 1590, 20);
  view.zoom(0.5);
  expect([view.cursors.A, view.fromT, view.spanMs, view.following]).toEqual([1600, 800, 5000, false]);
});

test('reads a simulator’s file, and wires that are assigned by hand', () => {
  const text = `$date today $end $timescale\n 10 ns\n$end $scope module top $end
    $var reg 1 # tb.pre_backfeed $end $var wire 8 $ bus [7:0] $end $var real 64 r volts $end
    $var wire 1 1! out5 $end $var wire 1 b D3 $end $upscope $end $enddefinitions $end
    $dumpvars x# b1010 $ r2.5e1 r 11! 1b $end #100000 b1 # 0b $comment #1 $end #300000 Z#`;
  expect(dumpOf(text).skipped).toEqual(['bus [7:0]', 'volts']);
  expect(imported(text).samples).toEqual([
    { t: 0, levels: { OUT5: true } },
    { t: 1, levels: { OUT5: true, IN3: true } },
    { t: 3, levels: { OUT5: true } },
  ]);
  const assigned = traceOfDump(dumpOf(text), { mode: 'standard', pins: { OUT3: { wire: 2, inverted: true } } });
  expect(assigned.samples.map(({ levels }) => levels.OUT3)).toEqual([false, true]);
});

test.each([
  ['time,FEED\n0,1', /^Line 1: .*not a VCD/],
  [`${HEAD}#5\n1!\n#4`, /^Line 6: .*earlier/],
  [`${HEAD}#0\n1?`, /^Line 5: no \$var declares the code “\?”/],
  [`${HEAD}#1e\n`, /^Line 4: .*not a time/],
  [HEAD.replace('1ms', '1 week'), /^Line 1: .*not a timescale/],
  [HEAD.replace('FEED $end', 'FEED'), /^Line 2: .*no \$end/],
  ['$var wire 1 ! FEED $end\n#0', /^Line 2: no \$timescale/],
  [HEAD, /none of them a level/],
])('refuses bad file %# with its cause', (text, message) => {
  expect(() => dumpOf(text)).toThrow(message);
});

test('refuses a file past the limit', () => {
  expect(() => dumpOf(HEAD + '1!\n0!\n'.repeat(50_001))).toThrow(/Line 100004: .*100,000 changes/);
});

test('any trace survives export and import', () => {
  const step = fc.tuple(
    fc.integer({ min: 1, max: 1e7 }),
    fc.constantFrom(...PINS),
    fc.option(fc.boolean(), { nil: undefined }),
  );
  fc.assert(
    fc.property(fc.array(step), fc.constantFrom('standard', 'in-line'), (steps, mode) => {
      const trace = new Trace();
      trace.start(0, REST, mode, 4);
      let ticks = 0;
      for (const [gap, pin, on] of steps) trace.change((ticks += gap) / 10, { [pin]: on });
      trace.advance((ticks + 1) / 10);
      const back = imported(writeVcd(trace));
      expect([back.mode, back.samples, back.findings]).toEqual([mode, trace.samples, trace.findings]);
    }),
  );
});

test('a damaged file is read or refused, and never throws', () => {
  fc.assert(
    fc.property(fc.nat(V1.length), fc.nat(20), fc.string(), (at, cut, put) => {
      const read = readVcd(Buffer.from(V1.slice(0, at) + put + V1.slice(at + cut)));
      if (read.ok) expect(traceOfDump(read.value, guessReading(read.value, 'standard')).endT).toBe(read.value.endT);
      else expect(read.message).toMatch(/^(Line \d+:|It) /);
    }),
  );
});

test('sigrok-cli reads the export, and what it saves opens again', { timeout: 60_000 }, ({ skip }) => {
  skip(!process.env.CI && spawnSync('sigrok-cli', ['-V']).status !== 0, 'sigrok-cli is not installed');
  const trace = imported(V1);
  expect(writeVcd(trace)).toBe(V1);
  const sigrok = (format: string) =>
    execFileSync('sigrok-cli', ['-I', 'vcd', '-i', FIXTURE, '-O', format], { encoding: 'utf8' });
  const rows = sigrok('csv')
    .split('\n')
    .filter((row) => /^[01],[01],[01]$/.test(row));
  const high = (column: number) => rows.filter((row) => row[2 * column] === '1').length;
  expect([rows.length, high(0), high(1), high(2)]).toEqual([15_000, 1420, 6000, 11_800]);
  const back = imported(sigrok('vcd'));
  expect([back.mode, back.samplingMs, back.samples]).toEqual(['in-line', 0.1, trace.samples]);
});
