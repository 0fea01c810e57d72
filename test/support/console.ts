// The page as a user sees it, and a far end made of literal bytes. Nothing here comes from src.
import { readFile } from 'node:fs/promises';

import { expect, type Locator, type Page } from '@playwright/test';
import { violations } from './axe';
import type { Cable } from './rig/cable';
import type { Site } from './static-server';

type Role = Parameters<Page['getByRole']>[0];
type Answer = string | undefined;

export interface CaptureLine {
  t: number;
  dir?: 'tx' | 'rx';
  hex?: string;
  event?: string;
}

/** Bytes are Latin-1 strings in these tests, so that they read like the manuals. */
export const fromHex = (hex: string) => Buffer.from(hex.replace(/\s/g, ''), 'hex').toString('latin1');
export const asHex = (bytes: string) =>
  Buffer.from(bytes, 'latin1')
    .toString('hex')
    .toUpperCase()
    .replace(/..(?!$)/g, '$& ');

/** As `toBeVisible`, which is slow to wait with: it describes the whole page after each try that fails. */
const appears = (locator: Locator) => locator.waitFor({ timeout: 15_000 });

export class Console {
  readonly traffic: Locator;
  readonly rows: Locator;
  readonly status: Locator;
  readonly messages: Locator;
  readonly packet: Locator;
  readonly preview: Locator;
  readonly emulator: Locator;
  readonly terminal: Locator;

  constructor(readonly page: Page) {
    this.traffic = this.role('region', 'Traffic');
    this.rows = this.role('listbox', 'Rows').getByRole('option');
    this.status = this.role('region', 'Live status');
    this.messages = this.role('complementary', 'Messages');
    this.packet = this.field('Packet');
    this.preview = this.role('region', 'Preview');
    this.emulator = this.role('region', 'Emulator');
    this.terminal = page.locator('.xterm-rows');
  }

  role = (role: Role, name: string) => this.page.getByRole(role, { name, exact: true });
  button = (name: string) => this.role('button', name);
  field = (name: string) => this.page.getByLabel(name, { exact: true });
  row = (text: string | RegExp) => this.rows.filter({ hasText: text });
  click = (name: string) => this.button(name).click();
  tab = (name: string) => this.role('tab', name).click();
  command = (label: string) => this.field('Command').selectOption({ label });
  clipboard = () => this.page.evaluate(() => navigator.clipboard.readText());

  /** Waits until a lamp shows `state`. */
  lamp = (label: string, state: 'on' | 'off' | 'not known') => appears(this.role('img', `${label}: ${state}`));

  /** Fills text boxes, and chooses from selects, by their labels. */
  async fill(values: Record<string, string>) {
    for (const [name, value] of Object.entries(values)) {
      const field = this.field(name);
      if (await field.evaluate((element) => element instanceof HTMLSelectElement))
        await field.selectOption({ label: value });
      else await field.fill(value);
    }
  }

  async connect({ poll = true } = {}) {
    await this.field('Poll status').setChecked(poll);
    await this.click('Connect');
    await appears(this.button('Disconnect'));
  }

  async disconnect() {
    await this.click('Disconnect');
    await expect(this.button('Connect')).toBeEnabled();
  }

  async emulate() {
    await this.click('Try the emulator');
    await appears(this.emulator);
  }

  openLineMenu = () => this.page.getByTitle('Line settings').click();

  async setLine(values: Record<string, string>) {
    await this.openLineMenu();
    await this.fill(values);
    await this.page.keyboard.press('Escape');
  }

  async setFault(label: string, on: boolean) {
    await this.page.getByRole('button', { name: /^Faults/ }).click();
    await this.role('checkbox', label).setChecked(on);
    await this.page.keyboard.press('Escape');
  }

  async sendRaw(text: string, notation: 'Hex' | 'Text' = 'Hex') {
    await this.field('Send as').selectOption(notation);
    await this.field('Bytes to send').fill(text);
    await this.field('Bytes to send').press('Enter');
  }

  /** Pastes into whatever has the focus. */
  async paste(text: string) {
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.page.keyboard.press('ControlOrMeta+V');
  }

  /** The terminal's lines in view, without the blank ones at the end. */
  async terminalLines() {
    const lines = await this.terminal.locator('> div').allTextContents();
    return lines
      .map((line) => line.replace(/\s/g, ' ').trimEnd())
      .join('\n')
      .trimEnd()
      .split('\n');
  }

  async download(button: string) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.click(button)]);
    return readFile(await download.path());
  }

  async saveCapture() {
    const [first = '', ...rest] = (await this.download('Save capture')).toString().trimEnd().split('\n');
    const lines = rest.map((line) => JSON.parse(line) as CaptureLine);
    const bytes = (dir: string) => fromHex(lines.map((line) => (line.dir === dir ? line.hex : '')).join(''));
    return { header: JSON.parse(first) as Record<string, unknown>, lines, tx: bytes('tx'), rx: bytes('rx') };
  }

  violations = (rules?: string[]) => violations(this.page, rules);

  async expectAccessible() {
    expect(await this.violations()).toEqual([]);
  }

  /** How far the page itself can scroll. */
  overflow = () =>
    this.page.evaluate(() => {
      const { scrollWidth, scrollHeight } = document.documentElement;
      return { x: Math.max(0, scrollWidth - innerWidth), y: Math.max(0, scrollHeight - innerHeight) };
    });
}

export async function open(page: Page, site: Pick<Site, 'url'>, device?: string) {
  await page.goto(device ? `${site.url}#device=${device}` : site.url);
  const app = new Console(page);
  await appears(app.button('Connect'));
  return app;
}

/** Plays the device: when the bytes since its last request end in a match for `request`, it sends `answer`'s bytes. */
export class FarEnd {
  readonly requests: string[] = [];
  private pending = '';

  constructor(
    private readonly cable: Cable,
    request: RegExp,
    public answer: (request: string) => Answer,
  ) {
    cable.on('data', (bytes) => {
      for (const byte of bytes) {
        this.pending += String.fromCharCode(byte);
        const match = request.exec(this.pending)?.[0];
        if (match === undefined) continue;
        this.pending = '';
        this.requests.push(match);
        const reply = this.answer(match);
        if (reply) void this.cable.send(reply);
      }
    });
  }
}

/** What has come down the cable. */
export const heard = (cable: Cable) => cable.received.toString('latin1');

/** Waits until exactly `bytes` have come down the cable, and then forgets them. */
export async function expectWire(cable: Cable, bytes: string) {
  await expect.poll(() => asHex(heard(cable)), { intervals: [20], timeout: 10_000 }).toBe(asHex(bytes));
  cable.clear();
}

/** Waits until nothing has come down the cable for `ms`, and gives the count so far. */
export async function settled(cable: Cable, ms = 300) {
  for (let count = -1; count !== cable.received.length; await new Promise((done) => setTimeout(done, ms)))
    count = cable.received.length;
  return cable.received.length;
}
