// `npm run screenshot` makes the README's pictures from the sample. With logs or folders as arguments it instead shoots
// each in three themes, whole and in half a window, into .cache/screenshots.
import { cpSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { main } from '../../scripts/run';
import { packExtension } from '../../scripts/vsix';
import { startEditor } from './editor';
import { folderOf, ROOT, SCRATCH } from './engine';
import { Workbench } from './workbench';

const logs = process.argv.slice(2);
const THEMES = ['Light Modern', 'Dark Modern', 'Dark High Contrast'];

async function readmePictures(code: Workbench): Promise<void> {
  const shoot = async (name: string): Promise<void> => {
    await code.settled();
    await code.page.mouse.move(0, 0);
    await code.page.waitForTimeout(1500);
    await code.page.screenshot({ path: join(ROOT, 'media', name) });
  };
  await code.open('sample.log');
  await code.run('IIS Log: Analyze IIS Log');
  await code.run('View: Toggle Primary Side Bar Visibility');
  await code.dashboard.locator('#findings vscode-button').click();
  await shoot('screenshot.png');
  await code.dashboard.locator('.finding').click();
  await code.show('Requests');
  await code.settled();
  await code.dashboard
    .locator('.grid [role=row]', { has: code.dashboard.locator('.server-error') })
    .first()
    .click();
  await code.dashboard.locator('#details .fields').waitFor();
  await code.run('View: Toggle Maximize Editor Group');
  await shoot('requests.png');
}

async function everyLook(code: Workbench): Promise<void> {
  // Themes register with the extensions.
  await code.run('IIS Log: Open Sample Log');
  await code.figure('entries');
  await code.closeAll();
  for (const theme of THEMES) {
    await code.setTheme(theme);
    for (const name of logs.map((path) => basename(path))) {
      await code.analyzeFromExplorer(name);
      await code.dashboard.locator('#findings[aria-busy=false]').waitFor();
      await code.settled();
      await code.screenshot(`${name} ${theme} whole`);
      await code.run('View: New Editor Group to the Left');
      await code.page.waitForTimeout(700);
      await code.screenshot(`${name} ${theme} half`);
      await code.closeAll();
    }
  }
}

main(async () => {
  const paths = logs.length > 0 ? logs : [join(ROOT, 'media', 'sample.log')];
  const folder = folderOf();
  for (const path of paths) cpSync(path, join(folder, basename(path)), { recursive: true });
  const settings = {
    'editor.minimap.enabled': false,
    'breadcrumbs.enabled': false,
    'window.title': 'IIS Log Analyzer',
  };
  const { editor, stop } = await startEditor(await packExtension(folderOf()), { settings });
  const code = await Workbench.open(editor, folder);
  try {
    await (logs.length > 0 ? everyLook : readmePictures)(code);
  } finally {
    await code.close();
    await stop();
    rmSync(SCRATCH, { recursive: true });
  }
});
