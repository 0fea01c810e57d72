// Which browser the tests and tools run, and how.
import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

// On Ubuntu the two `chromium` commands start a snap, which the serial rig cannot reach into, so Chrome comes first.
const COMMANDS = [
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'chrome',
  'microsoft-edge',
  'msedge',
];

const DISABLED_FEATURES = [
  // Even headless, each window loads two pages for its address bar, which costs as much as loading Inkwire.
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxPopup',
  // Each test would start a process for a second page that it never opens.
  'SpareRendererForSitePerProcess',
  // Chromium reads only the last --disable-features, so Playwright's own list (its chromiumSwitches) is repeated here.
  'AimEnabled',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'msEdgeUpdateLaunchServicesPreferredVersion',
  'msForceBrowserSignIn',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
  'SuppressFullscreenFromUnfocusedView',
  'TcpPortRandomizationWin',
  'ThirdPartyStoragePartitioning',
];

/** Keeps the browser off the network: no background traffic, and no host but loopback. */
export const BROWSER_ARGS = [
  '--disable-background-networking',
  '--disable-component-update',
  `--disable-features=${DISABLED_FEATURES.join()}`,
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
  '--no-first-run',
];

/**
 * @param {string[]} commands
 * @returns {string[]}
 */
function placesOnPath(commands) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const suffix = process.platform === 'win32' ? '.exe' : '';
  return commands.flatMap((command) => folders.map((folder) => join(folder, command + suffix)));
}

/** @returns {string[]} */
function usualPlaces() {
  switch (process.platform) {
    case 'darwin':
      return ['Google Chrome', 'Chromium', 'Microsoft Edge'].flatMap((name) =>
        ['/', homedir()].map((base) => join(base, 'Applications', `${name}.app`, 'Contents', 'MacOS', name)),
      );
    case 'win32':
      return [
        'Google/Chrome/Application/chrome.exe',
        'Chromium/Application/chrome.exe',
        'Microsoft/Edge/Application/msedge.exe',
      ].flatMap((file) =>
        ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].flatMap((variable) => {
          const base = process.env[variable];
          return base ? [join(base, file)] : [];
        }),
      );
    default:
      return ['/opt/google/chrome/chrome', '/opt/microsoft/msedge/msedge', '/snap/bin/chromium'];
  }
}

/**
 * @param {string} path
 * @returns {boolean}
 */
function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** @returns {string | undefined} The path of a Chrome, Chromium or Edge. The CHROMIUM variable, if set, is final. */
export function findBrowser() {
  const chosen = process.env.CHROMIUM;
  if (!chosen) return [...placesOnPath(COMMANDS), ...usualPlaces(), chromium.executablePath()].find(isFile);
  if (!isFile(chosen))
    throw new Error(`CHROMIUM is "${chosen}", which is not a file. Set it to a browser's full path, or unset it.`);
  return chosen;
}

/** @returns {string | undefined} Chromium with no window of its own, which costs less and can open no port. Else any browser. */
export function findLightBrowser() {
  return (!process.env.CHROMIUM && placesOnPath(['chromium-headless-shell']).find(isFile)) || findBrowser();
}
