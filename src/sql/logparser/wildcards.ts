// Patterns as Windows has them: only * and ? are wildcards, letter case is ignored, and *.* matches any name.
import { existsSync, readdir, type Dirent } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { escapePath, glob } from 'tinyglobby';
import { causeOf, errorCode } from '../../sources/system-errors';

export const WILDCARD = /[*?]/;
const MAX_LEVELS = 32;

const asGlob = (part: string): string => part.replace(/[^*?]+/g, (text) => escapePath(text));

/** `recurse` is how many levels of subfolders to search. `unread` has each folder that could not be listed, and why. */
export async function matches(path: string, recurse: number): Promise<{ found: string[]; unread: string[] }> {
  let cwd = dirname(path);
  while (WILDCARD.test(cwd) && !existsSync(cwd)) cwd = dirname(cwd);
  const folders = relative(cwd, dirname(path)).split(sep).filter(Boolean).map(asGlob);
  const name = asGlob(basename(path).replace(/^\*\.\*$/, '*'));
  const levels =
    recurse > MAX_LEVELS ? [['**']] : Array.from({ length: recurse + 1 }, (_, count) => Array<string>(count).fill('*'));
  const patterns = levels.map((between) => [...folders, ...between, name].join('/'));

  const unread: string[] = [];
  // The library passes over a folder that it may not read, and IIS's are for administrators.
  const list = (
    folder: string,
    options: { withFileTypes: true },
    done: (error: unknown, entries: Dirent[]) => void,
  ): void =>
    readdir(folder, options, (error, entries) => {
      if (error && errorCode(error) !== 'ENOENT') unread.push(`${folder}: ${causeOf(error)}`);
      done(error, entries);
    });
  const fs = { readdir: list as unknown as typeof readdir };
  const found = await glob(patterns, { cwd, fs, caseSensitiveMatch: false, expandDirectories: false });
  return { found: found.sort().map((match) => join(cwd, match)), unread };
}
