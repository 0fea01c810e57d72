import { expect, test } from 'vitest';
import { Pacer } from '../../../../src/core/link/pacer';
import { TimerQueue } from '../../../../src/core/link/timer-queue';
import { LINE } from '../../../../src/devices/ijl3/protocol/packet';

/** A long send, on a page whose timers fire only when `wake` says so. */
function sending() {
  const [timers, pieces] = [new TimerQueue(), []];
  let nowMs = 0;
  const clock = { now: () => nowMs, at: (timeMs, callback) => timers.add(timeMs, callback) };
  const pacer = new Pacer(clock, LINE, (bytes) => pieces.push(bytes.length));
  void pacer.send(new Uint8Array(1000));
  const wake = (lateMs) => {
    nowMs = timers.nextMs + lateMs;
    timers.runNext();
  };
  return { pacer, pieces, wake };
}

test('an XOFF that came during a stall stops all but two more bytes', () => {
  const { pacer, pieces, wake } = sending();
  wake(20);
  pacer.hold('XOFF', true);
  wake(0);
  expect(pieces).toEqual([9, 2]);
});

test('with no XOFF, the driver is filled again at once, even if that timer is late too', () => {
  const { pieces, wake } = sending();
  for (const lateMs of [20, 0, 0.5, 20, 20]) wake(lateMs);
  expect(pieces).toEqual([9, 2, 7, 2, 2, 9]);
});
