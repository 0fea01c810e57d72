import type { Task } from '../../../core/task/task';
import { troubles, type ControllerState } from '../protocol/controller-state';
import { isSameMessage } from '../protocol/page-history';
import type { TaskStatus } from '../protocol/status-page';
import { look, lookFor } from './print-control';
import type { Said } from './said';

/** Section 2: the task changes only after the product that is printing. The manual gives no time. */
const CHANGE_SECONDS = 15;
const BOX_SECONDS = 30;

export interface PrintOrder {
  /** The file's name. */
  readonly name: string;
  /** From 1. */
  readonly task: number;
  /** It has prntonce, so the controller removes it as it prints. */
  readonly endsItself: boolean;
  /** Sends the file, once. The tone is good only if the controller says that it took it. */
  upload(): Promise<Said>;
  /** Called when the task has the message, and before the wait for a box. */
  ready(said: Said): void;
}

const notConfirmed = (why: string): Said => ({ tone: 'warning', text: `Not confirmed. ${why}` });

/** Uploads a message to a task, and follows it on the status page until a box has been counted. */
export async function uploadAndConfirm(task: Task<ControllerState>, order: PrintOrder): Promise<Said> {
  const { name, task: number } = order;
  const hasIt = ({ message }: TaskStatus): boolean => isSameMessage(message, name);
  const before = await look(task, number);
  const uploaded = await order.upload();
  if (uploaded.tone === 'error') return { tone: 'error', text: `Not confirmed. ${uploaded.text}` };
  if (uploaded.tone !== 'good' && (!before || hasIt(before)))
    return notConfirmed(
      `${uploaded.text} The status cannot tell the new “${name}” from an old one. Check the next box.`,
    );

  const { met, status: loaded } = await lookFor(task, number, CHANGE_SECONDS, hasIt);
  if (!loaded) return notConfirmed(`${uploaded.text} No status page shows task ${number}.`);
  if (!met) {
    const has = loaded.message ? `“${loaded.message}”` : 'no message';
    return notConfirmed(`${uploaded.text} After ${CHANGE_SECONDS} s, task ${number} has ${has}.`);
  }
  const has = `Task ${number} has “${name}”`;
  order.ready({ tone: 'plain', text: `${has}. Waiting for a box…` });

  const ended = ({ message }: TaskStatus): boolean => order.endsItself && message === '';
  const counted = (status: TaskStatus): boolean => status.count > loaded.count && (hasIt(status) || ended(status));
  const box = await lookFor(task, number, BOX_SECONDS, counted);
  const { page } = task.state;
  if (!box.status || !page) return notConfirmed(`${has}, but then the status could not be read.`);
  const tasks = page.tasks.map((each) => (each === box.status && ended(each) ? { ...each, message: name } : each));
  const faults = troubles({ ...page, tasks }, box.status.index, task.state)
    .filter(({ tone }) => tone === 'warning' || tone === 'error')
    .map(({ text }) => text);
  if (box.status.speed === 0) faults.push('line speed 0');
  const shows = faults.length > 0 ? ` The status shows: ${faults.join(', ')}.` : '';
  if (!box.met) return notConfirmed(`${has}, but no box was counted with it in ${BOX_SECONDS} s.${shows}`);
  const count = `its count went from ${loaded.count} to ${box.status.count}`;
  return shows
    ? notConfirmed(`${has}, and ${count}.${shows} Check the box.`)
    : { tone: 'good', text: `Confirmed. ${has}, and ${count}. The status cannot see ink, so look at the box.` };
}
