import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { device as toshiba } from '../../../../src/devices/toshiba-io/device';
import { signalPortOf } from '../../../../src/devices/toshiba-io/tasks/port';
import { scripts } from '../../../../src/devices/toshiba-io/tasks/scripts';
import { readScript } from '../../../../src/features/scripts/read-script';
import { ScriptRun } from '../../../../src/features/scripts/run';
import { emulate } from '../../../support/wired';

const HEAD = 'inkwire-script 1\n';
const device = { ...toshiba, ...scripts };
const shipped = (name) => readFileSync(`src/devices/toshiba-io/tasks/${name}.inkscript`, 'utf8');

async function start(text, settings = {}) {
  const rig = await emulate(device, { settings });
  rig.emulator.printer.hasImage = false;
  const script = readScript(text, device, settings);
  expect(script.problems).toBeUndefined();
  const run = new ScriptRun(script.steps, rig.session, false);
  const done = run.run();
  const end = async () => {
    await rig.clock.until(done);
    return run.results.filter(({ verdict }) => verdict !== 'pass').map(({ note }) => note);
  };
  return { ...rig, run, end, printer: rig.emulator.printer, port: signalPortOf(rig.session) };
}

test.each(['standard', 'in-line'])('the self-check passes in %s mode, and moves nothing', async (mode) => {
  const { end, printer } = await start(shipped('self-check'), { mode });
  expect(await end()).toEqual([]);
  expect(printer.totals).toEqual({ issued: 0, fed: 0, cuts: 0 });
});

test.each([
  ['ERROR was on', ({ emulator }) => emulator.setFault('paper-jam', true)],
  ['SEEN-UNPOWERED was on', ({ printer }) => printer.setPower(false)],
])('the self-check fails with “%s”', async (note, spoil) => {
  const rig = await start(shipped('self-check'));
  spoil(rig);
  expect(await rig.end()).toEqual([expect.stringContaining(note)]);
});

test.each([1000, 8000])('the applicator cycle issues three labels when the host sends one after %i ms', async (ms) => {
  const { end, clock, printer, port, session } = await start(shipped('applicator-cycle'), {
    'issue-mode': 'applicator',
  });
  await clock.advance(ms);
  printer.hostIssue(1);
  expect(await end()).toEqual([]);
  expect(port.levels).toMatchObject({ IN2: false, IN3: false });
  await clock.until(session.close());
  await clock.advance(5000);
  expect(printer.totals.issued).toBe(3);
});

test('outside mode E the cycle fails, and leaves PAUSE on so that nothing more is issued', async () => {
  const { end, clock, printer, port } = await start(shipped('applicator-cycle'));
  await clock.advance(1000);
  printer.hostIssue(5);
  expect(await end()).toEqual([expect.stringContaining('FEEDING was off')]);
  await clock.advance(5000);
  expect([printer.totals.issued, port.levels.IN2, port.levels.IN3]).toEqual([1, true, false]);
});

test('names follow the mode', async () => {
  const text = `${HEAD}expect ACTIVE on\npulse activate 100 ms\nexpect OUT1 on\nexpect ACTIVE off`;
  const { end, printer } = await start(text, { mode: 'in-line' });
  printer.hostIssue(1);
  expect(await end()).toEqual([]);
  expect(printer.totals.issued).toBe(1);
  expect(readScript(text, device).problems[0].message).toContain('PAUSING');
  expect(readScript(shipped('applicator-cycle'), device, { mode: 'in-line' }).ok).toBe(false);
});

test('Stop releases FEED', async () => {
  const { end, session, clock, port } = await start(`${HEAD}set FEED on\nwait 1 min`);
  await clock.advance(2000);
  expect(port.levels.IN0).toBe(true);
  session.stop();
  await end();
  expect(port.levels.IN0).toBe(false);
});
