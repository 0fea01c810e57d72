import { REACTION_MS, type InputPin, type Levels } from './pins';

const MAX_PERMITS = 16;

/** An ISSUE or an ACTIVATE that may yet start an issue. */
export interface Permit {
  readonly pin: InputPin;
  /** Infinity while the input is on. */
  untilT: number;
  /** Why it should not have been taken. */
  doubt: string | undefined;
  /** It was good when the motion under way began. That may be the reverse feed before its label. */
  carried: boolean;
  /** Some motion began while it was good, so it may have been used for that. */
  moved: boolean;
  /** It was not seen, but may have come. */
  unseen?: boolean;
}

/** In in-line mode every issue needs one of these. They lapse, so that an old signal excuses no later issue. */
export class Permits {
  /** When the last ACTIVATE lapsed with no motion, if there has been no issue since. */
  unusedActivateT: number | undefined;
  private list: Permit[] = [];

  /** The input is on. */
  add(pin: InputPin, doubt?: string): void {
    this.list = [...this.list.slice(-MAX_PERMITS), { pin, untilT: Infinity, doubt, carried: false, moved: false }];
  }

  /** For a time, just before `t`, in which the inputs were not seen. */
  addUnseen(t: number, { IN1, IN2, OUT0 }: Levels, doubt: string): void {
    const untilT = IN1 || IN2 ? Infinity : t + REACTION_MS;
    const carried = OUT0 === true;
    this.list = [
      ...this.list.filter(({ unseen }) => !unseen),
      { pin: IN1 ? 'IN1' : 'IN2', untilT, doubt, carried, moved: carried, unseen: true },
    ];
  }

  released(t: number, pin: InputPin, doubt?: string): void {
    for (const permit of this.list.filter((each) => each.pin === pin && each.untilT === Infinity)) {
      permit.untilT = t + REACTION_MS;
      permit.doubt ??= doubt;
    }
  }

  motion(t: number, on: boolean): void {
    this.dropLapsed(t);
    for (const permit of this.list) {
      if (permit.carried && !on) permit.untilT = Math.max(permit.untilT, t + REACTION_MS);
      permit.carried = on;
      permit.moved ||= on;
    }
  }

  /** An ISSUE may slip in between an ACTIVATE and its label, so each issue uses up only one. */
  take(t: number): Permit | undefined {
    this.dropLapsed(t);
    const sure = this.list.filter(({ doubt }) => !doubt);
    const permit = sure.find(({ pin }) => pin === 'IN1') ?? sure[0] ?? this.list.at(-1);
    this.list = this.list.filter((each) => each !== permit);
    return permit;
  }

  /** For an issue that has taken `permit`: the age of an ACTIVATE that had no effect. A kept one gives only one label. */
  takeUnused(t: number, permit: Permit | undefined): number | undefined {
    const unusedT = this.unusedActivateT;
    if (permit?.pin !== 'IN1') this.unusedActivateT = undefined;
    return unusedT === undefined ? undefined : t - unusedT;
  }

  private dropLapsed(t: number): void {
    const lapsed = this.list.filter(({ untilT, carried }) => !carried && untilT < t);
    const activate = lapsed.findLast(({ pin, doubt, moved }) => pin === 'IN2' && !doubt && !moved);
    if (activate) this.unusedActivateT = activate.untilT - REACTION_MS;
    this.list = this.list.filter((each) => !lapsed.includes(each));
  }
}
