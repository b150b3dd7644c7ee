// LogFilename, from the engine's name for a file. That may start at a base folder, and has "/" before an archive's member.
import { join, resolve, sep } from 'node:path';
import { textSql } from './values';

// Patterns in strings, since DuckDB uses them too.
const NOT_ON_DISK = String.raw`^([A-Za-z]{2,}:|\(standard input\))`;
const ABSOLUTE = String.raw`^([A-Za-z]:)?[\\/]`;

const startOf = (base: string | undefined): string => (base === undefined ? '' : join(resolve(base), sep));

export function fullPath(name: string, base?: string): string {
  if (new RegExp(NOT_ON_DISK).test(name)) return name;
  return (new RegExp(ABSOLUTE).test(name) ? '' : startOf(base)) + name.replaceAll('/', sep);
}

/** The same by rule and not by list, since the SQL may run again when there are more files. */
export function fullPathSql(name: string, base?: string): string {
  if (base === undefined && sep === '/') return name;
  const is = (pattern: string): string => `regexp_matches(${name}, '${pattern}')`;
  const path = `replace(${name}, '/', '${sep}')`;
  return `CASE WHEN ${is(NOT_ON_DISK)} THEN ${name} WHEN ${is(ABSOLUTE)} THEN ${path} ELSE ${textSql(startOf(base))} || ${path} END`;
}
