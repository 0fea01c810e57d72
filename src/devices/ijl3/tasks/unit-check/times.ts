import { XOFF } from '../../../../core/bytes/ascii';
import type { Variation } from '../../../../core/protocol/variation';
import { WORLD } from '../../../../core/protocol/world';
import { byteTimeMs } from '../../../../core/link/line-settings';
import { agreed, timeStatus } from '../../../../features/troubleshoot/trials';
import type { UnitNotes } from '../../../../features/troubleshoot/unit-check';
import { READINGS } from '../../emulator/readings';
import { packetOf } from '../../protocol/build-packet';
import { START_UP_MS, STATUS_REQUEST } from '../../protocol/packet';
import { BIT, ERROR, has } from '../../protocol/status';
import { DIAGNOSTICS, hasBits, MAX_TRIES, reboot, replyByte } from '../port';
import { sendSetup, setupPacket } from '../troubleshooter/controller';
import { demand, firstStatus, isFresh, noteRestart, refused, request, type Ijl3Probe } from '../troubleshooter/talk';

export const VARIATIONS: readonly Variation[] = [...READINGS, ...WORLD.filter(({ id }) => id === 'adapter-batches')];

const BATCH_MS = 16;
/** The guide gives no time for the unit's work, so one within this share of a declared time counts as that. */
const NEAR = 0.2;
/** Between the start-up times that are declared. */
const BOOT_POLLS_MS = [800, 1500, 2500];
/** Two, since one may be lost, or be used to sense the baud rate. */
const TWO_POLLS = Uint8Array.of(...STATUS_REQUEST, ...STATUS_REQUEST);
const LONG_LABEL = 'I'.repeat(60);
const SMALL_FONT = packetOf('font', { width: '1', glyphs: 'A: 000' });

/** The one alternative, named by a time in milliseconds, that `fits`. */
function onlyFit(id: string, fits: (ms: number) => boolean): string | undefined {
  const fitting = VARIATIONS.find((each) => each.id === id)?.alternatives.filter(({ value }) => fits(Number(value)));
  return fitting?.length === 1 ? fitting[0]?.value : undefined;
}

/** An adapter that collects bytes hands a long reply over in a few pieces. */
async function findBatches(probe: Ijl3Probe): Promise<string | undefined> {
  await demand(probe, 'Label', packetOf('text', { repeat: 'once', text: LONG_LABEL }));
  const batches = (LONG_LABEL.length * byteTimeMs(probe.line)) / BATCH_MS;
  let pieces = 0;
  const unlisten = await probe.withSession(({ conversation }) =>
    Promise.resolve(
      conversation.records.listen((record) => (pieces += Number('dir' in record && record.dir === 'rx'))),
    ),
  );
  return agreed(async () => {
    pieces = 0;
    const [label] = (await probe.send(packetOf('next'))).replies;
    if (!label?.checksum?.ok) return undefined;
    return pieces > 4 * batches ? '0' : Math.abs(pieces - batches - 1) < 2 ? String(BATCH_MS) : undefined;
  }).finally(unlisten);
}

export async function timeReplies(probe: Ijl3Probe, notes: UnitNotes): Promise<void> {
  await timeStatus(probe, notes, STATUS_REQUEST);
  notes.found('adapter-batches', await findBatches(probe));
}

/** Times a command that takes the unit a while, less its usual reply time. It gives all that the unit sent. */
async function timeWork(
  probe: Ijl3Probe,
  notes: UnitNotes,
  id: string,
  name: string,
  packet: Uint8Array,
): Promise<Uint8Array> {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const reply = await probe.send(packet);
    const [byte = 0, tookMs = 0] = [replyByte(reply), reply.replies[0]?.answers?.delayMs];
    if (byte === ERROR.DIAGERR) refused(probe, name, byte);
    // With no setup, the R bit tells a pass with ACK clear from CMDERR.
    if (!hasBits(byte) || !has(byte, BIT.noSetup)) continue;
    const { minMs = 0, maxMs = 0 } = notes.replyTimes[0] ?? {};
    notes.timed(name, [tookMs]);
    const near = (ms: number): boolean =>
      tookMs >= minMs + ms * (1 - NEAR) - BATCH_MS && tookMs <= maxMs + ms * (1 + NEAR) + BATCH_MS;
    notes.found(id, onlyFit(id, near));
    return reply.bytes;
  }
  return new Uint8Array();
}

/** Restarts a unit that has a setup, whose loss shows the restart. Gives the start-up time, if it can tell. */
export async function restart(probe: Ijl3Probe): Promise<string | undefined> {
  noteRestart(probe);
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const rebootMs = await reboot(probe);
    let [silentMs, answeredMs] = [0, Infinity];
    for (const dueMs of BOOT_POLLS_MS) {
      await probe.wait(rebootMs + dueMs - probe.nowMs);
      const askedMs = probe.nowMs - rebootMs;
      if ((await probe.send(TWO_POLLS)).replies.length > 0) answeredMs = askedMs;
      else silentMs = askedMs;
      if (answeredMs < Infinity) break;
    }
    if (answeredMs === Infinity) await probe.wait(START_UP_MS);
    if (isFresh(await firstStatus(probe))) return onlyFit('boot-time', (ms) => ms > silentMs && ms <= answeredMs);
  }
  return refused(probe, 'Reboot', await request(probe, STATUS_REQUEST));
}

async function findWhileBusy(probe: Ijl3Probe): Promise<string | undefined> {
  const { bytes } = await probe.send(Uint8Array.of(...DIAGNOSTICS, ...TWO_POLLS));
  const responses = [...bytes].filter((byte) => hasBits(byte) && has(byte, BIT.noSetup));
  return responses.length === 3 ? 'kept' : responses.length === 1 && bytes.length === 1 ? 'lost' : undefined;
}

const hasRamFont = async (probe: Ijl3Probe): Promise<boolean> =>
  (await request(probe, setupPacket(probe, { font: 'font 2' }))) !== ERROR.NORAMFONT;

/** The start, Diagnostics and a font: how long each takes, and which of them loses the font. */
export async function timeController(probe: Ijl3Probe, notes: UnitNotes): Promise<void> {
  probe.doing('Timing a restart, a font and the diagnostics');
  notes.found('boot-time', await restart(probe));
  await timeWork(probe, notes, 'store-time', 'A font of one glyph', SMALL_FONT);
  await demand(probe, 'Font', SMALL_FONT);
  const said = await timeWork(probe, notes, 'diagnostics-time', 'Diagnostics', DIAGNOSTICS);
  notes.found('while-busy', said.includes(XOFF) ? 'xoff' : await findWhileBusy(probe));
  if (await hasRamFont(probe)) {
    await restart(probe);
    notes.found('font-lost', (await hasRamFont(probe)) ? 'power' : 'reset');
  } else notes.found('font-lost', 'diagnostics');
  await sendSetup(probe);
}
