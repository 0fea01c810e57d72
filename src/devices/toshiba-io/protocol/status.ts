import type { StatusView } from '../../../core/protocol/device';
import { lapseWords } from './lapse';
import { nameOf, OUTPUTS } from './pins';
import type { SignalState } from './state';

type Words = Pick<StatusView, 'sentence' | 'tone' | 'advice'>;

function printerWords({ levels, mode }: SignalState): Words {
  const { OUT0, OUT1, OUT2, OUT3, OUT5 } = levels;
  if (OUTPUTS.every((pin) => levels[pin] === undefined))
    return { sentence: 'No outputs are being read', tone: 'plain' };
  if (OUT5 === false)
    return { sentence: 'POWER ON is off: the printer is off, or that wire is broken', tone: 'warning' };
  if (OUT3) {
    const advice =
      'Its display says why. Correct that and press RESTART. For some errors, you must switch the power off.';
    return { sentence: 'The printer has stopped with an error', tone: 'error', advice };
  }
  if (levels.IN2 && mode === 'standard' && OUT2 === false) {
    const doing = OUT1 ? 'Issuing a label' : OUT0 ? 'Feeding' : 'At rest';
    const advice = 'It pauses after the label. A PAUSE that came during an error is ignored: turn it off and on.';
    return {
      sentence: `${doing}; PAUSE is on, but it has not paused`,
      tone: OUT1 || OUT0 ? 'plain' : 'warning',
      advice,
    };
  }
  if (OUT1) return { sentence: 'Issuing a label', tone: 'good' };
  if (OUT0) return { sentence: 'Feeding', tone: 'good' };
  const still = OUT0 === false && OUT1 === false;
  if (OUT2 && mode === 'in-line') return { sentence: still ? 'Active: waiting for ACTIVATE' : 'Active', tone: 'good' };
  if (OUT2)
    return {
      sentence: levels.IN2 ? 'Paused by the PAUSE signal' : 'Paused: possibly by its key, or an open head',
      tone: 'warning',
    };
  if (OUT5 && !(still && OUT2 === false && OUT3 === false))
    return { sentence: 'On; not every output is wired', tone: 'plain' };
  if (OUT5) return { sentence: mode === 'in-line' ? 'On and inactive' : 'On and at rest', tone: 'good' };
  return {
    sentence: 'No output is on',
    tone: 'plain',
    advice: 'POWER ON is not wired, so “at rest” and “switched off” look the same.',
  };
}

function words(state: SignalState): Words {
  const { lapse, mode } = state;
  const now = printerWords(state);
  if (!lapse) return now;
  const { sentence, advice } = lapseWords(lapse, mode);
  if (!lapse.over) return { sentence, advice, tone: lapse.cause === 'board-silent' ? 'error' : 'warning' };
  const both = [advice, now.advice].filter(Boolean).join(' ');
  if (lapse.held.length === 0) return { ...now, advice: `${sentence}. ${both}` };
  return { sentence: `${sentence} · ${now.sentence}`, advice: both, tone: now.tone === 'error' ? 'error' : 'warning' };
}

export function describeSignals(state: SignalState): StatusView {
  const { levels, mode, samplingMs, listening } = state;
  const modeName = `${mode === 'in-line' ? 'In-line' : 'Standard'}${listening ? ', listen only' : ''}`;
  return {
    ...words(state),
    mode: samplingMs === undefined ? undefined : modeName,
    lamps: OUTPUTS.map((pin) => ({
      label: nameOf(pin, mode),
      on: levels[pin],
      ...(pin === 'OUT3' && { tone: 'error' as const }),
    })),
  };
}
