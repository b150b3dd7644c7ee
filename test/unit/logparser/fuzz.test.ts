// Whatever the text, the end is a result or an error that points at its place.
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Failure } from '../../../src/common/failure';
import { FUNCTIONS } from '../../../src/sql/logparser/functions/functions';
import { parse } from '../../../src/sql/logparser/syntax/parser';
import { KEYWORDS } from '../../../src/sql/logparser/syntax/scanner';
import { logParserOn, SITE_LOG } from '../../harness/logparser';
import cases from './cases.json';

const seed = Number(process.env.IISLOG_SEED ?? 17);
/** A run with another seed is a search, and may take longer. */
const effort = process.env.IISLOG_SEED ? 6 : 1;

let log: Awaited<ReturnType<typeof logParserOn>>;
beforeAll(async () => void (log = await logParserOn(SITE_LOG)));
afterAll(() => log.close());

/** Only values can make DuckDB refuse: a syntax or type error there would be a fault of the translation. */
const OUT_OF_RANGE = /^(Out of Range|Conversion) error: .*(overflow|out of range|maximum|cannot create)/i;

async function outcome(text: string, run: (text: string) => unknown = log.run) {
  try {
    await run(text);
    return 'result';
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (error.range)
      expect(error.range).toSatisfy(({ start, end }) => start >= 0 && start < end && start <= text.length);
    else expect(error.message).toMatch(OUT_OF_RANGE);
    return 'error';
  }
}

const piece = fc.oneof(
  fc.constantFrom(...KEYWORDS, ...FUNCTIONS.keys()),
  fc.constantFrom(...'( ) , ; * [ ] \' " \\ < > = -- /* */ // % - 0 1.5 0x c-ip date \0 \n'.split(' '), ''),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const mutated = fc
  .tuple(fc.constantFrom(...cases), fc.array(fc.tuple(fc.nat(), fc.nat(2), piece), { minLength: 1, maxLength: 3 }))
  .map(([{ query }, edits]) => {
    const words = query.split(/(?=[ (),])|(?<=[ (),])/);
    for (const [at, dropped, added] of edits) words.splice(at % words.length, dropped, added);
    return words.join('');
  });

test('damaged queries', async () => {
  const parsed = { result: 0, error: 0 };
  for (const text of fc.sample(mutated, { seed, numRuns: 20_000 })) parsed[await outcome(text, parse)]++;
  expect(Math.min(parsed.result, parsed.error)).toBeGreaterThan(1000);
  for (const text of fc.sample(mutated, { seed, numRuns: 1500 * effort })) await outcome(text);
});

const LEAVES = {
  string: ['cs-uri-stem', 'cs-username', 's-event', "''", "'/'", "'hh:mm'", "'\\'\\u0000é'", "'4a'", 'NULL'],
  integer: ['sc-bytes', 's-page-faults', '0', '-1', '2', '9223372036854775807', '-9223372036854775808', 'NULL'],
  real: ['s-user-time', '0.5', '-0.0', '99999999999999999999999.0'],
  timestamp: ['date', 'time', 'SYSTEM_TIMESTAMP()'],
};

test('every function, with awkward arguments of the kinds that it takes', async () => {
  const faults: string[] = [];
  const kinds = { ...LEAVES, number: [...LEAVES.integer, ...LEAVES.real], any: Object.values(LEAVES).flat() };
  for (const [name, { takes }] of FUNCTIONS) {
    if (name === 'CASE' || name === 'STRREPEAT') continue;
    const args = fc.tuple(...Object.values(takes).map((kind) => fc.constantFrom(...kinds[kind])));
    for (const list of new Set(fc.sample(args, { seed, numRuns: 12 * effort }).map(String)))
      await outcome(`SELECT ${name}(${list}) FROM x WHERE LogRow < 9`).catch((error) =>
        faults.push(`${name}(${list}): ${error.message}`),
      );
  }
  expect(faults).toEqual([]);
});

const nested = (open: string, inner: string, close: string, depth: number) =>
  open.repeat(depth) + inner + close.repeat(depth);
const chain = (length: number, next: (before: string) => string) =>
  Array.from({ length }, (_, n) => `${next(n > 0 ? `a${n - 1}` : 'sc-status')} AS a${n}`);

test.each([
  `SELECT ${nested('(', '1', ')', 100_000)} FROM x`,
  `SELECT ${nested('TRIM(', 'c-ip', ')', 100_000)} FROM x`,
  `SELECT ${nested('CASE ', '1', ' WHEN 1 THEN 1 END', 20_000)} FROM x`,
  `SELECT 1 FROM x WHERE ${nested('(', '1 = 1', ')', 100_000)}`,
  `SELECT 1 FROM x WHERE ${nested('NOT ', '1 = 1', '', 100_000)}`,
  nested('SELECT 1 FROM x WHERE 1 IN (', 'SELECT 1 FROM x', ')', 20_000),
  `SELECT ${chain(20_000, (before) => `SQR(${before})`).join()} FROM x`,
  `SELECT ${chain(20_000, (before) => before)
    .reverse()
    .join()} FROM x`,
])('absurd nesting is refused: %#', async (text) => {
  await expect(log.run(text)).rejects.toThrow('nested more than');
});

test('subqueries may nest 10 levels, and any number may stand side by side', async () => {
  const query = (depth: number) => nested('SELECT TOP 1 1 FROM x WHERE 1 IN (', 'SELECT 1 FROM x', ')', depth);
  expect(await log.rows(query(10))).toEqual([[1]]);
  expect(() => parse(query(11))).toThrow('nested more than 10');
  expect(() => parse(`${query(1)}${' OR 1 IN (SELECT 1 FROM x)'.repeat(20)}`)).not.toThrow();
});

test('nested calls and aliases do not double at each level', async () => {
  const url = nested('STRCAT(', 'cs-method', ", '.')", 40);
  expect(
    await log.rows(
      `SELECT TOP 1 ${url}, a39 USING ${chain(40, (before) => `SUB(MUL(${before}, 2), ${before})`)
        .slice(0, 6)
        .join()}, a5 AS a39 FROM x`,
    ),
  ).toEqual([[`GET${'.'.repeat(40)}`, 401]]);
  const doubling = chain(45, (before) => `SUB(MUL(${before}, 2), ${before})`);
  await expect(log.run(`SELECT a44 USING ${doubling.join()} FROM x`)).rejects.toThrow('too large to run');
});
