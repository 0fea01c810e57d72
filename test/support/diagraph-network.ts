// A session with a Diagraph's web server on the fake clock, with no socket.
import { Capture } from '../../src/core/capture/capture';
import { sleep } from '../../src/core/link/clock';
import { defaultValues } from '../../src/core/protocol/builder';
import { Conversation } from '../../src/core/session/conversation';
import { Session } from '../../src/core/session/session';
import { runTask } from '../../src/core/task/task';
import { device } from '../../src/devices/diagraph/device';
import { NetworkEmulator } from '../../src/devices/diagraph/emulator/network-emulator';
import { NetworkLink } from '../../src/devices/diagraph/protocol/network/network-link';
import { FakeClock } from './fake-clock';
import { latin1 } from './wired';

export async function onNetwork({ polling = false, settings = {}, ...options } = {}) {
  const clock = new FakeClock();
  const unit = new NetworkEmulator(clock, options);
  const far = {
    /** Each request as it would reach the controller. */
    heard: [] as string[],
    delayMs: 20,
    /** Takes the emulator's place when it gives a reply, `{ bytes, problem }`, or null for a command that has gone. */
    instead: (() => undefined) as (request: string) => unknown,
  };
  async function send(request: Uint8Array) {
    far.heard.push(Buffer.from(request).toString('latin1'));
    const own = far.instead(far.heard.at(-1));
    const bytes = own === undefined ? unit.webServer.answer(request) : typeof own === 'string' && latin1(own);
    await sleep(clock, far.delayMs);
    if (bytes) return { bytes };
    return own === null ? undefined : (own ?? { bytes: new Uint8Array(), problem: 'It was silent.' });
  }
  const link = new NetworkLink({ host: '127.0.0.1:8080', emulated: false, send }, () => [13, 10]);
  const capture = new Capture(clock);
  const conversation = new Conversation(device, () => ({ ...defaultValues(device), ...settings }));
  const records = [];
  capture.read((record) => {
    records.push(record);
    conversation.push(record);
  });
  const session = new Session(link, device.line, capture, conversation, clock);
  session.polling = polling;
  await session.open();
  return {
    ...{ clock, unit, emulator: unit.emulator, far, link, conversation, records, session },
    send: (bytes: string | Uint8Array) =>
      clock.until(session.send(typeof bytes === 'string' ? latin1(bytes) : bytes, { accepted: 'all' })),
    run: async (run) => (await clock.until(runTask(session, { name: 'a test', accepted: 'all', run }))).value,
    view: () => device.describe(conversation.state),
    recorded: () => records.map(({ bytes = [] }) => Buffer.from(bytes).toString('latin1')).join(''),
  };
}
