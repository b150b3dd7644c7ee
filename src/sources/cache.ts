import { existsSync, lstatSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorCode } from './system-errors';

const FOLDER_NAME = /^iislog-(\d+)-[a-z0-9]+$/;
const REMOVAL = { recursive: true, force: true, maxRetries: 3 };

/** A path for a cache folder. Its owner keeps it, so that it can clean up after a thread that it had to stop. */
export function newCachePath(): string {
  return join(tmpdir(), `iislog-${process.pid}-${Math.random().toString(36).slice(2)}`);
}

/** Windows keeps a file that a virus scanner or a dying process holds. A later sweep gets what stays. */
export const removeCache = (path: string): Promise<void> => rm(path, REMOVAL).catch(() => undefined);

export function removeCacheAtOnce(path: string): void {
  try {
    rmSync(path, REMOVAL);
  } catch {
    // As above.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}

/** Removes this user's caches whose process was killed before it could. */
function sweep(): void {
  for (const name of readdirSync(tmpdir())) {
    const pid = FOLDER_NAME.exec(name)?.[1];
    if (!pid || isRunning(Number(pid))) continue;
    const path = join(tmpdir(), name);
    const owner = lstatSync(path, { throwIfNoEntry: false })?.uid;
    if (owner === (process.getuid?.() ?? owner)) removeCacheAtOnce(path);
  }
}

/** A folder that only the user can read, for decoded copies of logs. It is made when first needed. */
export class Cache {
  private files = 0;
  private made = false;

  constructor(private readonly path: string) {}

  newFile(): string {
    if (!this.made || !existsSync(this.path)) {
      // Not recursive: this fails if someone else has made the folder first.
      mkdirSync(this.path, { mode: 0o700 });
      this.made = true;
      try {
        sweep();
      } catch {
        // Leftovers that cannot be listed are no reason to refuse this log.
      }
    }
    return join(this.path, String(++this.files));
  }

  newFolder(): string {
    const path = this.newFile();
    mkdirSync(path);
    return path;
  }

  clear(): void {
    if (this.made) removeCacheAtOnce(this.path);
    this.made &&= existsSync(this.path);
  }
}
