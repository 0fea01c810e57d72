import type { Capture } from '../capture/capture';
import type { NetworkRequest } from '../link/link';
import type { Frame } from '../protocol/frame';
import type { Conversation } from './conversation';

/** Makes a network link's requests, one at a time. The link says when each is over, so there is no timer here. */
export class NetworkRequests {
  /** Ends the wait that is under way. A request cannot be taken back, so its reply is still recorded. */
  interrupt: (() => void) | undefined;
  private underWay: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly conversation: Pick<Conversation, 'frames'>,
    private readonly capture: Capture,
  ) {}

  /** Adds each reply to `replies`, and says whether all came. Nothing follows a request that failed or was refused. */
  async make(requests: readonly NetworkRequest[], manual: boolean, replies: Frame[]): Promise<boolean> {
    const interrupted = new Promise<false>((resolve) => (this.interrupt = () => resolve(false)));
    if (!(await Promise.race([interrupted, this.underWay.then(() => true)]))) return false;
    const unlisten = this.conversation.frames.listen((frame) => frame.answers && replies.push(frame));
    let answered = true;
    for (const request of requests) {
      answered = await Promise.race([interrupted, (this.underWay = this.record(request, manual))]);
      if (!answered || replies.at(-1)?.tone === 'error') break;
    }
    unlisten();
    return answered;
  }

  private async record(request: NetworkRequest, manual: boolean): Promise<boolean> {
    this.capture.append({ dir: 'tx', bytes: request.recorded, ...(manual && { manual }) });
    const result = await request.send();
    if (result === undefined) return false;
    const failed = typeof result === 'string';
    this.capture.append(failed ? { event: 'timeout', cause: result } : { dir: 'rx', bytes: result });
    return !failed;
  }
}
