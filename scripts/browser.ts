import { existsSync } from 'node:fs';
import { chromium, type Browser } from 'playwright-core';
import which from 'which';
import { demand, type Need } from './needs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

function findBrowser(): string | undefined {
  const onPath = NAMES.map((name) => which.sync(name, { nothrow: true }));
  return [process.env.CHROME_PATH, ...onPath, MAC_CHROME, chromium.executablePath()].find(
    (path): path is string => Boolean(path) && existsSync(path ?? ''),
  );
}

export const BROWSER: Need = {
  name: 'Chromium or Chrome',
  how: 'apt-get install chromium, or set CHROME_PATH',
  isMet: () => Boolean(findBrowser()),
};

export function launchBrowser(): Promise<Browser> {
  demand(BROWSER);
  const args = ['--disable-gpu', '--disable-quic'];
  // Scrollbars take room in a real window.
  return chromium.launch({ executablePath: findBrowser(), args, ignoreDefaultArgs: ['--hide-scrollbars'] });
}
