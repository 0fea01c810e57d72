import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { device } from '../../../src/devices/ijl3/device';
import { unitCheck } from '../../../src/devices/ijl3/tasks/unit-check/check';
import { device as ij101 } from '../../../src/devices/ij101/device';
import { unitCheck as ij101Check } from '../../../src/devices/ij101/tasks/unit-check';
import { device as ij6000 } from '../../../src/devices/ij6000/device';
import { unitCheck as ij6000Check } from '../../../src/devices/ij6000/tasks/unit-check';
import { playProfile, profileKind } from '../../../src/features/troubleshoot/profile';
import { checkProcedure, valuesFor } from '../../../src/features/troubleshoot/unit-check';
import { examine } from '../../support/examine';
import { emulate, packetOf } from '../../support/wired';
import { user as ij101User } from '../devices/ij101/people';
import { user as ij6000User } from '../devices/ij6000/people';
import { technician } from '../devices/ijl3/technician';

const FILE = readFileSync('test/fixtures/profile-v1.json', 'utf8');
const PROFILES = profileKind('ijl3', () => ({}));

const IJ101 = [ij101, ij101Check, ij101User];
const IJ6000 = [ij6000, ij6000Check, ij6000User];

async function check(options, [unit, steps, user] = [device, unitCheck, technician]) {
  const profiles = [];
  const procedure = checkProcedure(steps, (found) => profiles.push(found));
  return { ...(await examine(unit, { procedure, user, ...options })), profiles };
}

test('version 1 is written as it is read', () => expect(PROFILES.write(PROFILES.read(FILE).value)).toBe(FILE));

test.each([
  ['"version": 1', '"version": 2', 'version 2'],
  ['"ijl3"', '"ij101"', 'a profile for “ij101”'],
  ['"12.50"', '12.5', '“values.speed” is missing or damaged'],
  ['2026-03-02', 'Monday', '“checked.time”'],
])('%s changed to %s is explained', (from, to, message) =>
  expect(PROFILES.read(FILE.replace(from, to)).message).toContain(message),
);

test('the emulator plays a profile, and our own reading where that has none', async () => {
  const { emulator, ask } = await emulate(device, { choices: { holes: 'late', carry: 'grow' } });
  playProfile(PROFILES.read(FILE.replace('"lf"', '"from a later version"')).value, emulator);
  expect(['holes', 'carry', 'monitor-enter'].map((id) => emulator.chosen(id))).toEqual(['none', 'wrap', 'either']);
  expect([await ask(packetOf(device, 'version')), await ask(packetOf(device, 'status'))]).toEqual(['48', '48']);
});

test('a profile cannot set anything but the setup and the settings', () =>
  expect(valuesFor(unitCheck, { speed: '9', text: 'DOC1', enterKey: 'LF' })).toEqual({ speed: '9', enterKey: 'LF' }));

test('the check finds the settings that a unit needs, and reports its readings with their bytes', async () => {
  const choices = { 'monitor-enter': 'lf', 'monitor-backspace': 'del', 'font-width-digits': 'hex', version: '48' };
  const { profiles, report } = await check({ choices, settings: { speed: '12.00' } });
  const [{ readings, values, replyTimes }] = profiles;
  expect(readings).toMatchObject({ ...choices, 'count-at': 'end', 'status-repeats': 'errors', holes: null });
  expect(values).toMatchObject({ enterKey: 'LF', backspaceKey: 'DEL', widthDigits: 'hex', speed: '12.00' });
  expect(replyTimes.map(({ request }) => request)).toEqual(['Status', 'A font of one glyph', 'Diagnostics']);
  const version = report.findings.find(({ result }) => result === '48H');
  expect([report.emulated, version.evidence.at(-1).bytes]).toEqual([true, [0x48]]);
  expect(PROFILES.read(PROFILES.write({ device: 'ijl3', ...profiles[0] })).ok).toBe(true);
});

test('without consent it fires no ink, even at sheets that pass, and leaves open what needs a print', async () => {
  const user = ({ id }, { emulator }) => (emulator.scanner.feed(), id === 'may-print' ? 'no' : undefined);
  const { profiles, emulator } = await check({ user });
  expect([emulator.scanner.pages.map(({ labels }) => labels), emulator.engine.sprayedColumns]).toEqual([[[]], 0]);
  expect(profiles[0].readings).toMatchObject({ 'ack-bit': 'set', 'count-at': null, 'font-download': null });
});

test('a fault ends the check with its cause, and no profile', async () => {
  const { cause, profiles } = await check({ faults: ['no-cartridge'] });
  expect([cause, profiles]).toEqual(['no-cartridge', []]);
});

test('the emulator plays the reply time that is nearest to the measured one', async () => {
  const { emulator } = await emulate(device);
  const played = (minMs, maxMs) => {
    playProfile({ readings: {}, replyTimes: [{ minMs, maxMs }] }, emulator);
    return emulator.chosen('reply-delay');
  };
  expect([played(3, 9), played(35, 80), played(8, 240)]).toEqual(['2-6', '40-60', '2-300']);
});

test('it finds how an IJ101 differs, and the code that resets it', async () => {
  const choices = {
    vmp: 'until-form-leaves',
    'flags-at-start': 'lmps',
    'flags-on-line': 'lmp',
    'no-form': 'not-ready',
    'bare-cr': 'empty-line',
    'restart-time': '500-deaf',
    'second-line': 'replaces',
  };
  const [{ readings, values }] = (await check({ choices: { ...choices, can: 'other' } }, IJ101)).profiles;
  expect([readings, values.resetCode]).toMatchObject([{ ...choices, can: 'as-set', font: null }, '17H']);
});

test('it finds how an IJ-6000 differs', async () => {
  const choices = {
    'bit-5': 'clear',
    firmware: '2001',
    door: 'open',
    'reset-time': '300-cts',
    asleep: 'ignored',
    'awaiting-form': 'vmp',
    ack: 'immediate',
    'awaiting-removal': 'both',
    'ff-ack': 'ejected',
  };
  expect((await check({ choices }, IJ6000)).profiles[0].readings).toMatchObject({ ...choices, capacity: null });
});

test.each([
  ['silence', 'no-reply', IJ101],
  ['no-power', 'no-reply', IJ6000],
  ['paper-out', 'unchecked', IJ6000],
])('an Addmaster with the fault %s gets no profile', async (fault, verdict, unit) => {
  const { cause, profiles } = await check({ faults: [fault] }, unit);
  expect([cause, profiles]).toEqual([verdict, []]);
});

test('a unit whose Status only repeats is disarmed after one sheet, whatever else is fed', async () => {
  const user = async (question, scene) => {
    if (question.id === 'feed-first') for (let sheet = 0; sheet < 2; sheet++) await technician(question, scene);
    return technician(question, scene);
  };
  const { emulator, profiles } = await check({ user, choices: { 'status-repeats': 'literal' } });
  expect(emulator.scanner.pages.map(({ labels }) => labels.length)).toEqual([1, 0, 0]);
  expect(profiles[0].readings['status-repeats']).toBe('literal');
});
