// Compiling a bundle is much of the time that the command line or a thread takes to start. So the build leaves V8's
// code cache beside it (scripts/code-cache.js). It fits only the Node that built it, so no package has one.
import { existsSync, readFileSync } from 'node:fs';
import Module from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

const CHECKSUM_BYTES = 4;

/** V8 would crash on a damaged cache, and run the old code of a stale one. So a checksum of both files ends it. */
function cachedScript(path: string): Script | undefined {
  if (!existsSync(`${path}.cache`)) return undefined;
  const [source, cache] = [readFileSync(path), readFileSync(`${path}.cache`)];
  const cachedData = cache.subarray(0, -CHECKSUM_BYTES);
  if (cachedData.length === 0 || crc32(cachedData, crc32(source)) !== cache.readUInt32LE(cachedData.length))
    return undefined;
  return new Script(Module.wrap(source.toString()), { filename: path, cachedData });
}

export function runBundle(path: string): void {
  const run = cachedScript(path)?.runInThisContext() as ((...parts: unknown[]) => void) | undefined;
  if (run) run({}, require, {}, path, dirname(path));
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Node applies a source map only this way.
  else require(path);
}
