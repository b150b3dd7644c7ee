// Server failures that no incident explains, because they never stop.
import { formatCount, formatShare } from '../../../common/wording';
import { keepRows } from '../../row-predicates';
import { compareNames, topN } from '../../top-n';
import { requestsByKey } from '../../weights';
import type { DetectionContext } from '../detection-context';
import { causesOf, scopeText, within, type Scope } from '../scope';
import { adviceFor } from '../symptoms/advice';
import { statusOutcome } from '../symptoms/outcome-text';
import { FAILED } from '../symptoms/symptoms';
import type { Problem } from './standing';

const MIN_RECORDS = 10;
const MIN_SHARE = { part: 0.1, whole: 0.02 };
/** How many times as often as the rest a part must fail, to be named. */
const CONTRAST = 5;
const MAX_PROBLEMS = 5;

/** The value that holds the most failures, of those that fail far more often than the rest. */
function worstPart(context: DetectionContext): Scope | undefined {
  const { table, axis, symptoms } = context;
  const failures = symptoms.left(FAILED);
  const [allFailures, all] = [context.requests(failures), context.requests(axis.rows)];
  const parts = context.slices.slice(1).flatMap(({ scope, total }) => {
    const [{ field, keys }] = scope;
    return [{ scope, field, key: keys[0], count: total }];
  });
  const byField = new Map(context.fields.watched.map((field) => [field, requestsByKey(table, failures, field)]));
  const scored = parts.flatMap(({ scope, field, key, count }) => {
    const failed = byField.get(field)?.[key] ?? 0;
    const [share, rest] = [failed / count, (allFailures - failed) / (all - count)];
    const isBad = failed >= MIN_RECORDS && share >= Math.max(MIN_SHARE.part, CONTRAST * rest) && count < 0.95 * all;
    const preference = 1 - 0.01 * context.fields.watched.indexOf(field);
    return isBad ? [{ scope, label: field.label(key), score: failed * share * preference }] : [];
  });
  return topN(scored, 1, (a, b) => b.score - a.score || compareNames(a.label, b.label)).at(0)?.scope;
}

export function failing(context: DetectionContext): Problem[] {
  const { axis, symptoms, table } = context;
  const problems: Problem[] = [];
  while (problems.length < MAX_PROBLEMS && symptoms.left(FAILED).length >= MIN_RECORDS) {
    const scope = worstPart(context) ?? [];
    const all = within(scope, axis.rows);
    const rows = symptoms.left(FAILED, all);
    const share = context.requests(rows) / context.requests(all);
    // That what a filter on failures selects has failed is no news.
    if (context.options.isFiltered && symptoms.listOf(FAILED).length === axis.rows.length) break;
    if (share < MIN_SHARE.whole || rows.length < MIN_RECORDS) break;
    // Where the time of other incidents is counted in, "of all" would be wrong.
    const more = symptoms.having(FAILED, all).length > rows.length ? ', besides those of other findings' : '';
    symptoms.explain(FAILED, rows);
    const { text, exampleRow, causes } = statusOutcome(context, rows);
    const spared = keepRows(context.sample, (row) => !symptoms.has(FAILED, row));
    problems.push({
      what: `${formatCount(context.requests(rows))} requests${scopeText(scope)} ${text}`,
      detail: `: ${formatShare(share)} of ${scope.length > 0 ? 'them' : 'all requests'} ${context.options.isFiltered ? 'that match' : 'in the log'}${more}`,
      advice: adviceFor(FAILED, scope).replace(/ (for|at) the first minute/, ''),
      scope,
      causes: [...causesOf(table, scope, rows, spared), ...causes],
      terms: ['is:error', '-status:4xx'],
      rows,
      exampleRow,
      harm: context.requests(rows) * FAILED.harm,
    });
  }
  return problems;
}
