// A window of the editor, in a real browser.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Locator, Page } from 'playwright-core';
import { launchBrowser } from '../../scripts/browser';
import { webEditorUrl } from '../../scripts/web-editor';
import type { Editor } from './editor';
import { ROOT } from './engine';

export class Workbench {
  private constructor(
    readonly page: Page,
    readonly editor: Editor,
    private readonly folder: string,
    private readonly browser: Browser,
  ) {}

  static async open(editor: Editor, folder: string) {
    const browser = await launchBrowser();
    const page = await browser.newPage({ viewport: { width: 1600, height: 1000 }, timezoneId: 'Asia/Kolkata' });
    page.setDefaultTimeout(30_000);
    const workbench = new Workbench(page, editor, folder, browser);
    await workbench.enter();
    return workbench;
  }

  async enter() {
    await this.page.goto(webEditorUrl(this.editor.port, this.folder));
    await this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor({ timeout: 90_000 });
  }

  /** Closes the window as a user does. A browser that just ends leaves the extension host waiting for it. */
  async leave() {
    await this.page.goto('about:blank');
  }

  async close() {
    await this.leave().finally(() => this.browser.close());
  }

  /** The dashboard that is in view. */
  get dashboard() {
    return this.page.locator('iframe.webview:visible').last().contentFrame().frameLocator('#active-frame');
  }

  /** Clicks the entry if it shows. Unlike a click that timed out, this tells for certain whether the command ran. */
  private clickEntry(label: string) {
    return this.page.evaluate((wanted) => {
      const entry = [...document.querySelectorAll<HTMLElement>('.quick-input-list-entry .label-name')].find(
        (each) => each.textContent === wanted && each.checkVisibility(),
      );
      entry?.click();
      return entry !== undefined;
    }, label);
  }

  /** Exactly once. It is typed again if need be: extensions register a little after the workbench. */
  async run(command: string) {
    const { page } = this;
    for (let tries = 0; tries < 20; tries++) {
      await page.keyboard.press('F1');
      const isTyped = await page
        .locator('.quick-input-box input')
        .fill(`>${command}`, { timeout: 2000 })
        .then(
          () => true,
          () => false,
        );
      for (let looks = 0; isTyped && looks < 30; looks++) {
        await page.waitForTimeout(100);
        if (await this.clickEntry(command)) return;
      }
      await page.keyboard.press('Escape');
    }
    throw new Error(`The palette does not offer "${command}".`);
  }

  listEntry(label: string) {
    return this.page.locator('.quick-input-list-entry .label-name').getByText(label, { exact: true });
  }

  async choose(label: string) {
    await this.listEntry(label).first().click();
  }

  async answer(prompt: string, text: string) {
    await this.page.locator('.quick-input-widget', { hasText: prompt }).waitFor();
    await this.page.locator('.quick-input-box input').fill(text);
    await this.page.keyboard.press('Enter');
  }

  /** The editor's own dialog for opening or saving a file. */
  async answerDialog(path: string) {
    await this.page.locator('.quick-input-widget .quick-input-action').getByText('OK').waitFor();
    await this.page.locator('.quick-input-list-entry').first().waitFor();
    await this.page.locator('.quick-input-box input').fill(path);
    // It reads the typed folder before it accepts.
    await this.page.waitForTimeout(1000);
    await this.page.keyboard.press('Enter');
  }

  explorerItem(name: string) {
    return this.page.locator('.explorer-folders-view').getByText(name, { exact: true });
  }

  async open(name: string) {
    await this.explorerItem(name).dblclick();
    await this.page.locator('.tab.active', { hasText: name }).waitFor();
  }

  async analyzeFromExplorer(...names: string[]) {
    for (const name of names.length > 1 ? names : [])
      await this.explorerItem(name).click({ modifiers: ['ControlOrMeta'] });
    const item = this.page.getByRole('menuitem', { name: 'Analyze IIS Log' });
    for (let tries = 0; tries < 15; tries++) {
      await this.explorerItem(names[0]).click({ button: 'right' });
      if (
        await item.hover({ timeout: 2000 }).then(
          () => true,
          () => false,
        )
      )
        break;
      await this.page.keyboard.press('Escape');
    }
    await this.page.keyboard.press('Enter');
  }

  async closeAll() {
    await this.run('View: Close All Editors');
    const discard = this.page.getByRole('button', { name: "Don't Save" });
    for (let n = 0; n < 300 && (await this.page.locator('.tab').count()) > 0; n++) {
      await ((await discard.isVisible()) ? discard.click() : this.page.waitForTimeout(100));
    }
    await this.page.locator('.explorer-folders-view .monaco-list').press('Escape');
  }

  reload() {
    return Promise.all([this.page.waitForEvent('load'), this.run('Developer: Reload Window')]);
  }

  tabs() {
    return this.page.locator('.tab .monaco-icon-label-container').allTextContents();
  }

  async activeTab() {
    return (
      await this.page
        .locator('.editor-group-container.active .tab.active .monaco-icon-label-container')
        .allTextContents()
    ).join();
  }

  /** Presses the button of the notification with that title. */
  cancel(title: string) {
    return this.page.locator('.notification-toast', { hasText: title }).getByRole('button', { name: 'Cancel' }).click();
  }

  /** Waits until no notification shows work under way. */
  async quiet() {
    await this.page.waitForTimeout(500);
    await this.page
      .locator('.notification-toast .monaco-button', { hasText: 'Cancel' })
      .first()
      .waitFor({ state: 'detached' });
  }

  failures() {
    return this.page.locator('.notification-toast', { has: this.page.locator('.codicon-error') }).allInnerTexts();
  }

  async setTheme(name: string) {
    await this.run('Preferences: Color Theme');
    await this.page.locator('.quick-input-box input[placeholder*="Theme"]').fill(name);
    await this.choose(name);
  }

  /** Such as "Ln 12, Col 1". */
  async cursor() {
    return (
      await this.page
        .locator('#status\\.editor\\.selection')
        .innerText({ timeout: 1000 })
        .catch(() => '')
    )
      .replace(/ \(.*/, '')
      .trim();
  }

  figure(id: string) {
    return this.dashboard.locator(`#figure-${id} strong`).innerText();
  }

  /** The cells of a section's table, row by row. */
  rows(section: string) {
    return this.dashboard
      .locator(`#${section} tr.item`)
      .evaluateAll((rows) =>
        rows.map((row) =>
          [...row.children].filter((cell) => !cell.matches('.actions')).map((cell) => cell.textContent?.trim()),
        ),
      );
  }

  /** The cells of the rows in view in the table of requests. */
  requests() {
    return this.dashboard
      .locator('.grid [role=row][aria-selected]')
      .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent?.trim())));
  }

  chips() {
    return this.dashboard.locator('.chip').allTextContents();
  }

  /** One of the dashboard's own tabs. */
  show(tab: string) {
    return this.dashboard.getByRole('tab', { name: tab }).click();
  }

  /** Between two points of the timeline, as shares of its width and height. */
  async drag(from: number[], to: number[]) {
    const { mouse } = this.page;
    const {
      x = 0,
      y = 0,
      width = 0,
      height = 0,
    } = (await this.dashboard.locator('#timeline canvas').boundingBox()) ?? {};
    await mouse.move(x + width * from[0], y + height * from[1]);
    await mouse.down();
    await mouse.move(x + width * to[0], y + height * to[1], { steps: 5 });
    await mouse.up();
  }

  async settled() {
    await this.page.waitForTimeout(300);
    await this.dashboard.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
  }

  async openFirstError() {
    await this.dashboard.locator('#errors button.link').first().click();
  }

  /** The text of the line that is selected in the editor that has the focus. */
  selectedLine() {
    return this.page.evaluate(() => {
      const editor = document.querySelector('.monaco-editor.focused');
      const top = editor?.querySelector('.selected-text')?.parentElement?.style.top;
      const line = [...(editor?.querySelectorAll<HTMLElement>('.view-line') ?? [])].find(
        ({ style }) => style.top === top,
      );
      return line?.textContent?.replace(/\s/g, ' ') ?? '';
    });
  }

  /** How many of a canvas's pixels have a colour that is no grey, as lines and bars do and axes do not. */
  inkedPixels(canvas: Locator) {
    return canvas.evaluate((element: HTMLCanvasElement) => {
      const { data = [] } = element.getContext('2d')?.getImageData(0, 0, element.width, element.height) ?? {};
      let inked = 0;
      for (let at = 0; at < data.length; at += 4) inked += Number(Math.abs(data[at] - data[at + 2]) > 40);
      return inked;
    });
  }

  async filter(expression: string) {
    await this.dashboard.locator('#filter').fill(expression);
    await this.dashboard.locator('#filter').press('Enter');
  }

  /** Picks an option of one of the dashboard's dropdowns. */
  async select(label: string, option: string) {
    const dropdown = this.dashboard.locator(`vscode-dropdown[aria-label="${label}"]`);
    await dropdown.click();
    await dropdown.locator('vscode-option').getByText(option, { exact: true }).click();
  }

  /** Kept in .cache/screenshots, to be looked at. */
  async screenshot(name: string) {
    const folder = join(ROOT, '.cache', 'screenshots');
    mkdirSync(folder, { recursive: true });
    await this.page.screenshot({ path: join(folder, `${name}.png`) });
  }
}
