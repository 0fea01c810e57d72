import { STATUS_REQUEST } from '../../protocol/packet';
import { BIT, has, isAck } from '../../protocol/status';
import { MAX_TRIES, replyByte } from '../port';
import { fellSilent, restarted, type Ijl3Probe } from '../troubleshooter/talk';

const POLL_GAP_MS = 10;

/** Polls in a row that got the same status. */
export interface StatusRun {
  readonly status: number;
  readonly firstAnsweredMs: number;
  lastAskedMs: number;
}

/** Polls an armed unit quickly, and keeps each change of its status, and its completion byte. */
export class StatusLog {
  readonly runs: StatusRun[] = [];
  completionByte: number | undefined;
  /** The first sign that a print has begun or ended. */
  firstSignMs = Infinity;
  private readonly completions: number | undefined;
  private misses = 0;
  private hasMissed = false;

  constructor(private readonly probe: Ijl3Probe) {
    this.completions = probe.state.completions;
  }

  get completed(): boolean {
    return this.probe.state.completions !== this.completions;
  }

  /** How many prints may have ended. One can hide behind a poll that got no reply. */
  get mostPrints(): number {
    const falls = (isOn: (status: number) => boolean): number =>
      this.runs.map(({ status }) => isOn(status)).filter((on, at, all) => !on && all[at - 1]).length;
    const seen = Math.max(
      (this.probe.state.completions ?? 0) - (this.completions ?? 0),
      falls((status) => has(status, BIT.printing)),
      falls((status) => !has(status, BIT.armed)),
    );
    return seen + Number(this.hasMissed);
  }

  /** The index of the first run with P set, or -1. */
  get printingAt(): number {
    return this.runs.findIndex(({ status }) => has(status, BIT.printing));
  }

  async poll(): Promise<void> {
    const { probe, runs, completed } = this;
    const idle = await probe.wait(POLL_GAP_MS);
    const askedMs = probe.nowMs;
    const reply = await probe.send(STATUS_REQUEST, { automatic: true });
    const status = replyByte(reply);
    this.misses = status === undefined ? this.misses + 1 : 0;
    if (this.misses >= MAX_TRIES) fellSilent(probe);
    this.hasMissed ||= reply.end === 'timeout';
    const responses = [...idle.bytes, ...reply.bytes].filter(isAck);
    if (!completed && this.completed && responses.length === 2)
      this.completionByte = responses[0] === status ? responses[1] : responses[0];
    const isSign = isAck(status ?? 0) && (has(status ?? 0, BIT.good) || !has(status ?? 0, BIT.armed));
    if (isSign || this.completed) this.firstSignMs = Math.min(this.firstSignMs, probe.nowMs);
    if (status === undefined || !isAck(status)) return;
    if (has(status, BIT.noSetup)) restarted(probe);
    const last = runs.at(-1);
    if (last?.status === status) last.lastAskedMs = askedMs;
    else runs.push({ status, firstAnsweredMs: probe.nowMs, lastAskedMs: askedMs });
  }
}
