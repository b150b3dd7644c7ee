// Which routes, or values of another field, are significantly slower or fail more in one set of rows than another.
import type { IdArray } from '../../table/arrays';
import type { RequestTable } from '../../table/request-table';
import { compareNames } from '../top-n';
import type { TableView } from '../columns/table-view';
import { inChunks, type Keys, type Rows } from '../rows';
import { notJudged } from '../findings/verdict';
import { Groups } from '../aggregates/groups';
import { shareZ } from '../statistics';
import { evidenceOf, sizesByKey, type Evidence } from '../weights';

export interface Side {
  count: number;
  errors: number;
  avgMs: number | null;
  p50Ms: number | null;
  p95Ms: number | null;
}

type Verdict = 'slower' | 'fails more' | 'faster' | 'fails less';

export interface RouteChange {
  /** The value of whatever the comparison's `by` names. */
  route: string;
  verdicts: Verdict[];
  before: Side;
  after: Side;
}

export interface Comparison {
  by: string;
  beforeEntries: number;
  afterEntries: number;
  /** Values with enough records on both sides, and values without. */
  compared: number;
  tooFew: number;
  minCount: number;
  /** Those that got worse first. */
  changes: RouteChange[];
  /** What could not be judged on one side or the other, and that nothing changed where something could. */
  remarks: string[];
}

const MIN_COUNT = 20;
/** High, because hundreds of routes are tested at once. */
const MIN_Z = 4;
const MIN_RATIO = 1.25;
const MIN_GAP_MS = 10;
const MIN_ERRORS = 5;
const MIN_ERROR_GAP = 0.005;

/** Of whole durations, since a logarithm takes ten times as long as all else that a row needs. */
const KNOWN_LOGS = 4096;

function addLogs(
  { duration, weight }: RequestTable,
  rows: Rows,
  keys: IdArray,
  logs: Float64Array,
  sums: Float64Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const ms = duration[rows[i]];
    if (ms !== ms) continue;
    const log = (ms & (KNOWN_LOGS - 1)) === ms ? logs[ms | 0] : Math.log(ms + 1);
    const requests = weight ? weight[rows[i]] : 1;
    const at = keys[rows[i]] * 3;
    sums[at] += requests * log;
    sums[at + 1] += requests * log * log;
    if (weight) sums[at + 2] += requests * requests;
  }
}

/** Mean and variance of the logarithm of durations, on which a few outliers weigh little. */
function logMoments(
  view: TableView,
  rows: Rows,
  { keys, size }: Keys,
  groups: Groups,
): (key: number) => { mean: number; meanVariance: number } {
  const sums = new Float64Array(size * 3);
  const logs = new Float64Array(KNOWN_LOGS).map((_, ms) => Math.log(ms + 1));
  inChunks(rows, (chunk) => addLogs(view.table, chunk, keys, logs, sums));
  return (key) => {
    const [total, squares, requests] = [sums[key * 3], sums[key * 3 + 1], groups.timed(key)];
    // Kish's effective sample size: the number of records, and less where a few outweigh the rest.
    const records = view.table.weight ? requests ** 2 / sums[key * 3 + 2] : requests;
    const mean = Math.round(records) >= MIN_COUNT ? total / requests : NaN;
    return { mean, meanVariance: Math.max(1e-12, squares / requests - mean * mean) / records };
  };
}

function sides(groups: Groups, keys: number[]): Side[] {
  return groups.percentiles(keys, [50, 95]).map(([p50Ms, p95Ms], index) => {
    const key = keys[index];
    return { count: groups.count(key), errors: groups.errors(key), avgMs: groups.mean(key), p50Ms, p95Ms };
  });
}

function isSlower(side: Side, than: Side): boolean {
  const clearly = (ms: number | null, other: number | null): boolean =>
    ms !== null && other !== null && ms >= other * MIN_RATIO && ms - other >= MIN_GAP_MS;
  return clearly(side.p50Ms, than.p50Ms) || clearly(side.p95Ms, than.p95Ms);
}

interface Failures {
  share: number;
  evidence: Evidence;
}

const failsMore = (side: Failures, than: Failures): boolean =>
  side.evidence.hits >= MIN_ERRORS &&
  side.share - than.share >= MIN_ERROR_GAP &&
  shareZ(side.evidence, than.evidence) >= MIN_Z;

/** Time lost, with a failure counted as ten seconds; negative for a gain. */
const harm = ({ before, after }: RouteChange): number =>
  after.count *
  ((after.avgMs ?? 0) - (before.avgMs ?? 0) + 10_000 * (after.errors / after.count - before.errors / before.count));

const isWorse = ({ verdicts }: RouteChange): boolean => verdicts.includes('slower') || verdicts.includes('fails more');

export function compare(view: TableView, beforeRows: Rows, afterRows: Rows, by = 'route'): Comparison {
  const { table } = view;
  const values = view.dimension(by);
  const sizes = [beforeRows, afterRows].map((rows) => ({
    all: sizesByKey(table, rows, values),
    failed: sizesByKey(table, view.errorsIn(rows), values),
  }));
  const groups = [beforeRows, afterRows].map((rows) => new Groups(view, rows, values));
  const keys: number[] = [];
  let tooFew = 0;
  for (let key = 0; key < values.size; key++) {
    const records = sizes.map(({ all }) => all(key).records);
    if (Math.max(...records) === 0 || values.label(key) === null) continue;
    if (Math.min(...records) >= MIN_COUNT) keys.push(key);
    else tooFew++;
  }
  const moments = [beforeRows, afterRows].map((rows, side) => logMoments(view, rows, values, groups[side]));
  const tested = keys.map((key) => {
    const [was, is] = moments.map((of) => of(key));
    const [before, after] = sizes.map(({ all, failed }, side) => ({
      share: groups[side].errors(key) / groups[side].count(key),
      evidence: evidenceOf(failed(key), all(key)),
    }));
    const z = (is.mean - was.mean) / Math.sqrt(is.meanVariance + was.meanVariance);
    return { key, z, hasRisen: failsMore(after, before), hasFallen: failsMore(before, after) };
  });
  // Percentiles take the longest, and most values have not changed.
  const suspects = tested.filter(({ z, hasRisen, hasFallen }) => Math.abs(z) >= MIN_Z || hasRisen || hasFallen);
  const [befores, afters] = groups.map((side) =>
    sides(
      side,
      suspects.map(({ key }) => key),
    ),
  );
  const changes = suspects.map(({ key, z, hasRisen, hasFallen }, index): RouteChange => {
    const [before, after] = [befores[index], afters[index]];
    const verdicts: Verdict[] = [];
    if (z >= MIN_Z && isSlower(after, before)) verdicts.push('slower');
    if (hasRisen) verdicts.push('fails more');
    if (z <= -MIN_Z && isSlower(before, after)) verdicts.push('faster');
    if (hasFallen) verdicts.push('fails less');
    return { route: values.label(key) ?? '', verdicts, before, after };
  });
  const unjudged = new Set(keys.length > 0 ? [beforeRows, afterRows].flatMap((rows) => notJudged(table, rows)) : []);
  const isUnchanged = keys.length > 0 && unjudged.size < 2 && changes.every(({ verdicts }) => verdicts.length === 0);
  return {
    by: view.fields.get(by).name,
    beforeEntries: beforeRows.length,
    afterEntries: afterRows.length,
    compared: keys.length,
    tooFew,
    minCount: MIN_COUNT,
    changes: changes
      .filter(({ verdicts }) => verdicts.length > 0)
      .sort(
        (a, b) =>
          Number(isWorse(b)) - Number(isWorse(a)) ||
          Math.abs(harm(b)) - Math.abs(harm(a)) ||
          compareNames(a.route, b.route),
      ),
    remarks: [...(isUnchanged ? ['None changed by more than chance would explain.'] : []), ...unjudged],
  };
}
