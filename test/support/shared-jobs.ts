// Parts of the matrix that are the same for both Addmasters, which answer ENQ.
import { expect } from 'vitest';
import { loadCandidates } from '../../src/app/devices';
import { DEVICES } from '../../src/app/devices';
import { identify, planTries } from '../../src/features/identify/identify';
import { readScript } from '../../src/features/scripts/read-script';
import { ScriptRun } from '../../src/features/scripts/run';
import { checkProcedure } from '../../src/features/troubleshoot/unit-check';
import { examine } from './examine';
import type { Job } from './matrix';

const LOOK_MS = 100;
/** What is on the screen for less than a frame or two is not seen. */
const SETTLED_MS = 20;
/** A check that finds fewer readings than this counts as not confirmed. */
const MIN_FOUND = 3;

/** The live status as the user sees it, ten times a second. */
export async function watchStatus({ clock, capture, conversation }, ms: number) {
  const views = [];
  for (let left = ms; left > 0; left -= LOOK_MS) {
    await clock.advance(LOOK_MS);
    if (capture.now - conversation.lastDataT.rx >= SETTLED_MS)
      views.push(conversation.device.describe(conversation.state));
  }
  return views;
}

/** Lets some replies pass, and then holds one back while the later ones go on. */
export function delayOneReply({ emulator: { world }, clock }, afterReplies: number, lateMs: number) {
  const send = world.send.bind(world);
  world.send = (...reply) =>
    afterReplies-- === 0 ? clock.at(clock.now() + lateMs, () => send(...reply)) : send(...reply);
}

/** It passes on a sound unit unless the cable spoils a byte, and never with `fault`. */
export const selfCheckJob = (id: string, fault: string, inkOn, prepare?: (emulator) => unknown): Job => ({
  name: 'The self-check script',
  quickCases: 4,
  async run({ session, clock, emulator, conversation }, { seed }) {
    const { scripts } = await DEVICES.find((each) => each.id === id).scripts();
    const run = new ScriptRun(readScript(scripts.shipped['Self-check'], conversation.device).steps, session);
    prepare?.(emulator);
    const isFaulty = seed % 4 === 0;
    if (isFaulty) emulator.setFault(fault, true);
    await clock.until(run.run());
    expect(inkOn(emulator)).toEqual([]);
    if (!isFaulty && run.state === 'failed' && emulator.world.mishaps > 0) return 'not confirmed';
    expect(run.state).toBe(isFaulty ? 'failed' : 'passed');
    return 'confirmed';
  },
});

/** Each reading that it finds is the one that is played. `judge` looks at the paper, and at what the unit holds. */
export const unitCheckJob = (check, user, judge: (scene, profile) => void): Job => ({
  name: 'Check this unit',
  quickCases: 4,
  async run({ conversation }, unit) {
    let profile;
    const procedure = checkProcedure(check, (found) => (profile = found));
    const scene = await examine(conversation.device, { ...unit, procedure, user });
    expect(scene.cause).toBe('checked');
    judge(scene, profile);
    const found = Object.entries(profile.readings).filter(([, value]) => value !== null);
    expect(found.filter(([id, value]) => value !== scene.emulator.chosen(id)).join(' ')).toBe('');
    return found.length >= MIN_FOUND ? 'confirmed' : 'not confirmed';
  },
});

/** The unit is among those that are named, or none is named. */
export const identifyJob = (id: string, inkOn): Job => ({
  name: 'Identification',
  quickCases: 3,
  async run({ session, clock, emulator }) {
    const { matches } = await clock.until(identify(session, planTries(await loadCandidates()), () => undefined));
    await clock.advance(1000);
    expect(inkOn(emulator)).toEqual([]);
    if (matches.length === 0) return 'not confirmed';
    expect(matches.map((match) => match.id)).toContain(id);
    return 'confirmed';
  },
});
