export async function switchOffAndOn({ emulator, pause }) {
  emulator.setFault('silence', true);
  await pause(1000);
  emulator.setFault('silence', false);
}

/** Sees the LED and the dots on the form, and reads the question's help. */
export async function user({ id, help = '' }, { emulator, pause }) {
  if (id === 'led') return pause(500).then(() => emulator.led);
  if (id === 'feed') {
    emulator.transport.feed();
    while (emulator.transport.current) await pause(100);
  }
  if (id === 'restart') await switchOffAndOn({ emulator, pause });
  if (id === 'word') return { ONE: 'one', TWO: 'two', undefined: 'none' }[inkOn(emulator).at(-1)] ?? 'other';
  if (id !== 'ink') return 'done';
  const [, text = '', length] = /“(.*)”, about ([\d.]+) in/.exec(help) ?? [];
  const form = emulator.transport.forms.at(-1);
  const rows = form?.columns.reduce((all, { dots }) => all | dots, 0) ?? 0;
  const [patch] = form?.sheet.patches ?? [];
  if (!patch || rows === 0) return 'no-ink';
  if (!text.startsWith(/“(.*)”/.exec(form.caption)[1].slice(0, -1))) return 'garbled';
  if (patch.columns < 12 * text.length) return 'brown-out';
  if (/10+1/.test(rows.toString(2))) return 'clogged';
  return patch.columns * patch.pitchXIn < 0.8 * Number(length) ? 'slipping' : 'healthy';
}

/** The text of each form that has ink on it. */
export const inkOn = (emulator): string[] =>
  emulator.transport.forms.flatMap(({ caption }) => /“(.*)”/.exec(caption)?.[1] ?? []);
