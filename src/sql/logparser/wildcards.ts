// Patterns as Windows has them: only * and ? are wildcards, letter case is ignored, and *.* matches any name. A glob
// library would make a regular expression of one, and a notebook could then hang the editor with *?*?*?…
import { existsSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, sep } from 'node:path';
import { causeOf, errorCode } from '../../sources/system-errors';

export const WILDCARD = /[*?]/;

function fits(name: string, pattern: string): boolean {
  if (name.startsWith('.') && !pattern.startsWith('.')) return false;
  const [text, wanted] = [Array.from(name.toLowerCase()), Array.from(pattern.toLowerCase())];
  // After a mismatch only the last star takes one more character.
  let [at, next, afterStar, starEnd] = [0, 0, -1, 0];
  while (at < text.length) {
    if (wanted[next] === '*') [afterStar, starEnd] = [++next, at];
    else if (wanted[next] === '?' || wanted[next] === text[at]) [at, next] = [at + 1, next + 1];
    else if (afterStar >= 0) [at, next] = [++starEnd, afterStar];
    else return false;
  }
  return wanted.slice(next).every((character) => character === '*');
}

/** `recurse` is how many levels of subfolders to search. `unread` has each folder that could not be listed, and why. */
export async function matches(path: string, recurse: number): Promise<{ found: string[]; unread: string[] }> {
  let start = dirname(path);
  while (WILDCARD.test(start) && !existsSync(start)) start = dirname(start);
  const folders = relative(start, dirname(path)).split(sep).filter(Boolean);
  const name = basename(path).replace(/^\*\.\*$/, '*');
  const [found, unread, seen] = [new Array<string>(), new Array<string>(), new Set<string>()];

  async function search(folder: string, level: number): Promise<void> {
    try {
      // A link may lead back to a folder above it.
      const real = await realpath(folder).catch(() => folder);
      if (level >= folders.length && seen.size === seen.add(real).size) return;
      for (const entry of await readdir(folder, { withFileTypes: true })) {
        const inner = join(folder, entry.name);
        const kind = entry.isSymbolicLink() ? await stat(inner).catch(() => entry) : entry;
        if (kind.isFile() && level >= folders.length && fits(entry.name, name)) found.push(inner);
        if (kind.isDirectory() && level < folders.length + recurse && fits(entry.name, folders.at(level) ?? '*'))
          await search(inner, level + 1);
      }
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') unread.push(`${join(folder, sep)}: ${causeOf(error)}`);
    }
  }
  await search(start, 0);
  return { found: found.sort(), unread };
}
