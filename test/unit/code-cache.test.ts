import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DIST, folderOf } from '../harness/engine';

const built = (name: string) => readFileSync(join(DIST, name));

function help(files: Record<string, Buffer | string>): string {
  const names = ['cli.js', 'cli-main.js', 'cli-main.js.cache'];
  const folder = folderOf({ ...Object.fromEntries(names.map((name) => [name, built(name)])), ...files });
  return spawnSync(process.execPath, [join(folder, 'cli.js'), '--help'], { encoding: 'utf8' }).stdout;
}

test('a bundle that has changed is not run from the cache of the old one', () => {
  const changed = built('cli-main.js').toString().replace('other web logs.', 'OTHER web logs.');
  expect(help({ 'cli-main.js': changed })).toContain('OTHER web logs.');
});

test('a damaged cache is left aside', () => {
  for (const cache of [built('cli-main.js.cache').fill(0, 400_000, 500_000), ''])
    expect(help({ 'cli-main.js.cache': cache })).toContain('other web logs.');
});
