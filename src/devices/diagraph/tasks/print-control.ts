import type { Task } from '../../../core/task/task';
import { lineBytes, type ControllerState } from '../protocol/controller-state';
import { printLine, type PrintAction } from '../protocol/script-call';
import { markerOf } from '../protocol/settings';
import { showsNumbering, tasksNumbered, type TaskStatus } from '../protocol/status-page';
import { outcomeSaid, type Said } from './said';

/** The manual gives no time. */
const EFFECT_SECONDS = 3;
const BETWEEN_LOOKS_MS = 300;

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

/** The task's status once two pages in a row have shown what is wanted, and else the last that was read. */
export async function lookFor(
  task: Task<ControllerState>,
  number: number,
  seconds: number,
  wanted: (status: TaskStatus) => boolean,
): Promise<{ readonly met: boolean; readonly status: TaskStatus | undefined }> {
  let [status, shown]: [TaskStatus | undefined, number] = [undefined, 0];
  for (const endMs = task.nowMs + 1000 * seconds; shown < 2 && (shown > 0 || task.nowMs < endMs);) {
    await task.wait(BETWEEN_LOOKS_MS);
    status = await look(task, number);
    shown = status && wanted(status) ? shown + 1 : 0;
  }
  return { met: shown === 2, status };
}

/** Sends one print.cgi call, once, and claims only what two status pages in a row show afterwards. */
export async function controlPrinting(task: Task<ControllerState>, number: number, action: PrintAction): Promise<Said> {
  const before = await look(task, number);
  const outcome = await task.send(lineBytes(printLine(number, action), markerOf(task.session.conversation.settings())));
  const said = outcomeSaid(outcome, task.state);
  if (said.tone === 'error') return { tone: 'error', text: `Not confirmed. ${said.text}` };
  const { met, status: now } = await lookFor(task, number, EFFECT_SECONDS, (each) => WORKED[action](each, before));
  if (!now) {
    const sent = outcome.end === 'done' ? 'It was sent.' : said.text;
    return { tone: 'warning', text: `Not confirmed. ${sent} No status page shows task ${number}.` };
  }
  const status = `The status shows that task ${number} ${inWords(now)}.`;
  if (!met) return { tone: 'warning', text: `Not confirmed. ${status}` };
  if (before && action !== 'ResetCount' && WORKED[action](before, before))
    return { tone: 'plain', text: `Nothing has changed. ${status}` };
  return { tone: 'good', text: `Confirmed. ${status}` };
}
