/** The usual makers of USB serial adapters, by USB vendor id. */
const MAKERS: Readonly<Record<string, string>> = {
  '0403': 'FTDI',
  '067B': 'Prolific',
  '10C4': 'Silicon Labs',
  '1A86': 'WCH',
  '4348': 'WCH',
};

/** A port's name for the screen. Preferences and captures store the name itself, such as `USB 0403:6001`. */
export function portLabel(name: string): string {
  const [, vendor = '', product = ''] = /^USB (\w{4}):(\w{4})$/.exec(name) ?? [];
  const maker = MAKERS[vendor];
  return maker ? `${maker} adapter (${vendor}:${product})` : name;
}

export function isFtdi(name: string): boolean {
  return name.startsWith('USB 0403:');
}
