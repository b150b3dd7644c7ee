import { formatCount, plural } from '../../../common/wording';
import { countByKey } from '../../loops';
import { keepRows } from '../../row-predicates';
import { compareNames } from '../../top-n';
import type { DetectionContext } from '../detection-context';
import { causesOf, listed, within } from '../scope';
import { Role } from '../visitors';
import type { Problem } from './standing';

/** So many requests earn a scanner a finding of its own. The lesser ones share one. */
const HEAVY = 500;
const MAX_HEAVY = 3;
const MAX_IN_FILTER = 50;

export function scanners(context: DetectionContext): Problem[] {
  const { axis, visitors, table, fields } = context;
  if (!visitors.roles.includes(Role.Scanner)) return [];
  const all = keepRows(axis.rows, (row) => visitors.roleOf(row) === Role.Scanner);
  const field = fields.get('client');
  const counts = countByKey(all, field);
  const ranked = [...counts.keys()]
    .filter((key) => counts[key] > 0)
    .sort((a, b) => counts[b] - counts[a] || compareNames(field.label(a), field.label(b)));
  const heavy = ranked.slice(0, MAX_HEAVY).filter((key) => counts[key] >= HEAVY);
  const groups = [...heavy.map((key) => [key]), ranked.slice(heavy.length)];
  return groups
    .filter((keys) => keys.length > 0)
    .map((keys) => {
      const scope = [{ field, keys }];
      const rows = within(scope, all);
      const paths = countByKey(rows, fields.get('resource')).filter((count) => count > 0).length;
      const answered = keepRows(rows, (row) => table.status[row] >= 200 && table.status[row] < 300).length;
      const who = keys.length === 1 ? 'a scanner' : `${keys.length} scanners`;
      return {
        what: `${who} (${listed(keys.map(field.shown))}) tried ${plural(paths, 'path')} in ${plural(context.requests(rows), 'request')}`,
        detail: answered > 0 ? `, of which ${formatCount(answered)} succeeded` : ', of which none succeeded',
        advice:
          answered > 0
            ? 'Add status:2xx to the filter, and check that what was served is meant to be public.'
            : 'Nothing was served, so block the addresses only if the noise matters.',
        notes: keys.length > MAX_IN_FILTER ? [`the filter has the ${MAX_IN_FILTER} busiest`] : [],
        scope: [{ field, keys: keys.slice(0, MAX_IN_FILTER) }],
        causes: causesOf(
          table,
          scope,
          rows,
          keepRows(context.sample, (row) => visitors.roleOf(row) !== Role.Scanner),
        ),
        rows,
        harm: context.requests(rows) * 0.01,
      };
    });
}
