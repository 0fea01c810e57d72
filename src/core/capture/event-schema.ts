import * as v from 'valibot';
import { lineSchema } from '../link/line-schema';

const level = v.optional(v.boolean());
const wall = v.pipe(v.string(), v.isoTimestamp());

/** The events that a file can hold. Other keys are allowed. */
export const eventSchema = v.variant('event', [
  v.object({
    event: v.literal('open'),
    link: v.string(),
    emulated: v.boolean(),
    settings: lineSchema,
    continued: v.optional(v.boolean()),
    network: v.optional(v.boolean()),
    noLines: v.optional(v.boolean()),
    wall: v.optional(wall),
  }),
  v.object({ event: v.literal('clock'), wall, jumpMs: v.number(), pausedMs: v.optional(v.number()) }),
  v.object({ event: v.picklist(['close', 'lost']) }),
  v.object({ event: v.literal('timeout'), cause: v.optional(v.string()) }),
  v.object({
    event: v.literal('network'),
    kind: v.picklist(['request', 'outcome', 'datagram']),
    peer: v.string(),
    text: v.string(),
  }),
  v.object({
    event: v.literal('line-error'),
    error: v.picklist(['parity', 'framing', 'break', 'overrun', 'unknown']),
  }),
  v.object({ event: v.literal('outputs'), lines: v.strictObject({ dtr: level, rts: level, break: level }) }),
  v.object({
    event: v.literal('inputs'),
    lines: v.strictObject({ cts: v.boolean(), dsr: v.boolean(), dcd: v.boolean(), ri: v.boolean() }),
  }),
  v.object({
    event: v.literal('signals'),
    levels: v.record(v.string(), v.boolean()),
    samplingMs: v.optional(v.number()),
    mode: v.optional(v.string()),
    cause: v.optional(v.string()),
    listening: v.optional(v.boolean()),
    lateMs: v.optional(v.number()),
  }),
  v.object({ event: v.literal('stopped'), sent: v.number(), total: v.number() }),
]);
