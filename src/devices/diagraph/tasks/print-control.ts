import type { Tone } from '../../../core/protocol/frame';
import type { Task } from '../../../core/task/task';
import { lineBytes, type ControllerState } from '../protocol/controller-state';
import { printLine, type PrintAction } from '../protocol/script-call';
import { markerOf } from '../protocol/settings';
import { showsNumbering, tasksNumbered, type TaskStatus } from '../protocol/status-page';

/** The manual gives no time. */
const EFFECT_MS = 3000;
const BETWEEN_LOOKS_MS = 300;

export interface Said {
  readonly tone: Tone;
  readonly text: string;
}

const WORKED: Record<PrintAction, (now: TaskStatus, before: TaskStatus | undefined) => boolean> = {
  Start: ({ paused, message }) => !paused && message !== '',
  Pause: ({ paused, message }, before) => paused !== 0 && (message !== '' || before?.message === ''),
  Cancel: ({ message }) => message === '',
  ResetCount: ({ count, message }, before) => count < (before?.count ?? 0) && message === before?.message,
};

function inWords({ message, paused, count }: TaskStatus): string {
  return `${message ? `has “${message}”` : 'has no message'}, is ${paused ? '' : 'not '}paused, and its count is ${count}`;
}

/** The task as a new, whole status page shows it. `number` is from 1. */
export async function look(task: Task<ControllerState>, number: number): Promise<TaskStatus | undefined> {
  const request = lineBytes('status.cgi', markerOf(task.session.conversation.settings()));
  const { end } = await task.send(request, { automatic: true });
  const { page, stale } = task.state;
  const isSound = end === 'done' && !stale && page?.problems.length === 0 && showsNumbering(page);
  return isSound ? tasksNumbered(page, number)[0] : undefined;
}

/** Sends one print.cgi call, once, and claims only what two status pages in a row show afterwards. */
export async function controlPrinting(task: Task<ControllerState>, number: number, action: PrintAction): Promise<Said> {
  const before = await look(task, number);
  const { end, replies } = await task.send(
    lineBytes(printLine(number, action), markerOf(task.session.conversation.settings())),
  );
  const failure = replies.find(({ tone }) => tone === 'error');
  if (failure) return { tone: 'error', text: `Not confirmed. ${failure.summary}. ${failure.detail ?? ''}` };
  let [now, shown]: [TaskStatus | undefined, number] = [undefined, 0];
  for (const endMs = task.nowMs + EFFECT_MS; shown < 2 && (shown > 0 || task.nowMs < endMs);) {
    await task.wait(BETWEEN_LOOKS_MS);
    now = await look(task, number);
    shown = now && WORKED[action](now, before) ? shown + 1 : 0;
  }
  if (!now) {
    const sent = end === 'done' ? 'It was sent' : 'No reply came';
    return { tone: 'warning', text: `Not confirmed. ${sent}, and no status page shows task ${number}.` };
  }
  const status = `The status shows that task ${number} ${inWords(now)}.`;
  if (shown < 2) return { tone: 'warning', text: `Not confirmed. ${status}` };
  if (before && action !== 'ResetCount' && WORKED[action](before, before))
    return { tone: 'plain', text: `Nothing has changed. ${status}` };
  return { tone: 'good', text: `Confirmed. ${status}` };
}
