// A stock Firefox, with mock serial ports in place of the machine's own, and no way out to a network.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { launch, type Browser } from 'puppeteer-core';

const NAMES = ['firefox-esr', 'firefox', 'firefox.exe'];
const USUAL_FOLDERS = ['/Applications/Firefox.app/Contents/MacOS', 'C:\\Program Files\\Mozilla Firefox'];

/** The FIREFOX variable, if set, is final. */
export function findFirefox(): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter).filter(Boolean), ...USUAL_FOLDERS];
  return process.env.FIREFOX || NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** It looks up no name. Whatever is not for loopback goes to the test's own server at `port`, which passes nothing on. */
export function startFirefox(executablePath: string, port: number): Promise<Browser> {
  return launch({
    browser: 'firefox',
    executablePath,
    timeout: 90_000,
    extraPrefsFirefox: {
      'dom.webserial.enabled': true,
      'dom.webserial.testing.enabled': true,
      'dom.webserial.gated': false,
      // Storing the offline copy costs more than the test.
      'dom.serviceWorkers.enabled': false,
      'network.dns.disabled': true,
      'network.trr.mode': 5,
      'network.captive-portal-service.enabled': false,
      'network.connectivity-service.enabled': false,
      'network.proxy.type': 1,
      'network.proxy.http': '127.0.0.1',
      'network.proxy.http_port': port,
      'network.proxy.ssl': '127.0.0.1',
      'network.proxy.ssl_port': port,
      'network.proxy.allow_bypass': false,
      'network.proxy.failover_direct': false,
    },
  });
}
