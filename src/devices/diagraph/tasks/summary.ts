import { byteString } from '../../../core/bytes/ascii';
import { endsConnection, type EventRecord } from '../../../core/capture/record';
import type { Frame } from '../../../core/protocol/frame';
import type { Analyst, Job, Summariser, Trouble } from '../../../features/summary/contract';
import type { Ledger, Ongoing } from '../../../features/summary/ledger';
import { troubles, type ControllerState } from '../protocol/controller-state';
import { readReply, readRequest, uploadedFile } from '../protocol/network/http-message';
import { messageAsked } from '../protocol/network/network-dissector';
import { asksStatus } from '../protocol/network/network-words';
import { scanNotifications } from '../protocol/network/notification';
import { isSameMessage } from '../protocol/page-history';
import { readCall } from '../protocol/script-call';
import { taskName, tasksNumbered, type StatusPage } from '../protocol/status-page';
import { NEEDS_PASSWORD, networkTrouble, WRONG_PASSWORD } from './network-troubles';
import { asSentence } from './said';

const NOT_LOADED: Trouble = {
  group: 'computer',
  tone: 'error',
  name: 'The controller did not load the message that was asked for',
  advice: 'Check that a message of exactly that name is stored. One with prntonce may also have printed and ended.',
};
const BAD_LINE: Trouble = {
  group: 'computer',
  tone: 'error',
  name: 'The computer sent a line that does not fit the manual',
  advice: 'Correct the line in the software. In data, a space and most symbols must be escaped, as in %20.',
};
const BAD_PAGE: Trouble = {
  group: 'link',
  tone: 'warning',
  name: 'A status page was cut or damaged',
  advice:
    'Check the cable and, on a serial port, the baud rate. The software may also ask again before the page has ended.',
};
const RESTARTED: Trouble = {
  group: 'unit',
  tone: 'warning',
  name: 'A controller reported that it had started',
  advice: 'If nobody restarted it, check its power supply.',
};

class DiagraphAnalyst implements Analyst<ControllerState> {
  /** The latest request for a message on each task, until a page shows what became of it. */
  private readonly asked = new Map<number, { job: Job; name: string }>();
  /** The job of the network request that waits for its reply. */
  private requested: Job | undefined;
  private faults: readonly string[] = [];
  /** What the last page showed, if no second page has agreed with it. */
  private doubted: { trouble: Trouble; t: number }[] = [];
  /** A controller with a password asks for it once on each connection. That is a trouble only until a page comes. */
  ongoing: Ongoing | undefined;

  constructor(private readonly ledger: Ledger) {}

  event(record: EventRecord): void {
    const [notification] =
      record.event === 'network' && record.kind === 'datagram' ? scanNotifications(record.text).list : [];
    if (notification?.event === 'Boot' && notification.task === 1)
      this.ledger.note(RESTARTED, record.t, 'It sent a Boot notification.');
    if (!endsConnection(record)) return;
    this.asked.clear();
    for (const { trouble, t } of this.doubted.splice(0))
      this.ledger.note(
        { ...trouble, tone: 'warning' },
        t,
        'Only the last status page shows it, and a page has no checksum.',
      );
  }

  frame(frame: Frame, state: ControllerState): void {
    if (frame.dir === 'tx') this.sent(frame, state);
    else if (frame.kind === 'reply' && state.page) this.page(frame.t, state.page, state);
    else if (state.network && frame.tone === 'error') this.failed(frame);
  }

  private failed({ t, summary, bytes, answers }: Frame): void {
    const [request, reply, { requested }] = [answers && readRequest(answers.request.bytes), readReply(bytes), this];
    if (!request) return;
    const [trouble, evidence] = [networkTrouble(request, reply), asSentence(summary)];
    // After a reply that is cut or is nonsense, the request may still have been carried out.
    const refused = reply !== undefined && !reply.cut && !(reply.status >= 300 && reply.status < 400);
    // A wrong password is the better cause.
    if (trouble === WRONG_PASSWORD) this.ongoing = undefined;
    if (trouble === NEEDS_PASSWORD && asksStatus(request)) this.ongoing ??= [trouble, t, evidence, 0];
    else if (!requested || !refused) this.ledger.note(trouble, t, evidence);
    else {
      this.ledger.fail(requested, trouble, t, evidence);
      for (const [task, { job }] of this.asked) if (job === requested) this.asked.delete(task);
    }
  }

  private sent({ t, kind, bytes, tone, summary, detail = '' }: Frame, { mode, network }: ControllerState): void {
    const { ledger } = this;
    if (tone === 'warning') ledger.note(BAD_LINE, t, `${summary}. ${detail}`);
    if (kind !== 'command') return;
    this.requested = undefined;
    const request = network && readRequest(bytes);
    const file = request && uploadedFile(request);
    if (file) {
      const [job, asked] = [(this.requested = ledger.begin(t, `Upload ${file.name}`)), messageAsked(request)];
      if (asked) this.asked.set(asked.task, { job, name: asked.name });
      return;
    }
    const line = request ? request.path : byteString(bytes.subarray(0, -2));
    const call = mode === 'control' || mode === 'unknown' ? readCall(line) : undefined;
    if (call ? call.script !== 'serial.cgi' : mode === 'control' || line === '') return;
    const data = call ? [...call.data.values()].join(' ') : line;
    const job = ledger.begin(t, [call?.name, data].filter(Boolean).join(': '));
    this.requested = job;
    if (mode !== 'look-up') ledger.sequences.add(job, data);
    if (call?.task !== undefined && call.name !== undefined) this.asked.set(call.task + 1, { job, name: call.name });
  }

  private page(t: number, page: StatusPage, state: ControllerState): void {
    const { ledger } = this;
    this.ongoing = undefined;
    if (page.problems.length > 0) {
      ledger.note(BAD_PAGE, t, page.problems.join(' '));
      return;
    }
    for (const [task, { job, name }] of this.asked) {
      const instead = state.asked?.find((each) => each.task === task && each.name === name)?.instead;
      if (tasksNumbered(page, task).some(({ message }) => isSameMessage(message, name)))
        ledger.settle(job, 'confirmed');
      else if (instead !== undefined)
        ledger.fail(
          job,
          NOT_LOADED,
          job.t,
          `“${name}” was asked for, and task ${task} had ${instead ? `“${instead}”` : 'none'}.`,
        );
      if (job.outcome !== 'open') this.asked.delete(task);
    }
    const found = faultsOn(page, state);
    const fresh = found.filter(({ name }) => !this.faults.includes(name));
    if (state.unconfirmed) {
      this.doubted = fresh.map((trouble) => ({ trouble, t }));
      return;
    }
    for (const trouble of fresh) ledger.note(trouble, this.doubted[0]?.t ?? t, 'Two status pages in a row show it.');
    this.doubted = [];
    this.faults = found.map(({ name }) => name);
  }
}

/** As the live status reads them, but for the messages that were asked for, which are jobs here. */
function faultsOn(page: StatusPage, state: ControllerState): Trouble[] {
  const indices = new Set([...page.tasks, ...page.inks].map(({ index }) => index));
  return [...indices].flatMap((index) =>
    troubles(page, index, { ...state, asked: [] }).flatMap(({ text, tone, remedy = '' }): Trouble[] => {
      const hasMessage = page.tasks.find((task) => task.index === index)?.message !== '';
      const name = `${taskName(page, index)}: ${hasMessage ? '' : 'no message, '}${text}`;
      return tone === 'error' || tone === 'warning' ? [{ group: 'unit', tone, name, advice: remedy }] : [];
    }),
  );
}

export const summariser: Summariser<ControllerState> = {
  noun: 'request',
  confirmedBy:
    'A request is confirmed when a status page shows its message on the task. The controller never confirms data or a print.',
  follow: (ledger) => new DiagraphAnalyst(ledger),
};
