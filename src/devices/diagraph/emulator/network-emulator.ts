import { Emitter } from '../../../core/emitter';
import type { Clock } from '../../../core/link/clock';
import { EmulatedLink } from '../../../core/link/emulated-link';
import type { EmulatorOptions } from '../../../core/protocol/device';
import { DiagraphEmulator, SPEED_FPM, type Box } from './emulator';
import { WebServer } from './web-server';

const STATE = { boot: 1, photocell: 100 };

/** The emulator with a network cable in place of its serial one. */
export class NetworkEmulator {
  readonly emulator: DiagraphEmulator;
  readonly webServer: WebServer;
  /** Section 2, “Network Notification Mode”: the text of each datagram. */
  readonly notified = new Emitter<string>();
  private lastBox: Box | undefined;

  constructor(clock: Clock, options?: EmulatorOptions) {
    this.emulator = new EmulatedLink(clock, (port) => new DiagraphEmulator(port, () => ({}), options)).device;
    this.webServer = new WebServer(this.emulator);
    this.emulator.changed.listen(() => {
      const box = this.emulator.boxes.at(-1);
      if (box !== this.lastBox && this.emulator.trips) this.notify(STATE.photocell);
      this.lastBox = box;
    });
  }

  /** As at power-on, with the conveyor running. */
  start(): void {
    if (this.emulator.running) this.notify(STATE.boot);
    this.emulator.conveyor.setAutomatic(true);
  }

  private notify(state: number): void {
    const speed = this.emulator.has('encoder') ? 0 : SPEED_FPM;
    this.emulator.controller.tasks.forEach(({ count, message }, ifc) =>
      this.notified.emit(`ifc=${ifc}\ncnt=${count}\nprntng=${message}\nencspd=${speed}\nstate=${state}\n`),
    );
  }
}
