import { longByteString } from '../../../../core/bytes/ascii';
import { runTask, type Task } from '../../../../core/task/task';
import { ask } from '../../../../ui/parts/ask';
import type { DiagraphEmulator } from '../../emulator/emulator';
import { WebServer } from '../../emulator/web-server';
import type { ControllerState } from '../../protocol/controller-state';
import { productFor } from '../../protocol/message/product';
import { readReply, readRequest } from '../../protocol/network/http-message';
import { requestBytes } from '../../protocol/network/http-request';
import { failureWords, replyWords } from '../../protocol/network/network-words';
import { recordedRequest } from '../../protocol/network/recorded';
import type { Words } from '../../protocol/sent-frame';
import { uploadAndConfirm } from '../../tasks/confirm-print';
import { asSentence, type Said } from '../../tasks/said';
import { openText } from '../config/store';
import { networkLinkOf } from '../network/connect';
import type { NetworkForm } from '../network/network-form';
import { planOf } from '../network/plans';
import type { DiagraphServices } from '../services';
import { messageDocuments, openMessageName } from './store';

export type PrintingServices = Pick<DiagraphServices, 'connection' | 'form' | 'sender' | 'traffic'>;

const PEER = 'the emulator';
const NO_REPLY: Said = { tone: 'error', text: 'No reply came to the upload. It was not sent again.' };

const sentence = ({ summary, tone }: Words): Said => ({ tone, text: asSentence(summary) });

async function uploadByLink(task: Task<ControllerState>, bytes: Uint8Array): Promise<Said> {
  const [reply] = (await task.send(bytes)).replies;
  return reply ? sentence(reply) : NO_REPLY;
}

/** The page's emulator is on a serial link, which takes no files, so the request goes straight to its web server. */
function uploadToEmulator({ traffic }: PrintingServices, emulator: DiagraphEmulator, bytes: Uint8Array): Said {
  const record = (kind: 'request' | 'outcome', text: string): unknown =>
    traffic.capture.append({ event: 'network', kind, peer: PEER, text });
  const request = readRequest(bytes);
  if (request) record('request', longByteString(recordedRequest(request)));
  const answer = new WebServer(emulator).answer(bytes);
  const reply = answer && readReply(answer);
  const said =
    request && reply ? sentence(failureWords(request, reply, answer) ?? replyWords(request, reply)) : NO_REPLY;
  record('outcome', said.text);
  emulator.changed.emit();
  return said;
}

/** Sets the Network tab to upload the open message, and print it on the chosen task. */
export function chooseUpload(network: NetworkForm): void {
  network.set({ view: 'Request', action: `upprnt${network.task}.cgi`, chosenName: '' });
}

/** To the connected controller or emulator. With nothing connected, it starts the emulator. */
export async function printOpenMessage(
  services: PrintingServices,
  network: NetworkForm,
  say: (said: Said) => void,
): Promise<void> {
  const { connection, sender } = services;
  chooseUpload(network);
  const [plan, name, link] = [planOf(services, network), openMessageName() ?? '', networkLinkOf(connection)];
  const number = Number(network.task);
  if (!plan.ok) {
    say({ tone: 'error', text: `Nothing was sent. ${plan.message}` });
    return;
  }
  const { request, consequence = '' } = plan.value;
  if (link && !(await ask(`${plan.value.name}?`, `${consequence} It will be sent to ${link.name}.`, 'Yes, send it')))
    return;
  if (!link && !connection.isUp) await connection.emulate();
  const [session, { emulator }] = [sender.needSession(), connection];
  if (!session || !(emulator ?? session.link === link)) return;
  if (emulator && session.conversation.state.mode !== 'control') {
    const text = 'Nothing was sent. The status is needed, so choose Command & Control on the Build tab.';
    say({ tone: 'warning', text });
    return;
  }
  say({ tone: 'plain', text: `Uploading “${name}”…` });
  const bytes = requestBytes(request);
  const endsItself = productFor(openText(messageDocuments()), number - 1).quantity < Infinity;
  const result = await runTask(session, {
    name: 'the print check',
    accepted: 'all',
    caution: 'The task keeps the message, if it has it already.',
    run: (task) =>
      uploadAndConfirm(task, {
        name,
        task: number,
        endsItself,
        upload: () =>
          emulator ? Promise.resolve(uploadToEmulator(services, emulator, bytes)) : uploadByLink(task, bytes),
        ready(said) {
          say(said);
          emulator?.conveyor.feed();
        },
      }),
  });
  const { tone, text }: Said = result.ok ? result.value : { tone: 'warning', text: `Not confirmed. ${result.message}` };
  say({ tone, text: session.link.emulated ? `${text} This is the emulator, not a real unit.` : text });
}
