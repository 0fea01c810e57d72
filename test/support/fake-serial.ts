// Web Serial as far as the page's services use it, for tests on the fake clock. The serial rig has the real one.
import { loadLinkCode } from '../../src/ui/services/link-code';

// The fake clock does not wait for an import.
await loadLinkCode();

export class FakePort extends EventTarget {
  /** The options of each opening. */
  readonly openings: SerialOptions[] = [];
  readonly written: number[] = [];
  isOpen = false;
  /** Another program has it. */
  busy = false;
  dsr = false;
  levels = { dtr: false, rts: false };
  readable: ReadableStream | null = null;
  writable: WritableStream | null = null;

  getInfo = () => ({ usbVendorId: 0x0403, usbProductId: 0x6001 });
  getSignals = async () => ({
    clearToSend: true,
    dataSetReady: this.dsr,
    dataCarrierDetect: false,
    ringIndicator: false,
  });
  setSignals = async ({ dataTerminalReady = this.levels.dtr, requestToSend = this.levels.rts }) => {
    this.levels = { dtr: dataTerminalReady, rts: requestToSend };
  };

  async open(options: SerialOptions) {
    if (this.busy || this.isOpen) throw new DOMException('', 'NetworkError');
    this.isOpen = true;
    this.levels = { dtr: true, rts: true };
    this.openings.push(options);
    this.readable = new ReadableStream();
    this.writable = new WritableStream({ write: (bytes) => void this.written.push(...bytes) });
  }

  async close() {
    this.isOpen = false;
    this.readable = this.writable = null;
  }
}

export class FakeSerial extends EventTarget {
  ports: FakePort[] = [];
  /** How often the user was shown the list of ports. They choose the first. */
  choosers = 0;

  getPorts = async () => this.ports;

  async requestPort() {
    this.choosers++;
    return this.ports[0] ?? Promise.reject(new DOMException('', 'NotFoundError'));
  }

  /** An adapter is a new port each time it is plugged in. */
  plug() {
    const port = new FakePort();
    this.ports = [...this.ports, port];
    this.dispatchEvent(new Event('connect'));
    return port;
  }

  unplug(port: FakePort) {
    this.ports = this.ports.filter((each) => each !== port);
    port.busy = true;
    port.dispatchEvent(new Event('disconnect'));
  }
}
