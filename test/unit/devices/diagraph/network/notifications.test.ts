import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readNotificationText } from '../../../../../src/devices/diagraph/protocol/network/notification-text';
import { readNotificationFile } from '../../../../../src/devices/diagraph/protocol/network/notification-file';

const EXAMPLE = 'ifc=0\ncnt=53467\nprntng=test.prd\nencspd=247\nstate=100\n';
const MEANING = {
  task: 1,
  count: 53467,
  message: 'test.prd',
  feetPerMinute: 247,
  event: 'Photocell trip',
  problems: [],
};
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const MACS = '020000000001 020000000002';
const datagram = (flags = '4000') =>
  Buffer.concat([hex(`4500 0051 0000 ${flags} 4011 0000 7f000002 7f000001 0401 0800 003d 0000`), Buffer.from(EXAMPLE)]);
const ETHERNET = Buffer.concat([hex(`${MACS} 0800`), datagram()]);

/** Big-endian, with nanoseconds. */
function pcap(linkType: number, ...frames: Uint8Array[]) {
  const u32 = (...numbers: number[]) => hex(numbers.map((each) => each.toString(16).padStart(8, '0')).join(''));
  return Buffer.concat([
    u32(0xa1b23c4d, 0x00020004, 0, 0, 65535, linkType),
    ...frames.flatMap((frame) => [u32(2, 5000, frame.length, frame.length), frame]),
  ]);
}

test.each([
  EXAMPLE,
  EXAMPLE.replaceAll('\n', ' ↴  \r\n'),
  EXAMPLE.replaceAll('\n', '\\n'),
  EXAMPLE.replaceAll('\n', '.'),
  EXAMPLE.replaceAll('\n', ' '),
  `12:00:00 IP, length 53\nE..Q..@.x${EXAMPLE}`,
  Buffer.from(EXAMPLE).toString('hex'),
])('reads the manual’s example as %j', (text) =>
  expect(readNotificationText(text)).toMatchObject({ value: { list: [MEANING] } }),
);

test('names what is missing or undefined, and goes on', () => {
  const problems = [
    'It has no prntng, encspd.',
    'cnt is “x”, not a whole number.',
    'The manual does not define state 7.',
  ];
  expect(readNotificationText(`ifc=1\ncnt=x\nstate=7\n${EXAMPLE}`)).toMatchObject({
    value: {
      list: [
        { task: 2, problems },
        { ...MEANING, place: 'Line 4' },
      ],
    },
  });
  expect(readNotificationText('hello').ok).toBe(false);
});

test.each(['pcap', 'pcapng'])('reads the %s file that text2pcap wrote', (extension) =>
  expect(readNotificationFile(readFileSync(`test/fixtures/diagraph-notifications.${extension}`))).toMatchObject({
    value: {
      list: [
        { ...MEANING, from: '127.0.0.2' },
        { place: 'Packet 3', task: 2, event: 'Boot', message: '' },
      ],
      remarks: ['Left out: 1 other packet.'],
    },
  }),
);

test.each([
  [1, `${MACS} 8100 0005 0800`],
  [1, `${MACS} 88a8 0005 8100 0006 0800`],
  [113, '0000 0001 0006 0200000000010000 0800'],
  [276, '0800 0000 00000002 0001 00 06 0200000000010000'],
])('reads link type %i with the header %s, and not the padding', (linkType, header) =>
  expect(
    readNotificationFile(pcap(linkType, Buffer.concat([hex(header), datagram(), Buffer.from('ifc=')]))),
  ).toMatchObject({
    value: { list: [{ ...MEANING, microseconds: 2_000_005 }] },
  }),
);

test('tells what it could not read', () => {
  const told = (bytes: Uint8Array) => JSON.stringify(readNotificationFile(bytes));
  expect(told(pcap(105, ETHERNET))).toContain('Link type 105');
  expect(told(pcap(1, Buffer.concat([hex(`${MACS} 0800`), datagram('2000')])))).toContain('1 IP fragment');
  expect(told(pcap(1, ETHERNET, ETHERNET).subarray(0, -1))).toMatch(/53467.*cut off/);
  // “state=1” would be a boot.
  expect(told(pcap(1, ETHERNET.subarray(0, -3)))).toContain('has only its start.","It has no state.');
});

test('no damage makes it throw', () => {
  fc.assert(
    fc.property(fc.nat(134), fc.nat(255), fc.nat(135), (at, byte, length) => {
      const bytes = pcap(1, ETHERNET);
      bytes[at] = byte;
      for (const read of [bytes, bytes.subarray(0, length)].map(readNotificationFile)) {
        expect(read.ok ? read.value.list.length <= 2 : read.message !== '').toBe(true);
      }
    }),
  );
});
