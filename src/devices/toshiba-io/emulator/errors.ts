export interface PrinterError {
  readonly id: string;
  readonly label: string;
  /** The specification gives only NO LABEL; the other words are ours. */
  readonly display: string;
  /** A communication error also blocks FEED; an engine error does not. */
  readonly kind: 'engine' | 'communication';
  /** The specification says that some errors need the power switched off, and not which. This choice is ours. */
  readonly restartClears: boolean;
}

const error = (
  id: string,
  label: string,
  display: string,
  restartClears: boolean,
  kind: PrinterError['kind'] = 'engine',
): PrinterError => ({ id, label, display, kind, restartClears });

export const HEAD_OPEN = error('head-open', 'Head open', 'HEAD OPEN', true);

/** Every error that turns the ERROR signal on. */
export const ERRORS: readonly PrinterError[] = [
  error('paper-end', 'Paper end', 'NO LABEL', true),
  error('paper-jam', 'Paper jam', 'PAPER JAM', true),
  error('cutter', 'Cutter error', 'CUTTER ERROR', true),
  error('ribbon-end', 'Ribbon end', 'NO RIBBON', true),
  error('ribbon', 'Ribbon error', 'RIBBON ERROR', true),
  HEAD_OPEN,
  error('rewinder', 'Rewinder overflow', 'REWIND FULL', true),
  error('command', 'Command error', 'COMMAND ERROR', true, 'communication'),
  error('hardware', 'Communication error', 'COMMS ERROR', true, 'communication'),
  error('head', 'Thermal head abnormal', 'HEAD ERROR', false),
  error('head-hot', 'Thermal head too hot', 'HEAD TOO HOT', false),
  error('memory-write', 'Memory write error', 'WRITE ERROR', false),
  error('memory-format', 'Memory format error', 'FORMAT ERROR', false),
  error('memory-full', 'Memory full', 'MEMORY FULL', false),
];
