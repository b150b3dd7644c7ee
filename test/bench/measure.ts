import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { DIST, ROOT } from '../harness/engine';

const DATA = join(ROOT, '.cache', 'bench');

export interface Measure {
  seconds: number;
  megabytes: number;
  output: string;
}

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** A generated input, made once and kept. */
export function input(name: string, make: (path: string) => void): string {
  const path = join(DATA, name);
  mkdirSync(DATA, { recursive: true });
  if (!existsSync(path)) {
    console.error(`Generating ${name}`);
    make(path);
  }
  return path;
}

// Extra certificates slow every start of Node, which would flatter the ratio to `node -e 0`.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function once(args: string[]): Measure {
  const started = performance.now();
  const run = spawnSync(process.execPath, ['-r', join(__dirname, 'peak-memory.js'), ...args], {
    maxBuffer: 2 ** 30,
    env,
  });
  const seconds = (performance.now() - started) / 1000;
  if (run.status !== 0) throw new Error(`${args.join(' ')} failed: ${run.stderr.toString()}`);
  return {
    seconds,
    megabytes: Number(/maxRSS (\d+)/.exec(run.stderr.toString())?.[1]) / 1024,
    output: run.stdout.toString(),
  };
}

/** Whole processes, taking turns after one round that warms the file cache: median time, and the highest peak memory. */
export function race<Name extends string>(commands: Record<Name, string[]>, rounds = 7): Record<Name, Measure> {
  const entries = Object.entries<string[]>(commands);
  const runs = Array.from({ length: rounds + 1 }, () => entries.map(([, args]) => once(args))).slice(1);
  const results = entries.map(([name], index) => {
    const own = runs.map((round) => round[index]);
    return [
      name,
      {
        ...own[0],
        seconds: median(own.map(({ seconds }) => seconds)),
        megabytes: Math.max(...own.map(({ megabytes }) => megabytes)),
      },
    ];
  });
  return Object.fromEntries(results);
}

export const iislog = (...args: string[]) => [join(DIST, 'cli.js'), ...args];
export const analyze = (path: string, ...flags: string[]) => iislog('analyze', '--json', path, ...flags);
export const duckdb = (task: string, format: string, path: string) => [
  join(__dirname, 'duckdb-peer.js'),
  task,
  format,
  path,
];

export function row(name: string, { seconds, megabytes }: { seconds: number; megabytes?: number }, remark = ''): void {
  console.log(
    `| ${name} | ${seconds.toFixed(seconds < 1 ? 3 : 2)} s | ${megabytes ? `${megabytes.toFixed(0)} MB` : ''} | ${remark} |`,
  );
}

export const times = (a: number, b: number) => `${(a / b).toFixed(2)}×`;
