import { longByteString } from '../../../../core/bytes/ascii';
import type { CaptureRecord, DataRecord } from '../../../../core/capture/record';
import type { DissectorOutput, Frame } from '../../../../core/protocol/frame';
import { ReplyMatcher } from '../../../../core/protocol/reply-matcher';
import type { ControllerState } from '../controller-state';
import { isSameMessage, withPage, withRequest, type PageHistory } from '../page-history';
import { pageWords } from '../received-frame';
import { readCall } from '../script-call';
import { shown, type Words } from '../sent-frame';
import type { Meanings } from '../settings';
import { NO_END, readStatusPage } from '../status-page';
import { readReply, readRequest, uploadedFile, type ReadReply, type ReadRequest } from './http-message';
import { asksStatus, failureWords, printingTask, replyWords, requestWords, wantsPassword } from './network-words';

/** The local command's limit for a silence. The link itself says when a request is over. */
const REPLY_MS = 10_000;
const CHECK_NETWORK = 'Check the controller’s power, its network cable, its address, and this computer’s subnet.';
const NO_STATUS: Words = {
  summary: 'The reply is not a status page',
  tone: 'error',
  detail: 'Check that the address is the controller’s.',
};

/** The message that a request asks a task to print. The task is from 1. */
export function messageAsked(request: ReadRequest): { task: number; name: string } | undefined {
  const [call, task, file] = [readCall(request.path), printingTask(request), uploadedFile(request)];
  if (call?.task !== undefined && call.name !== undefined) return { task: call.task + 1, name: call.name };
  if (!task || !file) return undefined;
  // The manual does not say whether the status shows the file's name or the product's own.
  const own = /<product\b[^<>]*?\bname\s*=\s*(['"])(.*?)\1/i.exec(longByteString(request.rest))?.[2];
  return own === undefined || isSameMessage(own, file.name) ? { task, name: file.name } : undefined;
}

/** Follows a network link, on which each record is a whole request or a whole reply. */
export class NetworkDissector {
  known: PageHistory & Pick<ControllerState, 'emulated' | 'lineOpen' | 'network'>;
  private readonly replies = new ReplyMatcher<{ readonly read: ReadRequest }>(1);

  constructor(
    private readonly output: DissectorOutput,
    private readonly meanings: () => Meanings,
    emulated: boolean,
  ) {
    this.known = { emulated, lineOpen: false, network: {} };
  }

  push(record: CaptureRecord): void {
    if (!('event' in record)) this.output.frame(record.dir === 'tx' ? this.sent(record) : this.received(record));
    else if (record.event === 'timeout') {
      this.replies.markOverdue();
      this.noPage({ summary: 'No reply', tone: 'warning', detail: `${record.cause ?? ''} ${CHECK_NETWORK}`.trim() });
    }
  }

  private sent(record: DataRecord): Frame {
    const { t, bytes, manual } = record;
    const read = readRequest(bytes);
    if (!read) return { t, dir: 'tx', kind: 'text', bytes, summary: 'Not an HTTP request', tone: 'warning' };
    const [expects, poll] = [{ timeoutMs: REPLY_MS }, asksStatus(read) && !manual];
    const frame = { t, dir: 'tx', kind: 'command', bytes, ...requestWords(read), expects, poll } as const;
    this.replies.expect(frame, record, { read });
    return frame;
  }

  private received({ t, bytes }: DataRecord): Frame {
    const owed = this.replies.oldest;
    const base = { t, dir: 'rx', kind: 'text', bytes } as const;
    if (!owed)
      return {
        ...base,
        summary: `A reply to no request ${shown(longByteString(bytes.subarray(0, 60)))}`,
        tone: 'plain',
      };
    const reply = readReply(bytes);
    const answer = {
      ...base,
      answers: this.replies.answer(owed, t),
      headerBytes: reply ? bytes.length - reply.rest.length : 0,
    };
    const failure = failureWords(owed.read, reply, bytes);
    const locked = reply !== undefined && wantsPassword(owed.read, reply);
    if (!asksStatus(owed.read)) {
      // A reply that is cut short may still stand for a success.
      if (!failure || (reply?.cut && reply.status < 300)) this.follow(owed.read, t);
      return { ...answer, ...(failure ?? (reply ? replyWords(owed.read, reply) : NO_STATUS)) };
    }
    const page = reply && !failure ? this.readPage(reply, t) : undefined;
    if (page) return { ...answer, kind: 'reply', ...page };
    this.noPage(failure ?? NO_STATUS, locked);
    return { ...answer, ...(failure ?? NO_STATUS) };
  }

  private readPage({ body, measured }: ReadReply, t: number): Words | undefined {
    const text = longByteString(body);
    const read = readStatusPage(text);
    if (!read.ok) return undefined;
    const page = { ...read.value, problems: read.value.problems.filter((each) => !measured || each !== NO_END) };
    this.known = { ...this.known, ...withPage(this.known, page, text, t), network: {} };
    return pageWords(this.known.page ?? page, { ...this.known, ...this.meanings() });
  }

  private noPage(failure: Words, locked = false): void {
    this.known = { ...this.known, stale: true, network: { failure, locked } };
  }

  private follow(request: ReadRequest, t: number): void {
    const asked = messageAsked(request);
    if (asked) this.known = { ...this.known, ...withRequest(this.known, { ...asked, t }) };
  }
}
