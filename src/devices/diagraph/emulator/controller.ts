import type { Chosen } from '../../../core/protocol/variation';
import { plural } from '../../../core/bytes/parsed';
import { findMessage } from '../protocol/message/product';
import { isSameMessage } from '../protocol/page-history';
import { readCall, type ScriptCall } from '../protocol/script-call';
import type { Mode } from '../protocol/settings';
import type { Readings } from './readings';

export interface Task {
  /** The name of the stored message that it prints, or empty. */
  message: string;
  /** Section 3's d5. */
  count: number;
  paused: boolean;
  /** The data fields as they were when the message was chosen. */
  data: ReadonlyMap<number, string>;
  /** Boxes printed since the message was chosen. */
  printed: number;
}

/** What the controller does with whole lines. It knows nothing of the wire or of faults. */
export class Controller {
  readonly tasks: readonly [Task, Task];
  /** Data fields by number. The manual sets them with no task, so both tasks share them. */
  readonly data = new Map<number, string>();
  /** The last external input of COM1 and COM2. */
  readonly inputs: [string?, string?] = [];
  /** What it made of the last line that was not a status request. */
  note = '';

  /** `names` gives those of the stored messages. The tasks start on the first two. */
  constructor(
    private readonly names: () => readonly string[],
    private readonly chosen: Chosen<Readings>,
    private readonly later: (delayMs: number, step: () => void) => void,
  ) {
    const [first = '', second = ''] = names();
    const task = (message: string): Task => ({ message, count: 0, printed: 0, paused: false, data: new Map() });
    this.tasks = [task(first), task(second)];
  }

  /** The script that the line has run, if any. */
  take(line: string, mode: Mode, port: 0 | 1): string | undefined {
    if (mode === 'look-up') this.choose(port, line, true);
    else if (mode === 'external') {
      this.inputs[port] = line;
      this.note = `COM${port + 1} holds “${line}”.`;
    } else return this.run(line);
    return undefined;
  }

  /** A task has printed a box. `quantity` is its product's. */
  countPrint(task: Task, quantity: number): void {
    if (++task.printed < quantity) return;
    const why = quantity === 0 ? 'prnt_n is 0, and the emulator answers its prompt with 1' : 'prntonce is set';
    this.note = `${task.message} is removed after ${plural(task.printed, 'print')}: ${why}.`;
    task.message = '';
  }

  private run(line: string): string | undefined {
    const call = readCall(line);
    switch (call?.script) {
      case 'status.cgi':
        break;
      case 'serial.cgi':
        for (const [number, value] of call.data) this.data.set(number, value);
        this.note = call.problems[0] ?? 'The data is set.';
        if (call.task !== undefined && call.name !== undefined)
          this.choose(call.task, call.name, this.chosen('unknown-name') === 'cancels');
        break;
      case 'print.cgi':
        this.control(call);
        break;
      case 'sys.cgi':
        this.note = line === 'sys.cgi?state=config' ? 'The setup was read again.' : 'Only state=config is emulated.';
        break;
      default:
        if (line) this.note = 'The line is not a script, and was ignored.';
    }
    return call?.script;
  }

  private control({ task: index, action }: ScriptCall): void {
    const known = this.chosen('print-script') === 'status' ? action : undefined;
    for (const task of index === undefined ? this.tasks : [this.tasks[index]]) {
      if (known === 'Start' || known === 'Pause') task.paused = known === 'Pause';
      else if (known === 'ResetCount') task.count = 0;
      else task.message = '';
    }
    const tasks = index === undefined ? 'Both tasks' : `Task ${index + 1}`;
    this.note = `${tasks}: ${known ?? 'Cancel'}. This is a guess: the manual gives no arguments for print.cgi.`;
  }

  private find(name: string): string | undefined {
    const [names, match] = [this.names(), this.chosen('name-match')];
    if (match === 'exact') return names.find((each) => each === name);
    return match === 'either' ? findMessage(names, name) : names.find((each) => isSameMessage(each, name));
  }

  /** With `cancels`, a name that is not stored cancels the task. */
  choose(index: 0 | 1, name: string, cancels: boolean): void {
    const found = this.find(name);
    this.later(Number(this.chosen('load-time')), () => {
      const data = new Map(this.data);
      if (found ?? cancels) Object.assign(this.tasks[index], { message: found ?? '', printed: 0, data });
      this.note = found
        ? `Task ${index + 1} prints ${found}.`
        : `No message is called “${name.slice(0, 40)}”: task ${index + 1} is ${cancels ? 'cancelled' : 'unchanged'}.`;
    });
  }
}
