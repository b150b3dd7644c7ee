// Compiling a bundle is half of the time that the command line or a thread takes to start. So the build leaves V8's
// code cache beside it (scripts/code-cache.js). Another version of V8 turns that down, and compiles as usual.
import { existsSync, readFileSync } from 'node:fs';
import Module from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

export function runBundle(path: string): void {
  const cache = `${path}.cache`;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only then does Node apply a source map.
  if (!existsSync(cache)) return void require(path);
  const script = new Script(Module.wrap(readFileSync(path, 'utf8')), {
    filename: path,
    cachedData: readFileSync(cache),
  });
  const run = script.runInThisContext() as (...parts: unknown[]) => void;
  run({}, require, {}, path, dirname(path));
}
