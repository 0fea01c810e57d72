import { device } from '../../../../src/devices/toshiba-io/device';
import { breaksRule } from '../../../../src/devices/toshiba-io/protocol/finding';
import { Trace } from '../../../../src/devices/toshiba-io/protocol/trace/trace';
import { signalPortOf } from '../../../../src/devices/toshiba-io/tasks/port';
import { emulate, toHex } from '../../../support/wired';

/** The emulator once its board has started, with what the page shows of it. */
export async function watched(options = {}) {
  const rig = await emulate(device, options);
  const { clock, capture, conversation, emulator, records } = rig;
  const port = signalPortOf(rig.session);
  // As after switching on.
  emulator.printer.hasImage = false;
  await clock.until(port.started());
  return {
    ...rig,
    port,
    printer: emulator.printer,
    wait: (ms) => clock.advance(ms),
    set: (pin, on) => clock.until(port.set(pin, on)),
    pulse: (pin, ms?) => clock.until(port.pulse(pin, ms)),
    status: () => device.describe(conversation.state),
    /** All that was sent is a question, the mode of a pin that is read, or a request for reports. */
    onlyAsked: () => /^(F9|F0 (6B|79|6D ..) F7|F4 .. 0[0B]|D. 01| )*$/.test(toHex(rig.sent())),
    async jam() {
      emulator.setFault('paper-jam', true);
      await clock.advance(1000);
      emulator.setFault('paper-jam', false);
    },
    /** The chart's explanations and counts. */
    chart() {
      const trace = new Trace();
      for (const record of records) trace.push(record);
      trace.advance(capture.now);
      const texts = (list) => list.map(({ text }) => text);
      const violations = texts(trace.findings.filter(({ verdict }) => verdict === 'violation'));
      const broken = texts(trace.findings.filter(breaksRule));
      return { trace, tally: trace.tally, violations, broken, said: texts(trace.findings).join('\n') };
    },
  };
}
