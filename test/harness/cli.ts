import { spawn, spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { DIST } from './engine';

export const CLI = join(DIST, 'cli.js');

/** Runs the built command line. */
export function cli(args: string[], options: SpawnSyncOptions = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { maxBuffer: 2 ** 28, ...options });
  return { status, stdout: String(stdout ?? ''), stderr: String(stderr ?? '') };
}

export function cliJson(args: string[], options: SpawnSyncOptions = {}) {
  const { status, stdout, stderr } = cli([...args, '--json'], options);
  if (status !== 0) throw new Error(`iislog ${args.join(' ')} ended with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** For tests that serve the command from this process, which must not block. */
export function startCli(args: string[], env: NodeJS.ProcessEnv = {}, cwd?: string) {
  const child = spawn(process.execPath, [CLI, ...args], { env: { ...process.env, ...env }, cwd });
  const ended = Promise.all([once(child, 'exit'), text(child.stdout), text(child.stderr)]).then(
    ([[status], stdout, stderr]) => ({ status, stdout, stderr }),
  );
  return Object.assign(ended, { child });
}
