import type { Cause, Probe, Troubleshooter } from '../../../../features/troubleshoot/contract';
import { INPUTS, nameOf } from '../../protocol/pins';
import type { SignalState } from '../../protocol/state';
import { NOTICE_MS } from '../heartbeat';
import { signalPortOf, type SignalPort } from '../port';
import { BOARD_LAPSED, healthy, inputHeld, noInterface, untested } from './causes';
import { readDisplay } from './display';
import { checkRest, tryInput } from './motion';
import { watchLine } from './watch-line';

function heldInputs({ levels, mode, listening }: SignalState): string {
  return INPUTS.flatMap((pin) => (levels[pin] && !listening ? [nameOf(pin, mode)] : [])).join(' and ');
}

async function findFault(probe: Probe<SignalState>): Promise<Cause> {
  probe.doing('Waiting for the interface');
  const port = await probe.withSession(async (session) => {
    await signalPortOf(session)?.started();
    return signalPortOf(session);
  });
  if (!port || port.problem !== undefined) {
    const problem = port?.problem ?? 'Not connected.';
    probe.found('error', 'Interface', problem);
    return probe.state.lapse?.over === false ? BOARD_LAPSED : noInterface(problem);
  }
  probe.found(
    'good',
    'Interface',
    port.listening
      ? `It drives nothing, and reads ${port.reads.length} of 9 signals.`
      : `It drives ${port.drives.length} of 4 inputs and reads ${port.reads.length} of 5 outputs.`,
  );
  const { lapses } = port;
  const cause = await (port.listening ? watchLine(probe) : testPrinter(probe, port));
  // A board that has died looks like a printer that does nothing, until it is missed.
  if (port.way !== 'lines') await probe.wait(NOTICE_MS);
  if (port.lapses === lapses) return cause;
  probe.found('error', 'Interface', 'The board stopped replying or restarted, so the findings above may be wrong.');
  return BOARD_LAPSED;
}

async function testPrinter(probe: Probe<SignalState>, port: SignalPort): Promise<Cause> {
  const held = heldInputs(probe.state);
  if (held) return inputHeld(held);
  const cause = (await readDisplay(probe)) ?? (await checkRest(probe, port));
  if (cause) return cause;

  const { mode } = probe.state;
  const names = { works: [] as string[], untested: [] as string[] };
  for (const pin of mode === 'standard' ? (['IN0', 'IN1'] as const) : (['IN0'] as const)) {
    const result = await tryInput(probe, port, pin);
    if (typeof result !== 'string') return result;
    names[result].push(nameOf(pin, mode));
  }
  if (mode === 'in-line') probe.found('plain', 'ISSUE', 'Not tested. An in-line printer ignores it while inactive.');
  return names.untested.length > 0 ? untested(names.untested.join(' and ')) : healthy(names.works.join(' and '));
}

export const troubleshooter: Troubleshooter<SignalState> = [
  {
    id: 'find',
    name: 'Find the fault',
    notice: [
      'It will read the outputs and ask what the printer’s display shows. Set the interface and mode on the Wiring tab first.',
      'Without Listen only, it will offer to feed one label and to print one. Nothing will move until you agree.',
      'With Listen only, it moves nothing. It watches the PLC and the printer for 10 s, so let the line run.',
    ],
    run: findFault,
    // Its pulses end by themselves. Releasing a PAUSE that the user holds could issue labels.
    leave({ state }) {
      if (state.lapse?.over === false) return Promise.resolve('Not known: the board does not reply.');
      const held = heldInputs(state);
      return Promise.resolve(held ? `Inkwire still holds ${held} on.` : 'Inkwire holds no input on.');
    },
  },
];
