import type { Cause, Procedure, Troubleshooter } from '../../../../features/troubleshoot/contract';
import { ERROR, isAck, isErrorOrAck } from '../../protocol/status';
import type { UnitState } from '../../protocol/unit-state';
import { CANCEL, VERSION_REQUEST } from '../port';
import { checkAlphabet, checkSpray, checkString } from './appendix';
import { cause, Conclusion } from './causes';
import {
  checkController,
  checkLine,
  checkPower,
  checkResetLine,
  checkSetup,
  disarm,
  leaveReset,
  sendSetup,
} from './controller';
import { findUnit } from './find-unit';
import { checkNozzles } from './nozzles';
import { checkSensor } from './paper-sensor';
import { named, request, type Ijl3Probe } from './talk';

const NOTICE = [
  'It will reset the unit, which ends any job and erases its setup, label and RAM font.',
  'If the unit does not reply, it will reopen the port at 9600 and 19200 baud, 8O1.',
  'It will ask you before any ink is fired.',
];

/** Verdicts that do not explain why nothing printed. */
const HARMLESS = ['healthy', 'nozzles-good', 'incomplete', 'no-reset-line'];

/** Errors that a sound unit gives when it is sent the wrong thing. */
const HOST_ERRORS = [
  ERROR.CMDERR,
  ERROR.TOOLONGERR,
  ERROR.CKSUMERR,
  ERROR.NOPRINTDATA,
  ERROR.NEEDCANCERR,
  ERROR.NOCONFIGERR,
  ERROR.NORAMFONT,
];

/** Whether the first status was such an error. It may also repeat the version, or a Cancel with ACK clear. */
async function hadRefused(probe: Ijl3Probe, status: number): Promise<boolean> {
  if (!HOST_ERRORS.includes(status) || status === (await request(probe, VERSION_REQUEST))) return false;
  if (isErrorOrAck(status) && !isAck(await request(probe, CANCEL))) return false;
  probe.found('warning', 'As found', `Its last reply to the host was ${named(status)}.`);
  return true;
}

/** Each procedure first finds the unit. What that put right is the cause, unless `steps` find one of their own. */
function procedure(
  id: string,
  name: string,
  purpose: string,
  steps: (probe: Ijl3Probe) => Promise<Cause>,
): Procedure<UnitState> {
  return {
    id,
    name,
    notice: [purpose, ...NOTICE],
    leave: leaveReset,
    async run(probe) {
      try {
        const cured = await findUnit(probe);
        if (cured) probe.found('warning', 'Fixed', cause(cured).name);
        const found = probe.state.status ?? 0;
        await disarm(probe);
        const refused = !cured && (await hadRefused(probe, found));
        const verdict = await steps(probe);
        if (refused && verdict.id === 'healthy') return cause('host-software');
        return cured && HARMLESS.includes(verdict.id) ? cause(cured) : verdict;
      } catch (error) {
        if (error instanceof Conclusion) return error.verdict;
        throw error;
      }
    },
  };
}

async function everything(probe: Ijl3Probe): Promise<Cause> {
  await checkLine(probe);
  await checkController(probe);
  await checkSetup(probe);
  await checkPower(probe);
  const resets = await checkResetLine(probe);
  const sensor = await checkSensor(probe);
  const print = sensor === 'skipped' ? undefined : await checkNozzles(probe, sensor);
  if (print && print.id !== 'nozzles-good') return print;
  return cause(!resets ? 'no-reset-line' : print ? 'healthy' : 'incomplete');
}

async function monitorTests(probe: Ijl3Probe): Promise<Cause> {
  await checkController(probe);
  await checkSetup(probe);
  await checkSpray(probe);
  await checkAlphabet(probe);
  // Starting the Monitor may have taken a reset.
  await sendSetup(probe);
  const sensor = await checkSensor(probe);
  const prints = sensor !== 'skipped' && (await checkString(probe, sensor));
  return cause(prints ? 'healthy' : 'incomplete');
}

export const troubleshooter: Troubleshooter<UnitState> = [
  procedure(
    'all',
    'Find the fault',
    'Checks the cable, controller, cartridge, power, paper sensor and nozzles. Have two blank pages ready.',
    everything,
  ),
  procedure(
    'nozzles',
    'Test the nozzles',
    'Prints a step for each of the 12 nozzles, and names those that are missing.',
    async (probe) => (await checkNozzles(probe)) ?? cause('incomplete'),
  ),
  procedure(
    'monitor',
    'Run the Monitor tests',
    'The three prints of the guide’s Appendix 1: V 1000, A and S abcdef.',
    monitorTests,
  ),
];
