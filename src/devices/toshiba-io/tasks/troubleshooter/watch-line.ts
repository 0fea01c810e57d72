import { plural } from '../../../../core/bytes/parsed';
import type { Cause, Probe } from '../../../../features/troubleshoot/contract';
import { breaksRule } from '../../protocol/finding';
import { DAMAGED_REPORT } from '../../protocol/listening';
import { isInput } from '../../protocol/pins';
import type { SignalState } from '../../protocol/state';
import { Trace } from '../../protocol/trace/trace';
import {
  AWAITS_ACTIVATE,
  brokenRule,
  ERROR_CLEARED,
  LINE_RUNS,
  NO_EFFECT,
  PAUSED,
  PLC_PAUSES,
  QUIET_LINE,
} from './causes';
import { readDisplay } from './display';

const WATCH_MS = 10_000;
const MAX_LISTED = 3;

async function watch(probe: Probe<SignalState>): Promise<Trace> {
  const { capture, conversation } = await probe.withSession((session) => Promise.resolve(session));
  const { levels, mode, samplingMs } = probe.state;
  const trace = new Trace();
  trace.start(capture.now, levels, mode, samplingMs, true);
  const unlisten = conversation.records.listen((record) => trace.push(record));
  await probe.wait(WATCH_MS).finally(unlisten);
  trace.advance(capture.now);
  return trace;
}

/** The examination for listen-only mode, which judges by what the PLC and the printer do by themselves. */
export async function watchLine(probe: Probe<SignalState>): Promise<Cause> {
  probe.doing('Listening to the PLC and the printer');
  const { findings, samples, tally, levels, mode } = await watch(probe);
  const broken = findings.filter(breaksRule);
  const unanswered = findings.filter(
    ({ pin, verdict, rule }) => isInput(pin) && verdict === 'possible' && rule !== DAMAGED_REPORT,
  );
  probe.found(
    'plain',
    'The line',
    `In ${WATCH_MS / 1000} s: ${plural(tally.issues, 'issue')}, ${plural(tally.errors, 'error')}.`,
  );
  for (const text of [...new Set([...broken, ...unanswered].map((finding) => finding.text))].slice(0, MAX_LISTED))
    probe.found('warning', 'Signals', text);

  // On a running line the display changes faster than it can be compared with the wires.
  const isStopped = levels.OUT3 === true || levels.OUT5 === false;
  const isIssuing = samples.some((sample) => sample.levels.OUT1);
  const shown = isStopped || !isIssuing ? await readDisplay(probe) : undefined;
  const isHeld = mode === 'standard' && !isIssuing && samples.every((sample) => sample.levels.IN2);
  if (isHeld && shown === PAUSED) return PLC_PAUSES;
  // An in-line display says PAUSE whenever a label waits, and ACTIVATE may be coming and failing.
  const isExplained = shown === AWAITS_ACTIVATE && broken.length + unanswered.length > 0;
  if (shown && !isExplained) return shown;
  if (broken[0]) return brokenRule(broken[0].text);
  if (unanswered.length > 0) return NO_EFFECT;
  if (tally.errors > 0) return ERROR_CLEARED;
  return tally.issues > 0 ? LINE_RUNS : QUIET_LINE;
}
