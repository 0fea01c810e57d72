import * as v from 'valibot';
import { accept, refuse, type Parsed } from '../../core/bytes/parsed';
import type { Values } from '../../core/protocol/command';
import type { Emulator } from '../../core/protocol/device';
import { WORLD } from '../../core/protocol/world';
import type { DocumentKind } from '../../core/storage/documents';
import { readVersionedJson } from '../../core/storage/versioned-json';

const FORMAT = { format: 'inkwire-profile', version: 1 };
const MAX_REPLY_TIMES = 50;

const text = v.pipe(v.string(), v.maxLength(200));
const amount = v.pipe(v.number(), v.finite(), v.minValue(0));
const replyTimeSchema = v.object({ request: text, count: amount, minMs: amount, maxMs: amount });
const schema = v.object({
  device: text,
  /** Absent if the unit was not checked. */
  checked: v.optional(v.object({ time: v.pipe(v.string(), v.isoTimestamp()), emulated: v.boolean() })),
  /** The value of an alternative, by the id of its variation. Null means that it was not found out. */
  readings: v.record(text, v.nullable(text)),
  replyTimes: v.pipe(v.array(replyTimeSchema), v.maxLength(MAX_REPLY_TIMES)),
  /** Form fields and settings, by id. */
  values: v.record(text, text),
});

export type ReplyTime = v.InferOutput<typeof replyTimeSchema>;
/** What is known of one unit, and the setup that goes with it. */
export type Profile = v.InferOutput<typeof schema>;

function readProfile(device: string, file: string): Parsed<Profile> {
  const json = readVersionedJson(file, { ...FORMAT, noun: 'a unit’s profile', foreign: 'It is not a unit’s profile.' });
  if (!json.ok) return json;
  const result = v.safeParse(schema, json.value, { abortEarly: true });
  if (!result.success) return refuse(`“${(v.getDotPath(result.issues[0]) ?? '').slice(0, 60)}” is missing or damaged.`);
  const { output } = result;
  return output.device === device ? accept(output) : refuse(`It is a profile for “${output.device}”, not “${device}”.`);
}

/** One device's profiles. A new one has the values that `currentValues` gives, and no readings. */
export function profileKind(device: string, currentValues: () => Values): DocumentKind<Profile> {
  const blank = (): Profile => ({ device, readings: {}, replyTimes: [], values: currentValues() });
  return {
    kind: `${device}-profile`,
    noun: 'profile',
    extension: '.json',
    maxFileBytes: 100_000,
    sample: () => ({ name: 'Not checked', content: blank() }),
    blank,
    read: (file) => readProfile(device, file),
    write: (profile) => `${JSON.stringify({ ...FORMAT, ...profile }, undefined, 2)}\n`,
  };
}

/** The emulator's reply time that is nearest to the measured one. */
function nearestDelay({ replyTimes: [status], readings }: Profile): string | undefined {
  if (!status) return undefined;
  const heldMs = Number(readings['adapter-batches'] ?? 0);
  const distanceMs = (range: string): number => {
    const [minMs = 0, maxMs = minMs] = range.split('-').map(Number);
    return Math.abs(status.minMs - minMs) + Math.abs(status.maxMs - heldMs - maxMs);
  };
  const [delay] = WORLD;
  return delay.alternatives.map(({ value }) => value).sort((a, b) => distanceMs(a) - distanceMs(b))[0];
}

/** Makes the emulator play the unit. It plays our own reading where the profile has none that this version knows. */
export function playProfile(profile: Profile, emulator: Emulator): void {
  const readings: Profile['readings'] = { ...profile.readings };
  readings['reply-delay'] ??= nearestDelay(profile) ?? null;
  for (const { id, alternatives } of [...emulator.readings, ...WORLD])
    emulator.choose(id, (alternatives.find(({ value }) => value === readings[id]) ?? alternatives[0]).value);
}
