// Checks the built command line against a folder's expected.json.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cli, cliJson } from './cli';

export interface Expected {
  entries?: number;
  errors?: number;
  skipped?: number;
  slowest?: { resource: string; avgMs: number };
  firstMinute?: { minute: string; avgMs: number };
  topClient?: string;
  refused?: boolean;
  dialect?: string;
}

export const expectedIn = (folder: string): [string, Expected][] =>
  Object.entries(JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')));

const rounded = (ms: number) => Number(ms?.toFixed(4));

export function checkFile(path: string, expected: Expected): void {
  const { status, stdout, stderr } = cli(['analyze', path, '--json']);
  if (expected.refused) {
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, /^iislog: .+: .+\n$/);
    return;
  }
  assert.equal(status, 0, stderr);
  const { entries, errors, skipped, slowest, perMinute, dialects } = JSON.parse(stdout);
  const actual = {
    entries,
    errors,
    skipped,
    dialect: dialects[0],
    topClient:
      expected.topClient && cliJson(['analyze', path, '--by', 'client', '--rank', 'count']).slowest[0].resource,
    slowest: { resource: slowest[0]?.resource, avgMs: rounded(slowest[0]?.avgMs) },
    firstMinute: { minute: perMinute[0]?.minute, avgMs: rounded(perMinute[0]?.avgMs) },
  };
  assert.deepEqual(actual, { ...actual, ...expected });
  assert.deepEqual(cliJson(['sql', 'select count(*) as n from requests', path]), [{ n: entries }]);
}
