// Paths that do not exist, and that the site's own pages link to.
import { cutEnd, plural } from '../../../common/wording';
import { maskSecrets } from '../../../fields/secret-names';
import { countByKey } from '../../loops';
import { keepRows } from '../../row-predicates';
import type { Rows } from '../../rows';
import { compareNames, topN } from '../../top-n';
import type { DetectionContext } from '../detection-context';
import { commonest, loggedValues } from '../logged-values';
import { within } from '../scope';
import { MISSING } from '../symptoms/symptoms';
import type { Problem } from './standing';

const PAGE = /^https?:\/\/(?:[^/@]*@)?([^/?#:]+)[^/?#]*([^?#]*)/i;
const MIN_RECORDS = 10;
const MIN_CLIENTS = 3;
const MAX_TRIED = 10;
const MAX_PROBLEMS = 3;

interface Page {
  host: string;
  path: string;
}

function referrers({ view }: DetectionContext, rows: Rows): Page[] {
  return loggedValues(view, rows, 'referrer').map((text) => {
    const [, host = '', path] = PAGE.exec(text ?? '') ?? [];
    return { host: host.toLowerCase(), path: maskSecrets(path || '/') };
  });
}

/** Few logs have the Host header, but a site's scripts and pictures are asked for by its own pages. */
function ownHost(context: DetectionContext): string | undefined {
  const files = keepRows(context.sample, (row) => context.isStatic(row) && !context.table.failed[row]);
  return commonest(referrers(context, files).map(({ host }) => host));
}

export function missingFiles(context: DetectionContext): Problem[] {
  const { axis, fields, symptoms, visitors } = context;
  const missing = symptoms.left(MISSING);
  if (missing.length < MIN_RECORDS || !context.view.fields.find('referrer')) return [];
  const field = fields.get('resource');
  const [asked, notFound] = [axis.rows, missing].map((rows) => countByKey(rows, field));
  const never = [...notFound.keys()].filter(
    (key) => notFound[key] >= Math.max(MIN_RECORDS, 0.9 * asked[key]) && field.isNamed(key),
  );
  const host = never.length > 0 ? ownHost(context) : undefined;
  if (!host) return [];
  const byCount = (a: number, b: number): number =>
    notFound[b] - notFound[a] || compareNames(field.label(a), field.label(b));
  const problems = topN(never, MAX_TRIED, byCount).flatMap((key): Problem[] => {
    const scope = [{ field, keys: [key] }];
    const rows = within(scope, missing);
    const pages = referrers(context, rows);
    const own = pages.filter((page) => page.host === host && page.path !== field.label(key)).map(({ path }) => path);
    const page = commonest(own);
    if (page === undefined || own.length < 0.3 * pages.length || !visitors.areAtLeast(MIN_CLIENTS, rows)) return [];
    const isOnlyPage = own.every((path) => path === page);
    return [
      {
        what: `${field.shown(key)} was not found ${plural(context.requests(rows), 'time')}`,
        detail: `, and the site's own ${isOnlyPage ? `page ${cutEnd(page, 80)} links` : `pages, such as ${cutEnd(page, 80)}, link`} to it`,
        advice: 'Restore the file, or correct the link.',
        scope,
        causes: [
          { field: 'resource', value: field.label(key) ?? '', inside: 1, outside: null },
          {
            field: 'referrer',
            value: host + page,
            inside: own.filter((path) => path === page).length / pages.length,
            outside: null,
          },
        ],
        rows,
        harm: context.requests(rows) * MISSING.harm,
      },
    ];
  });
  return problems.slice(0, MAX_PROBLEMS);
}
