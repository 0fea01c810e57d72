// Each job of the IJ101, judged by the emulator's paper and memory.
import { expect } from 'vitest';
import { unitCheck } from '../../../../src/devices/ij101/tasks/unit-check';
import { examine } from '../../../support/examine';
import type { Job } from '../../../support/matrix';
import { identifyJob, selfCheckJob, unitCheckJob, watchStatus } from '../../../support/shared-jobs';
import { hex, latin1 } from '../../../support/wired';
import { inkOn, switchOffAndOn, user } from './people';

const TEXT = 'PAID 000123 TELLER 7 THANK YOU';
const saysPrinted = ({ lamps }) => lamps[3].on === true && lamps[4].on === true;
const blames = ({ tone }) => tone === 'error';

/** Sends a line as the Build tab does, lets `happen`, and feeds a form. */
async function print(rig, happen = (): unknown => undefined) {
  await rig.clock.advance(1000);
  await rig.clock.until(rig.session.sendWhenStarted(latin1(`${TEXT}\r`)));
  const waiting = await watchStatus(rig, 1500);
  await happen();
  rig.emulator.transport.feed();
  const views = [...waiting, ...(await watchStatus(rig, 4000))];
  expect(waiting.filter(saysPrinted)).toEqual([]);
  return { views, printed: inkOn(rig.emulator), isConfirmed: views.slice(-10).some(saysPrinted) };
}

const restart = ({ emulator, clock }) => switchOffAndOn({ emulator, pause: (ms) => clock.advance(ms) });

/** The verdicts that name each fault, alone or with others that the evidence fits. */
const FAULTS = {
  'no-ink': ['no-ink', 'line-ignored'],
  'leaves-early': ['leaves-early'],
  'brown-out': ['brown-out', 'cut-off'],
  'head-sensor-dead': ['head-sensor-dead', 'head-sensor-stuck', 'no-sensors'],
  silence: ['silence'],
};

export const JOBS: Job[] = [
  {
    name: 'Live status, through a reset and a restart',
    options: { polling: true },
    quickCases: 6,
    async run(rig) {
      const views = await watchStatus(rig, 3000);
      await rig.ask(hex('18'));
      views.push(...(await watchStatus(rig, 3000)));
      await restart(rig);
      views.push(...(await watchStatus(rig, 5000)));
      expect(views.filter(({ tone, advice }) => tone !== 'plain' && !advice.includes('may only mean'))).toEqual([]);
      return views.slice(-15).some(({ lamps }) => lamps[0].on !== undefined) ? 'confirmed' : 'not confirmed';
    },
  },
  {
    name: 'Build’s line',
    options: { polling: true },
    quickCases: 6,
    async run(rig) {
      const { views, printed, isConfirmed } = await print(rig);
      expect(views.filter(blames)).toEqual([]);
      // With no checksum, neither end can know that the cable lost a byte of the text.
      if (rig.emulator.chosen('lost-byte') !== 'to-unit') expect(printed).toEqual([TEXT]);
      else if (isConfirmed) expect(printed[0].length).toBeGreaterThanOrEqual(TEXT.length - rig.emulator.world.mishaps);
      return isConfirmed ? 'confirmed' : 'not confirmed';
    },
  },
  {
    name: 'Build’s line, lost to a restart or cut off',
    options: { polling: true },
    quickCases: 6,
    async run(rig, { seed }) {
      const losePower = () => restart(rig).then(() => rig.clock.advance(3000));
      const { views, printed } = await print(
        rig,
        seed % 2 ? losePower : () => rig.emulator.setFault('leaves-early', true),
      );
      expect(printed).not.toContain(TEXT);
      expect(views.filter(saysPrinted)).toEqual([]);
      // It must not be left in silence, unless the status shows that the line still waits.
      expect(views.slice(-10).some(({ tone, lamps, advice }) => tone !== 'plain' || lamps[1].on || advice)).toBe(true);
      return 'confirmed';
    },
  },
  {
    name: 'Troubleshoot a sound board',
    quickCases: 4,
    async run({ conversation }, unit) {
      const before = (rig) => unit.seed % 2 === 0 && restart(rig);
      const { cause, emulator } = await examine(conversation.device, { ...unit, user, before });
      expect(emulator.controller.holdsLine).toBe(false);
      if (['noise', 'garbled', 'line-ignored'].includes(cause)) expect(emulator.world.mishaps).toBeGreaterThan(0);
      else {
        expect(emulator.chosen('can') === 'other' ? ['healthy', 'other-reset'] : ['healthy']).toContain(cause);
        expect(inkOn(emulator)).toEqual(['HEH8 TEST 0123456789']);
      }
      return cause === 'line-ignored' ? 'not confirmed' : 'confirmed';
    },
  },
  {
    name: 'Troubleshoot a fault',
    quickCases: 4,
    async run({ conversation }, unit) {
      const [fault, verdicts] = Object.entries(FAULTS)[unit.seed % 5];
      const { cause, emulator } = await examine(conversation.device, { ...unit, user, faults: [fault] });
      expect([...verdicts, ...(emulator.world.mishaps > 0 ? ['noise', 'garbled', 'line-ignored'] : [])]).toContain(
        cause,
      );
      return cause === 'line-ignored' || cause === 'cut-off' ? 'not confirmed' : 'confirmed';
    },
  },
  unitCheckJob(unitCheck, user, ({ emulator }, { values }) => {
    expect([emulator.transport.forms.length, emulator.controller.holdsLine]).toEqual([1, false]);
    // A board that takes the other code gets that as its setting.
    if (values.resetCode !== '17H') return;
    expect(emulator.chosen('can')).toBe('other');
    emulator.choose('can', 'as-set');
  }),
  selfCheckJob('ij101', 'silence', inkOn, (emulator) =>
    // As the script asks.
    emulator.controller.sense({ inserted: emulator.chosen('no-form') === 'not-ready', atHead: false }),
  ),
  identifyJob('ij101', inkOn),
];
