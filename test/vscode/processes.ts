// What the extension host has running. Linux only.
import { readdirSync, readFileSync } from 'node:fs';

export const threads = () => readdirSync('/proc/self/task').length;

export function sqlProcesses(): number {
  const children = readFileSync(`/proc/self/task/${process.pid}/children`, 'utf8').split(' ').filter(Boolean);
  return children.filter((pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('sql-process')).length;
}
