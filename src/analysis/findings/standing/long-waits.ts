// Very slow requests that no incident explains: those that end at a time-out, and rare hangs.
import { formatCount, formatDuration, formatShare, plural } from '../../../common/wording';
import { keepRows } from '../../row-predicates';
import type { Rows } from '../../rows';
import { medianOver } from '../../weights';
import type { DetectionContext } from '../detection-context';
import { scopeText } from '../scope';
import { asCause, heavyValues } from '../standouts';
import { slowOutcome } from '../symptoms/outcome-text';
import { STALLED } from '../symptoms/symptoms';
import type { Problem } from './standing';
import { commonTimeOut } from './time-outs';

const HANG = { ms: 30_000, factor: 100, least: 3 };

function describe(
  context: DetectionContext,
  rows: Rows,
): Pick<Problem, 'notes' | 'scope' | 'causes' | 'rows' | 'exampleRow' | 'harm'> {
  const heavy = heavyValues(context.table, context.fields.watched, [rows, context.sample]).slice(0, 1);
  context.symptoms.explain(STALLED, rows);
  return {
    notes: heavy.map((each) => `${formatShare(each.inside)} of them were requests${scopeText([each])}`),
    scope: [],
    causes: heavy.map(asCause),
    rows,
    exampleRow: slowOutcome(context, rows).exampleRow,
    harm: context.requests(rows) * STALLED.harm,
  };
}

function failedText(context: DetectionContext, rows: Rows, before = ''): string {
  const failed = context.shareOf(rows, (row) => context.table.failed[row] === 1);
  return failed > 0 ? `${before}, and ${formatShare(failed)} of them failed` : before;
}

function timeOuts(context: DetectionContext): Problem[] {
  const found = commonTimeOut(context.table, context.symptoms.left(STALLED));
  if (!found) return [];
  const { ms, low, high, rows } = found;
  return [
    {
      ...describe(context, rows),
      what: `${formatCount(context.requests(rows))} requests ended after almost exactly ${ms / 1000} s, as at a time-out`,
      detail: failedText(context, rows),
      advice: `Look for a time-out of ${ms / 1000} s in what those requests call, such as a database command or an HTTP client.`,
      terms: [`ms:${low}..${high}`],
    },
  ];
}

function hangs(context: DetectionContext): Problem[] {
  const { table, baselines, symptoms } = context;
  const { duration } = table;
  const rows = keepRows(
    symptoms.left(STALLED),
    (row) => duration[row] >= Math.max(HANG.ms, HANG.factor * baselines.normalMs(row)),
  );
  if (rows.length < HANG.least) return [];
  const problem = describe(context, rows);
  const normally = formatDuration(medianOver(table, rows, (row) => baselines.normalMs(row)));
  return [
    {
      ...problem,
      what: `${plural(context.requests(rows), 'request')} hung for ${HANG.ms / 1000} s or more, and ${HANG.factor} times their usual time`,
      detail: failedText(
        context,
        rows,
        ` (up to ${formatDuration(duration[problem.exampleRow ?? rows[0]])}, normally ${normally})`,
      ),
      advice: 'Turn on Failed Request Tracing for requests that take so long, to see where they wait.',
      terms: [`ms>=${HANG.ms}`, '-is:hang-up'],
    },
  ];
}

export const longWaits = (context: DetectionContext): Problem[] => [...timeOuts(context), ...hangs(context)];
