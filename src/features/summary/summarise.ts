import { grouped, plural, capitalised } from '../../core/bytes/parsed';
import type { CaptureSummary, Rate, SummaryFinding } from '../../core/storage/service-report';
import type { Analysis } from './analysis';
import { duration } from '../../core/bytes/duration';
import { Histogram } from './histogram';
import { NO_REPLY_AT_FIRST } from './reply-watch';

type Fact = CaptureSummary['facts'][number];

/** Requests were sent, and the capture has no byte from the unit to judge them by. */
const lacksReplies = ({ bytes, replies }: Analysis): boolean => bytes.tx > 0 && bytes.rx === 0 && !replies.sawTimeout;
/** The device has findings of its own. Without them, to find nothing says nothing of the unit. */
const knowsProtocol = ({ summariser }: Analysis): boolean => summariser.confirmedBy !== '';

const NO_PROTOCOL =
  'This device has no checks for a unit’s errors, resets or labels. To check those, choose the unit’s model under Device, and open the file again.';

function jobFacts(analysis: Analysis): Fact[] {
  const { ledger, summariser } = analysis;
  const { confirmed, failed, open, dropped } = ledger.outcomes;
  if (!knowsProtocol(analysis)) return [];
  const name = `${capitalised(summariser.noun)}s`;
  const sent = `${grouped(ledger.jobCount)} ${summariser.verb ?? 'sent'}`;
  if (ledger.jobCount === 0) return [{ name, value: 'None seen' }];
  if (lacksReplies(analysis)) return [{ name, value: `${sent}. The capture does not show what happened to them` }];
  const unsure = open + dropped > 0 ? `, ${grouped(open + dropped)} not confirmed` : '';
  return [{ name, value: `${sent}, ${grouped(confirmed)} confirmed, ${grouped(failed)} failed${unsure}` }];
}

function replyFacts(analysis: Analysis): Fact[] {
  const { replies, ledger, coarse } = analysis;
  if (replies.requests === 0 || lacksReplies(analysis)) return [];
  const { silences, slowest } = replies;
  const [trouble, t] = replies.ongoing(analysis.lastT) ?? [];
  const ended = silences.count > 0 && ledger.timed ? `, the longest ${duration(silences.longestMs)}` : '';
  const isSilent = trouble?.tone === 'error';
  const count = silences.count > 0 ? `${grouped(silences.count)}${ended}` : 'None';
  const silent = silences.count > 0 ? `${count}, and one to the end` : '1, to the end of the capture';
  const missed = replies.missed(analysis.lastT);
  const times = `usually ${duration(replies.medianMs)}, at most ${duration(slowest.ms)}`;
  return [
    {
      name: 'Replies',
      value: `${grouped(replies.replies)} received, ${missed > 0 ? grouped(missed) : 'none'} missing`,
    },
    ...(ledger.timed && !coarse && replies.replies > 0
      ? [{ name: 'Reply time', value: capitalised(times), t: slowest.t }]
      : []),
    {
      name: 'Silences',
      value: isSilent ? silent : count,
      t: isSilent ? t : silences.count > 0 ? silences.longestT : undefined,
    },
  ];
}

function facts(analysis: Analysis, findings: readonly SummaryFinding[]): Fact[] {
  const { ledger, bytes, lastT, wallTime, sleeps } = analysis;
  const { asked, unasked, firstT } = ledger.resets;
  const { newStarts } = ledger.sequences;
  const resets = [asked > 0 && `${grouped(asked)} by the computer`, unasked > 0 && `${grouped(unasked)} not asked for`];
  const cases = findings.reduce((sum, { count }) => sum + count, 0);
  const kinds = cases > 1 ? ` (${plural(findings.length, 'kind')})` : '';
  const length = ledger.timed ? `${duration(lastT - ledger.startT + wallTime.skippedMs)}, ` : '';
  const none = knowsProtocol(analysis) ? 'None seen' : 'Not checked';
  return [
    ...jobFacts(analysis),
    ...(newStarts
      ? [
          {
            name: 'Numbers',
            value: `${plural(newStarts.count, 'new start')}, first from ${newStarts.first}`,
            t: newStarts.t,
          },
        ]
      : []),
    { name: 'Findings', value: cases > 0 ? `${grouped(cases)}${kinds}` : none },
    { name: 'Resets', value: resets.filter(Boolean).join(', ') || none, t: firstT },
    ...replyFacts(analysis),
    { name: 'Capture', value: `${length}${plural(bytes.tx, 'byte')} sent, ${grouped(bytes.rx)} received` },
    ...(sleeps
      ? [
          {
            name: 'Gaps',
            value: `${sleeps.count > 1 ? `${grouped(sleeps.count)}. The first: ` : ''}${sleeps.text}`,
            t: sleeps.t,
          },
        ]
      : []),
  ];
}

function limits(analysis: Analysis): string[] {
  const { ledger, bytes, coarse, summariser, records } = analysis;
  const { open, dropped } = ledger.outcomes;
  const oneWay = lacksReplies(analysis);
  return [
    oneWay &&
      'It has no bytes from the unit, so it shows no errors or reply times. A repeated number may be a second try.',
    bytes.tx === 0 && bytes.rx > 0 && 'It has no bytes from the computer, so replies cannot be matched to requests.',
    analysis.sleeps !== undefined && 'It has gaps. What happened while the computer slept is not in it.',
    !ledger.timed && records > 1 && 'It has no times, so it shows no reply times or rate.',
    ledger.timed && coarse && 'Its times are whole seconds, which is not precise enough for reply times.',
    !oneWay && open + dropped > 0 && `“Not confirmed” does not mean failed. ${summariser.confirmedBy}`,
    ledger.jobs.length < ledger.jobCount &&
      `All ${summariser.noun}s are counted, but only the first ${grouped(ledger.jobs.length)} can be shown.`,
  ].filter((limit) => limit !== false);
}

function verdict(analysis: Analysis, cause: SummaryFinding | undefined): CaptureSummary['verdict'] {
  const { bytes, replies, ledger } = analysis;
  if (cause) return { tone: cause.tone, name: cause.name, advice: cause.advice };
  if (bytes.tx + bytes.rx + ledger.jobCount === 0) {
    const advice =
      analysis.records > 0 ? 'No bytes were sent or received.' : 'Connect to a unit, or open a capture or a log.';
    return { tone: 'plain', name: 'Nothing to check yet', advice };
  }
  if (!knowsProtocol(analysis)) return { tone: 'plain', name: 'No protocol was checked', advice: NO_PROTOCOL };
  if (lacksReplies(analysis) && replies.requests > 0) {
    const advice = 'Either the log has only one direction, or the unit never replied. What was sent has no mistake.';
    return { tone: 'plain', name: 'The capture has no reply from the unit', advice };
  }
  if (bytes.tx === 0 && bytes.rx > 0) {
    const advice =
      'If these bytes came from the computer, swap the directions. Otherwise take a log of both directions.';
    return { tone: 'plain', name: 'The capture has only received bytes', advice };
  }
  const { confirmed, open, dropped } = ledger.outcomes;
  const advice = ledger.jobCount > 0 ? 'A capture cannot show the ink. If the print is poor, use Troubleshoot.' : '';
  return { tone: confirmed > 0 && confirmed >= open + dropped ? 'good' : 'plain', name: 'No problems found', advice };
}

function rate({ ledger, byteRate, lastT, summariser }: Analysis): Rate | undefined {
  const [source, noun] = ledger.jobCount > 0 ? [ledger.jobRate, summariser.noun] : [byteRate, 'byte'];
  if (!ledger.timed || source.counts.length === 0) return undefined;
  const [all, troubles] = [source, ledger.troubleRate].map(({ counts, stepMs }) => {
    const toEnd = new Histogram();
    toEnd.add(lastT - ledger.startT, 0);
    counts.forEach((count, step) => toEnd.add(step * stepMs, count));
    return toEnd;
  }) as [Histogram, Histogram];
  const troubled = troubles.counts.map((count) => count > 0);
  return { noun, startT: ledger.startT, stepMs: all.stepMs, counts: all.counts, troubled };
}

/** The summary of what has been read so far. */
export function summarise(analysis: Analysis): CaptureSummary {
  const findings = analysis.ledger.findings(analysis.ongoing).map((finding) => {
    const neverReplied = finding.name === NO_REPLY_AT_FIRST && analysis.replies.replies === 0;
    return neverReplied ? { ...finding, name: 'No request got a reply' } : finding;
  });
  const { startMs, steps } = analysis.wallTime;
  return {
    emulated: analysis.emulated,
    timed: analysis.ledger.timed,
    startMs,
    ...(steps.length > 0 && { clockSteps: [...steps] }),
    verdict: verdict(analysis, findings[0]),
    findings,
    facts: facts(analysis, findings),
    limits: [...(findings.length > 0 && !knowsProtocol(analysis) ? [NO_PROTOCOL] : []), ...limits(analysis)],
    rate: rate(analysis),
  };
}
