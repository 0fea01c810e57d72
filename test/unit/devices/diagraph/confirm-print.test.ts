import { expect, test } from 'vitest';
import { requestBytes, uploadRequest } from '../../../../src/devices/diagraph/protocol/network/http-request';
import { uploadAndConfirm } from '../../../../src/devices/diagraph/tasks/confirm-print';
import { onNetwork } from '../../../support/diagraph-network';

const page = (words, status = '200 OK') => `HTTP/1.0 ${status}\r\nContent-length: ${words.length}\r\n\r\n${words}`;

/** `reply` takes the place of the emulator's upload, which then stores nothing. */
async function print({ name = 'jam.prd', product = '', fault = '', reply = '', box = true, cancel = false }) {
  const rig = await onNetwork();
  if (fault) rig.emulator.setFault(fault, true);
  rig.far.instead = (request) => (reply && request.startsWith('POST') ? reply : undefined);
  const bytes = Buffer.from(`<product len='900' ${product}><text txt='JAM'/></product>`);
  const request = requestBytes(uploadRequest('upprnt1.cgi', 'manual', { name, bytes }).value);
  const said = await rig.run((task) =>
    uploadAndConfirm(task, {
      name,
      task: 1,
      endsItself: product !== '',
      upload: async () => (await task.send(request)).replies.map(({ tone, summary }) => ({ tone, text: summary }))[0],
      ready() {
        if (cancel) rig.emulator.controller.tasks[0].message = '';
        if (box) rig.emulator.conveyor.feed();
      },
    }),
  );
  expect(rig.far.heard.filter((each) => each.startsWith('POST'))).toHaveLength(1);
  return { ...said, inked: rig.emulator.boxes.at(-1)?.prints[0]?.text.includes('JAM') ?? false };
}

test.each([{}, { name: 'var.prd' }, { product: "prntonce='1'" }])('is confirmed: %j', async (options) =>
  expect(await print(options)).toEqual({ tone: 'good', text: expect.stringContaining('from 0 to 1'), inked: true }),
);

test.each([
  [{ box: false }, /no box was counted/],
  [{ fault: 'photocell-dead' }, /no box was counted/],
  [{ cancel: true }, /no box was counted/],
  [{ fault: 'ink-out' }, /ink out/],
  [{ fault: 'paused' }, /paused/],
  [{ fault: 'encoder' }, /line speed 0/],
  [{ reply: page('No', '401 Unauthorized') }, /password/],
  [{ reply: page('File printed') }, /task 1 has “var.prd”/],
  [{ reply: page('OK'), name: 'var.prd' }, /cannot tell the new/],
])('is not confirmed: %j', async (options, why) => {
  const { tone, text, inked } = await print(options);
  expect([tone === 'good', inked]).toEqual([false, false]);
  expect(text).toMatch(/^Not confirmed/);
  expect(text).toMatch(why);
});
