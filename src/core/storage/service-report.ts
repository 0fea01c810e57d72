import * as v from 'valibot';
import { accept, refuse, type Parsed } from '../bytes/parsed';
import type { StoredKind } from './documents';
import { readVersionedJson } from './versioned-json';

const FORMAT = { format: 'inkwire-service-report', version: 1 };

const text = v.string();
const number = v.number();
const tone = v.picklist(['good', 'plain', 'warning', 'error']);
const list = <Item extends v.GenericSchema>(
  item: Item,
): v.GenericSchema<v.InferInput<Item>[], readonly v.InferOutput<Item>[]> => v.pipe(v.array(item), v.readonly());

/** One line of proof. `t` is the capture's time, and `times` is how often in a row it happened. */
const evidence = v.object({
  t: number,
  kind: v.picklist(['tx', 'rx', 'event', 'answer']),
  bytes: list(number),
  text,
  times: number,
});
const check = v.object({ tone, check: text, result: text, evidence: list(evidence) });

/** What a troubleshooter has established. It grows while the test runs. */
const testResult = v.object({
  procedure: text,
  link: text,
  emulated: v.boolean(),
  findings: v.array(check),
  changes: v.array(text),
  /** The line settings at the end. */
  line: text,
  /** Absent while it runs. */
  end: v.optional(v.picklist(['finished', 'stopped', 'lost', 'failed'])),
  /** Present only if it finished. */
  verdict: v.optional(v.object({ id: text, name: text, tone: v.optional(tone), remedy: list(text) })),
  /** The state that the unit was left in. */
  left: v.optional(text),
});

/** One kind of trouble in a capture. `count` may be more than the examples that are kept. */
const summaryFinding = v.object({
  group: v.picklist(['unit', 'computer', 'link']),
  tone,
  name: text,
  advice: text,
  count: number,
  examples: list(v.object({ t: number, text })),
});

/** How many there were in each step of time from `startT`, and in which steps there was trouble. */
const rate = v.object({
  noun: text,
  startT: number,
  stepMs: number,
  counts: list(number),
  troubled: list(v.boolean()),
});

const captureSummary = v.object({
  emulated: v.boolean(),
  /** With no times, a `t` only gives a row's place. */
  timed: v.boolean(),
  /** When its time was zero, since 1970, if it has the time of day. */
  startMs: v.optional(number),
  /** Where the time of day jumped, if it did. */
  clockSteps: v.optional(list(v.object({ t: number, shiftMs: number }))),
  verdict: v.object({ tone, name: text, advice: text }),
  /** If the verdict is a cause, it is the first of these. */
  findings: list(summaryFinding),
  facts: list(v.object({ name: text, value: text, t: v.optional(number) })),
  /** What this capture cannot show. */
  limits: list(text),
  rate: v.optional(rate),
});

const serviceReport = v.object({
  device: text,
  started: v.pipe(text, v.isoTimestamp()),
  /** The name of the capture that it was made from. */
  capture: text,
  details: v.object({ site: text, technician: text, work: text }),
  test: v.optional(testResult),
  /** Those that earlier tests in the same capture met. */
  earlierFaults: list(text),
  summary: v.optional(v.object({ ...captureSummary.entries, capture: text })),
});

export type Evidence = v.InferOutput<typeof evidence>;
export type Check = v.InferOutput<typeof check>;
export type TestResult = v.InferOutput<typeof testResult>;
export type SummaryFinding = v.InferOutput<typeof summaryFinding>;
export type Rate = v.InferOutput<typeof rate>;
export type CaptureSummary = v.InferOutput<typeof captureSummary>;
export type ServiceReport = v.InferOutput<typeof serviceReport>;
export type ReportSummary = NonNullable<ServiceReport['summary']>;

const isFault = (found: { readonly tone?: string }): boolean => found.tone !== 'good' && found.tone !== 'plain';

function testFaults({ test }: ServiceReport): string[] {
  const checks = test?.findings.filter(isFault).map(({ check, result }) => `${check}: ${result}`) ?? [];
  return [...checks, ...(test?.verdict && isFault(test.verdict) ? [test.verdict.name] : [])];
}

/** Every fault that was met, also one that was cured on the way. */
export function faultsMet(report: ServiceReport): string[] {
  const now = testFaults(report);
  const earlier = report.earlierFaults.filter((fault) => !now.includes(fault));
  const captured = report.summary?.findings.filter(isFault) ?? [];
  return [
    ...new Set([
      ...earlier.map((fault) => `In an earlier test: ${fault}`),
      ...now,
      ...captured.map(({ name, count }) => `In the capture: ${name}${count > 1 ? ` (${count} times)` : ''}`),
    ]),
  ];
}

/** A new report goes on from the last one of its capture. After any other, only the technician is the same. */
export function startReport(
  parts: Pick<ServiceReport, 'device' | 'started' | 'capture' | 'test' | 'summary'>,
  older: readonly ServiceReport[],
): ServiceReport {
  const last = older.findLast(({ capture }) => capture === parts.capture);
  const sameUnit = older.filter(
    ({ capture, test }) => capture === parts.capture && test?.emulated === (parts.test ?? parts.summary)?.emulated,
  );
  return {
    ...parts,
    details: last?.details ?? { site: '', technician: older.at(-1)?.details.technician ?? '', work: '' },
    earlierFaults: [...new Set(sameUnit.flatMap((report) => [...report.earlierFaults, ...testFaults(report)]))],
  };
}

function readReport(stored: string): Parsed<ServiceReport> {
  const json = readVersionedJson(stored, { ...FORMAT, noun: 'a service report', foreign: 'It is not a report.' });
  if (!json.ok) return json;
  const read = v.safeParse(serviceReport, json.value);
  return read.success ? accept(read.output) : refuse(`It is damaged at “${v.getDotPath(read.issues[0]) ?? ''}”.`);
}

export function reportKind(deviceId: string): StoredKind<ServiceReport> {
  return {
    kind: `report.${deviceId}`,
    noun: 'report',
    read: readReport,
    write: (report) => JSON.stringify({ ...FORMAT, ...report }),
  };
}
