// Arithmetic on paths. Each function takes the platform's rules, so that those of Windows can be tested anywhere.
import nativePath, { type PlatformPath } from 'node:path';

/** A drive or share holds no pattern, though one may be written \\?\C:\. */
export const isPattern = (path: string, rules: PlatformPath = nativePath): boolean =>
  /[*?[{]/.test(path.slice(rules.parse(path).root.length));

/**
 * The folder that a pattern starts in, and the rest as a glob. Glob libraries lose their way on drive letters and
 * shares, so they get only the rest. A folder whose name only looks like a pattern wins.
 */
export function splitPattern(
  pattern: string,
  exists: (path: string) => boolean,
  rules: PlatformPath = nativePath,
): { folder: string; glob: string } {
  let folder = rules.dirname(pattern);
  while (isPattern(folder, rules) && !exists(folder)) folder = rules.dirname(folder);
  // Parentheses are common in Windows paths, and mean nothing in a shell's pattern. Nor does a leading "!".
  const glob = rules
    .relative(folder, pattern)
    .replaceAll(rules.sep, '/')
    .replace(/[()]|^!/g, '\\$&');
  return { folder, glob };
}

/** The deepest folder that holds all the paths. Two drives or shares have none. */
export function commonFolder(paths: string[], rules: PlatformPath = nativePath): string | undefined {
  for (let folder = rules.dirname(paths[0]); ; folder = rules.dirname(folder)) {
    const start = folder.endsWith(rules.sep) ? folder : folder + rules.sep;
    if (paths.every((path) => path.startsWith(start))) return folder;
    if (rules.dirname(folder) === folder) return undefined;
  }
}
