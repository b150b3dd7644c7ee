import { spawnSync } from 'node:child_process';
import { appendFileSync, chmodSync, copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { zipOf } from '../harness/archives';
import { CLI, cli } from '../harness/cli';
import { analyze, folderOf, IIS, iisLog, ROOT, type Content } from '../harness/engine';

const TEXT = iisLog(Array.from({ length: 200 }, (_, n) => `10:00:00 /${n} 500 1`));
const cutZip = async () => (await zipOf([['a.log', TEXT]])).subarray(0, 300);
/** The checksum stands 16 bytes into a member's entry in the directory. */
async function alteredZip() {
  const zip = await zipOf([['a.log', TEXT]]);
  zip[zip.indexOf('PK\x01\x02') + 16] ^= 1;
  return zip;
}
const nested = (depth: number): Buffer => (depth === 0 ? Buffer.from(TEXT) : gzipSync(nested(depth - 1)));

test.each<[string, () => Content | Promise<Content>]>([
  ['it is empty.', () => ''],
  ['it is empty.', () => '\r\n\r\n'],
  ['it is a binary file', () => Buffer.from('MZ\x90\0\x03\0\0\0\x04\0\0\0\xff\xff\0\0', 'latin1')],
  ['it is not a web log', () => '2024-03-04 10:00:00 INFO Started\n'],
  ['names no URL, status or duration', () => '#Fields: date time level\n2024-03-04 10:00:00 INFO\n'],
  ['no line could be read as a request (1 skipped). Line 3', () => iisLog(['junk'])],
  ['damaged or cut short', () => gzipSync(TEXT).subarray(0, 30)],
  ['damaged or cut short', () => gzipSync(TEXT, { level: 0 }).subarray(0, 130)],
  ['damaged or cut short', () => gzipSync(TEXT).fill(0, gzipSync(TEXT).length - 8)],
  ['wrong checksum', alteredZip],
  ['damaged or cut short', cutZip],
  ['holds no files', () => zipOf([])],
  ['a 7z archive', () => Buffer.from('377abcaf271c0004', 'hex')],
  ['nested more than 4 deep', () => nested(5)],
])('one message: %s', async (cause, content) => {
  const { status, stdout, stderr } = cli(['analyze', 'in.log'], { cwd: folderOf({ 'in.log': await content() }) });
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^iislog: in\.log(\/a\.log)?: [^\n]+\n$/);
  expect(stderr).toContain(cause);
});

test.each([
  ['nothing.log', 'there is no such file or folder.'],
  ['*.log', 'no file matches this pattern.'],
  ['.', 'the folder holds no files.'],
])('%s: %s', (source, cause) => {
  expect(cli(['analyze', source], { cwd: folderOf() })).toEqual({
    status: 1,
    stdout: '',
    stderr: `iislog: ${source}: ${cause}\n`,
  });
});

test.runIf(process.platform !== 'win32')('no permission', () => {
  // Root may read anything, so the command runs as nobody, from a folder that nobody can reach.
  const cwd = mkdtempSync(join(tmpdir(), 'locked-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  chmodSync(cwd, 0o755);
  for (const name of ['cli.js', 'cli-main.js', 'scanner.wasm']) copyFileSync(join(CLI, '..', name), join(cwd, name));
  writeFileSync(join(cwd, 'a.log'), TEXT, { mode: 0 });
  const uid = process.getuid?.() || 65534;
  const run = spawnSync(process.execPath, ['cli.js', 'analyze', 'a.log'], { cwd, uid, env: {}, encoding: 'utf8' });
  expect([run.status, run.stderr]).toEqual([1, 'iislog: a.log: permission was denied.\n']);
});

test('a header with no rows is a site with no requests', async () => {
  expect(await analyze(iisLog([]))).toMatchObject({ entries: 0, avgMs: null, errorRate: null, perMinute: [] });
});

test('more rows than memory can index are refused before memory runs out', async () => {
  await expect(analyze(TEXT, { tuning: { memoryBytes: 10_000 } })).rejects.toThrow(/about 200 requests.*index 100/);
});

describe('a gigabyte of nothing is refused within 250 MB of memory', () => {
  function refusal(name: string, chunk: Buffer, first: Content = '') {
    const cwd = folderOf({ [name]: first });
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    for (let n = 0; n < 64; n++) appendFileSync(join(cwd, name), chunk);
    const args = ['--max-old-space-size=64', '-r', join(ROOT, 'test/bench/peak-memory.js'), CLI, 'analyze', name];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    expect(status).toBe(1);
    expect(Number(/maxRSS (\d+)/.exec(stderr)?.[1])).toBeLessThan(250 * 1024);
    return stderr;
  }

  test('a gzip bomb', () => {
    const rows = gzipSync(Buffer.alloc(16 << 20, '2024-03-04 10:00:00 /aaaa 200 1\n'));
    expect(refusal('bomb.gz', rows, gzipSync(iisLog([])))).toContain('decompression bomb');
  });

  test('a file with no line end', () => {
    expect(refusal('line.log', Buffer.alloc(16 << 20, 'x'))).toContain('first line is longer than 2 MB');
  });

  test('the same under a header', () => {
    const header = `${IIS}\n#Fields: date time cs-uri-stem\n`;
    expect(refusal('line.log', Buffer.alloc(16 << 20, 'x'), header)).toContain('Line 3: It is longer than 2 MB');
  });
});
