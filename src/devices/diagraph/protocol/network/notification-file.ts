import { byteString } from '../../../../core/bytes/ascii';
import { fileText } from '../../../../core/bytes/file-text';
import { accept, grouped, plural, refuse, type Parsed } from '../../../../core/bytes/parsed';
import { readPacketFile } from '../../../../features/logs/packets/packet-file';
import type { Packet } from '../../../../features/logs/pcapng-blocks';
import { scanNotifications, type Notification, type Notifications } from './notification';
import { readNotificationText } from './notification-text';
import { udpOf } from './udp';

export const MAX_CAPTURE_BYTES = 50_000_000;
const MAX_TEXT_BYTES = 4_000_000;
const MAX_NOTIFICATIONS = 100_000;

function fromPackets(packets: readonly Packet[], stopped: string | undefined): Parsed<Notifications> {
  const list: Notification[] = [];
  const unknownLinks = new Set<number>();
  let [used, fragments] = [0, 0];
  for (const [at, packet] of packets.entries()) {
    const udp = udpOf(packet);
    if (udp === 'unknown link') unknownLinks.add(packet.linkType);
    if (udp === 'fragment') fragments++;
    // The port is the site's choice, so a notification is known by how it starts.
    if (typeof udp === 'string' || byteString(udp.payload.subarray(0, 4)) !== 'ifc=') continue;
    used++;
    const text = byteString(udp.payload);
    // Half a number would read as another number.
    const whole = udp.cut ? text.slice(0, text.lastIndexOf('\n') + 1) || 'ifc=' : text;
    for (const each of scanNotifications(whole).list) {
      const problems = udp.cut ? ['The capture has only its start.', ...each.problems] : each.problems;
      list.push({ ...each, place: `Packet ${at + 1}`, microseconds: packet.microseconds, from: udp.from, problems });
    }
    if (list.length > MAX_NOTIFICATIONS) {
      return refuse(
        `It has more than ${grouped(MAX_NOTIFICATIONS)} notifications. Export a part of it from Wireshark.`,
      );
    }
  }
  const remarks = [
    used < packets.length && `Left out: ${plural(packets.length - used, 'other packet')}.`,
    unknownLinks.size > 0 &&
      `Link type ${[...unknownLinks].join(', ')} is not read; only Ethernet and Linux cooked captures are.`,
    fragments > 0 && `${plural(fragments, 'IP fragment')} not joined.`,
    stopped !== undefined && `${stopped}. It is read up to there.`,
    used === 0 &&
      'A switch passes notifications only to the address in the controller’s notify setting: capture there.',
  ].filter((remark) => remark !== false);
  return accept({ list, remarks });
}

/** The notifications in a pcapng, pcap or text file. */
export function readNotificationFile(bytes: Uint8Array): Parsed<Notifications> {
  const capture = readPacketFile(bytes);
  if (capture) return capture.ok ? fromPackets(capture.value.packets, capture.value.stopped) : capture;
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return refuse('It is compressed with gzip. Unpack it first.');
  if (bytes.length > MAX_TEXT_BYTES) return refuse('It is not pcapng or pcap, and is too long to read as text.');
  const text = fileText(bytes);
  return text.ok ? readNotificationText(text.value.text) : refuse(`It is not pcapng or pcap. ${text.message}`);
}
