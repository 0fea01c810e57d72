import { ServedEmulator } from '../../bench/served-emulator';
import type { Role, Side, Station } from '../../bench/station';
import { Tap } from '../../bench/tap';
import { portsNamed } from '../../link/browser/ports';
import { portName, SerialLink } from '../../link/browser/serial-link';
import type { Cancel } from '../../link/clock';
import type { Guest, PortSteps } from '../connection';
import type { Workbench } from '../workbench';

interface Seat {
  side: Side;
  readonly port: SerialPort;
  /** The other adapters of its make, noted before a loss, since by then the list has changed. */
  twins: SerialPort[];
  stopWaiting?: Cancel;
}

async function buildStation(bench: Workbench, role: Role): Promise<Station> {
  const { device, line, capture, clock } = bench;
  if (role !== 'serve') return new Tap(role, line, capture, clock);
  const build = await device.loadEmulator();
  const served = new ServedEmulator((port) => build(port, () => bench.values), line, capture, clock);
  served.emulator.changed.listen(() => bench.refreshSoon());
  bench.connection.emulator = served.emulator;
  return served;
}

/** Gives a station its real ports, and treats a busy or unplugged one as an ordinary link's is treated. */
export class BenchPorts implements Guest {
  private seats: Seat[] = [];
  /** Two adapters on one hub come back together, and each must have its turn. */
  private queue = Promise.resolve();

  private constructor(
    private readonly bench: Workbench,
    readonly station: Station,
  ) {
    station.lost.listen((side) => this.lose(side));
    station.refused.listen((side) =>
      bench.connection.tell({
        tone: 'warning',
        text: `The ${side}’s port refused to set DTR or RTS, so the ${side} does not see those lines. Bytes still pass. Some adapters lack them.`,
      }),
    );
  }

  static of({ connection: { guest } }: Workbench): BenchPorts | undefined {
    return guest instanceof BenchPorts ? guest : undefined;
  }

  /** Asks for one side's port and opens it. Any link other than a station in this role ends first. */
  static async choose(bench: Workbench, role: Role, side: Side): Promise<void> {
    const port = await bench.connection.pick();
    if (port) await BenchPorts.open(bench, role, side, port);
  }

  private static open(bench: Workbench, role: Role, side: Side, port: SerialPort): Promise<void> {
    const { connection } = bench;
    return connection.change(async () => {
      let ports = BenchPorts.of(bench);
      if (ports?.station.role !== role) {
        await connection.close();
        connection.guest = ports = new BenchPorts(bench, await buildStation(bench, role));
      }
      await ports.attach(side, port);
      if (ports.seats.length === 0) await connection.close();
    });
  }

  /** Whether the side's adapter was unplugged and has not come back. */
  awaits(side: Side): boolean {
    return this.seats.some((seat) => seat.side === side && seat.stopWaiting);
  }

  swap(): void {
    if (!(this.station instanceof Tap) || this.bench.connection.busy) return;
    for (const seat of this.seats) seat.side = seat.side === 'host' ? 'unit' : 'host';
    this.station.swap();
    this.bench.refresh();
  }

  async reopen(): Promise<void> {
    const open = this.seats.filter(({ stopWaiting }) => !stopWaiting);
    await this.station.detach();
    this.seats = this.seats.filter((seat) => !open.includes(seat));
    for (const { side, port } of open) await this.attach(side, port);
  }

  close(): Promise<void> {
    for (const { stopWaiting } of this.seats) stopWaiting?.();
    return this.station.detach();
  }

  private steps(seat: Pick<Seat, 'side'>): PortSteps {
    const { bench, station } = this;
    return {
      open: (port) => (this.queue = this.queue.then(() => BenchPorts.open(bench, station.role, seat.side, port))),
      choose: () => BenchPorts.choose(bench, station.role, seat.side),
    };
  }

  private async attach(side: Side, port: SerialPort): Promise<void> {
    const { bench, station } = this;
    const other = this.seats.find((seat) => seat.side !== side);
    if (other?.port === port) {
      bench.connection.tell({
        tone: 'warning',
        text: `That port is already the ${other.side}’s. A tap needs two adapters: choose the other one, or swap the sides.`,
      });
      return;
    }
    this.seats.find((seat) => seat.side === side)?.stopWaiting?.();
    this.seats = other ? [other] : [];
    await station.detach([side]);
    if (!station.isUp) station.settings = bench.line;
    const link = new SerialLink(port, bench.clock);
    const seat = { side, port, twins: [] };
    try {
      await station.attach(side, link);
    } catch {
      bench.connection.tellBusy(link.name, port, this.steps(seat));
      return;
    }
    this.seats.push(seat);
    for (const each of this.seats) {
      each.twins = (await portsNamed(portName(each.port))).filter((twin) => twin !== each.port);
    }
  }

  private lose(side: Side): void {
    const seat = this.seats.find((each) => each.side === side);
    if (seat) seat.stopWaiting = this.bench.connection.tellLost(portName(seat.port), seat.twins, this.steps(seat));
  }
}
