import type { Levels } from '../pins';

/** ERROR, or the loss of POWER ON, may be seen this long after the end of the issue that it stopped. */
const STOPPED_WITHIN_MS = 450;

/** Counts what the outputs show. A batch holds ISSUING on across its labels, so `issues` is a lower bound on labels. */
export class Tally {
  /** Times that ISSUING went off with no error showing. */
  issues = 0;
  /** Times that FEEDING came on, which it also does for an eject or a reverse feed. */
  feeds = 0;
  errors = 0;
  private issueEndT = -Infinity;

  step(t: number, before: Levels, after: Levels): void {
    if (before.OUT0 === false && after.OUT0) this.feeds++;
    if (before.OUT1 === false && after.OUT1) this.issueEndT = -Infinity;
    if (before.OUT1 && after.OUT1 === false && !after.OUT3 && after.OUT5 !== false) {
      this.issues++;
      this.issueEndT = t;
    }
    const failed = before.OUT3 === false && after.OUT3 === true;
    if (failed) this.errors++;
    if (!failed && !(before.OUT5 && after.OUT5 === false)) return;
    if (t - this.issueEndT <= STOPPED_WITHIN_MS) this.issues--;
    this.issueEndT = -Infinity;
  }
}
