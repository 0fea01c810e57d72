import { byteString, CR, ETX, LF } from '../../../../core/bytes/ascii';
import type { Cause, Probe } from '../../../../features/troubleshoot/contract';
import { NOISY } from '../../../../features/troubleshoot/enquiry';
import { lineBytes, type ControllerState } from '../../protocol/controller-state';
import { BAUD_RATES, markerName, markerOf, type Marker } from '../../protocol/settings';
import type { StatusPage } from '../../protocol/status-page';
import { asSentence } from '../said';
import {
  ECHO_ONLY,
  NETWORK_LOSSES,
  networkFailure,
  PASSWORD,
  SILENCE,
  unreadable,
  UNSTEADY,
  wrongBaud,
  wrongMarker,
} from './causes';

export type DiagraphProbe = Probe<ControllerState>;

const MARKERS: readonly Marker[] = [
  [CR, LF],
  [LF, CR],
  [CR, CR],
  [ETX, CR],
];
const LISTEN_MS = 3000;
const CONTACT_ASKS = 3;
const LINE_ASKS = { min: 4, max: 8 };
const MAX_DAMAGED = 2;

/** Even a damaged page keeps some of its comment marks. */
const isPage = (text: string): boolean => /<!--|-->/.test(text);

/** The page that came, in whatever state. */
export async function askStatus(probe: DiagraphProbe): Promise<StatusPage | undefined> {
  const marker = markerOf(probe.values);
  const { end } = await probe.send(lineBytes('status.cgi', marker), { automatic: true });
  if (end === 'done') return probe.state.stale ? undefined : probe.state.page;
  // If a byte of the marker was lost, the next request would be joined to this one.
  await probe.send(Uint8Array.from(marker));
  return undefined;
}

/** A marker goes first, to end whatever the controller has gathered. */
async function knock(probe: DiagraphProbe, marker: Marker, listenMs = 0): Promise<string> {
  const { bytes } = await probe.send(Uint8Array.of(...marker, ...lineBytes('status.cgi', marker)), { listenMs });
  return byteString(bytes);
}

async function otherMarker(probe: DiagraphProbe): Promise<Marker | undefined> {
  const own = markerOf(probe.values);
  let found: Marker | undefined;
  for (const marker of MARKERS.filter((each) => each.join() !== own.join())) {
    if (!found) probe.doing(`Trying the end marker ${markerName(marker)}`);
    for (let ask = 0; ask < 2 && !found; ask++) if (isPage(await knock(probe, marker, LISTEN_MS))) found = marker;
  }
  await probe.send(Uint8Array.from(own));
  return found;
}

async function otherBaud(probe: DiagraphProbe): Promise<number | undefined> {
  const first = probe.line.baudRate;
  for (const baudRate of BAUD_RATES.filter((each) => each !== first).reverse()) {
    probe.doing(`Asking for the status at ${baudRate} baud`);
    await probe.reopen({ baudRate });
    for (let ask = 0; ask < 2; ask++) if (isPage(await knock(probe, markerOf(probe.values)))) return baudRate;
  }
  return undefined;
}

/** Undefined if the controller answers with the present settings. */
export async function findController(probe: DiagraphProbe): Promise<Cause | undefined> {
  probe.doing('Asking for the status');
  const own = markerOf(probe.values);
  let heard = '';
  const answers = async (asks: number): Promise<boolean> => {
    for (let ask = 0; ask < asks && !isPage(heard); ask++) heard = await knock(probe, own);
    const result = `It replies at ${probe.line.baudRate} baud, with the end marker ${markerName(own)}.`;
    if (isPage(heard)) probe.found('good', 'Contact', result);
    return isPage(heard);
  };
  if (await answers(CONTACT_ASKS)) return undefined;
  const echoes = heard.includes('status.cgi');
  probe.found('warning', 'Contact', echoes ? 'The request comes back, with no status page.' : 'No status page came.');
  const marker = await otherMarker(probe);
  // It may have been starting, and the page may be a late answer to an earlier request.
  if (await answers(marker ? CONTACT_ASKS : 1)) return undefined;
  probe.found(
    marker ? 'error' : 'plain',
    'End marker',
    marker ? `It replies to ${markerName(marker)}.` : 'No other usual end marker gets a reply.',
  );
  if (marker) return wrongMarker(markerName(marker), marker[0] * 256 + marker[1]);
  if (echoes) return ECHO_ONLY;
  const first = probe.line.baudRate;
  const baudRate = await otherBaud(probe);
  await probe.reopen({ baudRate: first });
  if (await answers(2)) return undefined;
  if (baudRate) await probe.reopen({ baudRate });
  probe.found(
    'error',
    'Baud rate',
    baudRate ? `It replies at ${baudRate}.` : 'None of the manual’s six baud rates gets a reply.',
  );
  return baudRate ? wrongBaud(baudRate) : SILENCE;
}

/** Undefined if a status page comes. It asks only once for a password that is refused. */
export async function findOnNetwork(probe: DiagraphProbe): Promise<Cause | undefined> {
  probe.doing('Asking for the status');
  for (let ask = 0; ask < CONTACT_ASKS; ask++) {
    if (await askStatus(probe)) {
      probe.found('good', 'Contact', 'It sends its status page over the network.');
      return undefined;
    }
    if (probe.state.network?.locked) break;
  }
  const { failure, locked } = probe.state.network ?? {};
  probe.found('error', 'Contact', asSentence(failure?.summary ?? 'No reply'));
  return locked ? PASSWORD : networkFailure(failure);
}

/** A page that two requests agree on, unless too many were damaged. */
export async function testLine(probe: DiagraphProbe): Promise<StatusPage | Cause> {
  probe.doing('Testing the connection');
  const problems: string[] = [];
  let [asks, confirmed]: [number, StatusPage?] = [0];
  for (; asks < (confirmed && problems.length === 0 ? LINE_ASKS.min : LINE_ASKS.max); asks++) {
    const page = await askStatus(probe);
    if (!page || page.problems.length > 0) problems.push(page?.problems[0] ?? '');
    else confirmed = probe.state.unconfirmed ? undefined : page;
  }
  const [problem] = problems;
  const alike = problems.length === asks && problems.every((each) => each === problem);
  const tone = problems.length > MAX_DAMAGED && !alike ? 'error' : problems.length > 0 ? 'warning' : 'good';
  probe.found(tone, 'Line', `${problems.length} of ${asks} status pages were lost, cut or damaged.`);
  const { network } = probe.state;
  if (alike && problem) return unreadable(problem);
  if (network && (alike || tone === 'error')) return network.locked ? PASSWORD : NETWORK_LOSSES;
  if (alike) return SILENCE;
  return tone === 'error' ? NOISY : (confirmed ?? UNSTEADY);
}
