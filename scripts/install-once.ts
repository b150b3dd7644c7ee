import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { npmEnvironment, run } from './run';

/** Fills a tool's folder, unless an earlier run got to the end of that. */
export function installOnce(home: string, install: () => void): void {
  const done = join(home, 'installed');
  if (existsSync(done)) return;
  mkdirSync(home, { recursive: true });
  install();
  writeFileSync(done, '');
}

/** Into a project of their own, so that their dependencies stay out of this one's. */
export function installPackages(home: string, packages: string[]): void {
  writeFileSync(join(home, 'package.json'), '{ "private": true }');
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  run('npm', ['install', ...flags, ...packages], { cwd: home, env: npmEnvironment() });
}
