import type { Pin } from './pins';

export interface Finding {
  readonly t: number;
  readonly pin: Pin;
  readonly text: string;
  /** `ignored` follows from the wires; `possible` names states that they cannot show; `violation` breaks `rule`. */
  readonly verdict: 'normal' | 'ignored' | 'possible' | 'violation';
  readonly rule?: string;
  /** It tells of ERROR coming on. */
  readonly isError?: boolean;
}

export type Words = Pick<Finding, 'text' | 'verdict' | 'rule' | 'isError'>;

/** The printer ignored a signal, or the specification does not allow what happened. */
export const breaksRule = ({ verdict }: Words): boolean => verdict === 'ignored' || verdict === 'violation';

export const normal = (text: string): Words => ({ text, verdict: 'normal' });
export const ignored = (text: string): Words => ({ text, verdict: 'ignored' });
export const possible = (text: string): Words => ({ text, verdict: 'possible' });
export const violation = (rule: string, text: string): Words => ({ text, verdict: 'violation', rule });
