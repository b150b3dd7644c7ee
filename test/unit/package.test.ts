import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import { packExtension, stageExtension, UNIVERSAL } from '../../scripts/vsix';
import { openZip } from '../../src/sources/archives/zip';
import { FileBytes } from '../../src/sources/file-bytes';
import { folderOf, ROOT } from '../harness/engine';

const BINARY = /\.(node|dll|so|dylib)$/;

test('the win32-x64 package holds the Windows binary and no other, and only what runs', async () => {
  const zip = await openZip(await packExtension(folderOf(), 'win32-x64'), Infinity);
  const names = zip.members.map(({ name }) => name);
  const binaries = zip.members.filter(({ name }) => BINARY.test(name));
  expect(binaries.map(({ name }) => name.split('@duckdb/')[1]).sort()).toEqual([
    'node-bindings-win32-x64/duckdb.dll',
    'node-bindings-win32-x64/duckdb.node',
  ]);
  for (const binary of binaries) {
    const { value } = await binary.read()[Symbol.asyncIterator]().next();
    expect(value.toString('latin1', 0, 2)).toBe('MZ');
  }
  zip.close();
  expect(names.filter((name) => /\.(tsx?|map)$|\/(test|src|scripts)\//.test(name))).toEqual([]);
}, 300_000);

/** The processors that an ELF or Mach-O file has code for. A fat Mach-O file lists several. */
function formatOf(path: string) {
  const head = FileBytes.with(path, (file) => file.read(0, 128));
  const cpu = (code: number) => ({ 0x3e: 'x64', 0xb7: 'arm64', 0x1000007: 'x64', 0x100000c: 'arm64' })[code];
  const magic = head.toString('hex', 0, 4);
  if (magic === '7f454c46') return [`linux-${cpu(head.readUInt16LE(18))}`];
  if (magic === 'cffaedfe') return [`darwin-${cpu(head.readUInt32LE(4))}`];
  const count = magic === 'cafebabe' ? head.readUInt32BE(4) : 0;
  return Array.from({ length: count }, (_, n) => `darwin-${cpu(head.readUInt32BE(8 + 20 * n))}`);
}

// Not zipped, which is most of the time that a package takes.
test.each([
  ['darwin-x64', 'libduckdb.dylib'],
  ['linux-arm64', 'libduckdb.so'],
])(
  'the %s package holds binaries for that platform and no other',
  (target, library) => {
    const stage = folderOf();
    stageExtension(stage, target);
    const binaries = globSync('**', { cwd: stage }).filter((name) => BINARY.test(name));
    const folder = `dist/node_modules/@duckdb/node-bindings-${target}`;
    expect(binaries.sort()).toEqual([`${folder}/duckdb.node`, `${folder}/${library}`]);
    for (const binary of binaries) expect(formatOf(join(stage, binary))).toContain(target);
  },
  300_000,
);

test("the universal package names no platform, and holds no binary and all the README's pictures", async () => {
  const zip = await openZip(await packExtension(folderOf(), UNIVERSAL), Infinity);
  const names = zip.members.map(({ name }) => name);
  const manifest = await text(zip.members[names.indexOf('extension.vsixmanifest')].read());
  zip.close();
  expect(manifest).not.toContain('TargetPlatform');
  expect(names.filter((name) => BINARY.test(name))).toEqual([]);
  const pictures = readFileSync(join(ROOT, 'README.md'), 'utf8').match(/media\/[^\s")]+\.(png|gif|jpg)/g) ?? [];
  expect(pictures).not.toEqual([]);
  for (const picture of pictures) expect(names).toContain(`extension/${picture}`);
});
