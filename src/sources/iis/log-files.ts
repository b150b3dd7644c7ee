// The logs in one of IIS's folders, and when each was last written. Names cannot tell that: u_ex240304.log is a day or
// a week, in UTC or local time, and u_extend7.log has no date.
import { open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';

export interface LogFile {
  path: string;
  bytes: number;
  /** Milliseconds since 1970. */
  written: number;
}

/** Such as u_ex240304_x.log, inetsv1.log and httperr3.log; not archives, copies or saved error lines. */
const LOG_NAME = /^[a-z_]+\d+(_x)?\.log$/i;
/** The file that is held open may look older than the one that was closed just after it began. */
const MAYBE_OPEN = 3;
/** Past the NUL padding that may end an open log. */
const TAIL_BYTES = 256 << 10;
const ROW_TIME = /^(\d{4}-\d\d-\d\d) (\d\d:\d\d:\d\d) /gm;

/** Of a W3C log, whose times are in UTC. Otherwise 0. */
async function lastRowTime({ path, bytes }: LogFile): Promise<number> {
  const file = await open(path, 'r');
  try {
    const { buffer, bytesRead } = await file.read(
      Buffer.alloc(TAIL_BYTES),
      0,
      TAIL_BYTES,
      Math.max(0, bytes - TAIL_BYTES),
    );
    const last = [...buffer.toString('latin1', 0, bytesRead).matchAll(ROW_TIME)].at(-1);
    return (last && Date.parse(`${last[1]}T${last[2]}Z`)) || 0;
  } finally {
    await file.close();
  }
}

const byTime = (a: LogFile, b: LogFile): number => a.written - b.written || a.path.localeCompare(b.path);

/** Oldest first. */
export async function logFilesIn(folder: string): Promise<LogFile[]> {
  const paths = (await readdir(folder)).filter((name) => LOG_NAME.test(name)).map((name) => join(folder, name));
  const found = await Promise.all(
    paths.map(async (path) => {
      // A clean-up job may have removed it since.
      const stats = await stat(path).catch(() => undefined);
      return stats?.isFile() ? [{ path, bytes: stats.size, written: stats.mtimeMs }] : [];
    }),
  );
  const files = found.flat().sort(byTime);
  // NTFS may not update a file's time until its writer closes it. One that cannot be read says so when it is analyzed.
  for (const file of files.slice(-MAYBE_OPEN))
    file.written = Math.max(file.written, await lastRowTime(file).catch(() => 0));
  return files.sort(byTime);
}
