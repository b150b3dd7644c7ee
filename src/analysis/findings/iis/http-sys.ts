// What HTTP.sys refused before a site saw it. HTTPERR has only failures and names a machine by its address, so its rows
// are kept out of the site's shares and servers, and told as a story of their own.
import { exactTerm } from '../../../common/filter-terms';
import { cutEnd, plural } from '../../../common/wording';
import { SERVER_FAULT } from '../../../formats/dialects/httperr';
import { NO_TEXT, NO_TIME } from '../../../table/batch-layout';
import type { RequestTable } from '../../../table/request-table';
import { explainReason } from '../../codes/explain';
import type { TableView } from '../../columns/table-view';
import { keepRows } from '../../row-predicates';
import type { Rows } from '../../rows';
import { quantile } from '../../statistics';
import { compareNames } from '../../top-n';
import type { Incident } from '../incident';
import { commonest, loggedValues } from '../logged-values';
import { standing, type Problem } from '../standing/standing';
import { FAILED, REFUSED } from '../symptoms/symptoms';

interface Story {
  reasons: RegExp;
  state: (pool: string) => string;
  advice: string;
}

const OFFLINE = /^(appoffline|disabled|appshutdown)$/i;

const STORIES: Story[] = [
  {
    reasons: OFFLINE,
    state: (pool) => `${pool} was offline`,
    advice:
      'Check the System event log (source WAS) just before: rapid-fail protection stops a pool after repeated crashes.',
  },
  {
    reasons: /^connection_abandoned/i,
    state: (pool) => `the worker process of ${pool} crashed or let go of its requests`,
    advice: 'Check the Application event log for the crash of w3wp.exe, and its exception.',
  },
  {
    reasons: /^(queuefull|timer_reqqueue|timer_apppool|apppooltimer)$/i,
    state: (pool) => `the queue of ${pool} was not served`,
    advice: 'Find what held the worker process: its longest requests just before, its CPU and its threads.',
  },
];

/** Reasons that arise once HTTP.sys knows whose request it is. */
const AFTER_ROUTING = /^(connection_abandoned|n\/a$)/i;
const PAUSE_SECONDS = 600;
/** In a burst, and in the whole log. It takes more where the reason is not plainly the server's fault. */
const LEAST = { fault: 20, other: 100 };
const MIN_PER_MINUTE = 1;

export function splitByProducer(table: RequestTable, rows: Rows): { site: Rows; httpSys: Rows } {
  const { ids, dictionary } = table.column('reason');
  if (dictionary.size === 1) return { site: rows, httpSys: rows.subarray(0, 0) };
  return {
    site: keepRows(rows, (row) => ids[row] === NO_TEXT),
    httpSys: keepRows(rows, (row) => ids[row] !== NO_TEXT),
  };
}

/** Windows services listen through HTTP.sys too, as UPnP does on port 2869, and their requests name no site or pool. */
function otherListener(view: TableView, reason: string, rows: Rows): Pick<Problem, 'detail' | 'advice'> | undefined {
  if (!AFTER_ROUTING.test(reason) || !view.fields.find('site')) return undefined;
  if ((['site', 'pool'] as const).some((field) => commonest(loggedValues(view, rows, field)))) return undefined;
  const port = commonest(loggedValues(view, rows, 'port'));
  return {
    detail: `${port ? `, most often on port ${cutEnd(port, 20)}` : ''}; they name no site or pool, so they may not be IIS's`,
    advice: 'Run "netsh http show servicestate" to see which service listens there.',
  };
}

function problemOf(view: TableView, reason: string, rows: Rows, isBurst: boolean): Problem {
  const other = otherListener(view, reason, rows);
  const story = other ? undefined : STORIES.find(({ reasons }) => reasons.test(reason));
  const verb = /^(connection_|timer_)/i.test(reason) ? 'dropped' : 'refused';
  const refused = `HTTP.sys ${verb} ${plural(rows.length, 'request')} (${cutEnd(reason, 80)})`;
  const meaning = explainReason(reason)?.replace(/\.( .*)?$/, '');
  const pools = new Set(loggedValues(view, rows, 'pool'));
  const [pool] = pools.size === 1 ? pools : [];
  const isTold = story && isBurst;
  return {
    what: isTold ? `${story.state(pool ? `the pool ${cutEnd(pool, 80)}` : 'the pool')}, and ${refused}` : refused,
    detail: meaning && !isTold ? `: ${meaning.replace(/^\w(?=[a-z ])/, (first) => first.toLowerCase())}` : '',
    advice: story?.advice ?? 'Look at the URL, port and client of those lines to see whose requests they are.',
    ...other,
    scope: [],
    causes: [
      { field: 'reason', value: reason, inside: 1, outside: null },
      ...(pool ? [{ field: 'pool', value: pool, inside: 1, outside: null }] : []),
    ],
    terms: [exactTerm('reason', reason)],
    rows,
    harm: rows.length * (SERVER_FAULT.test(reason) && !other ? FAILED : REFUSED).harm,
  };
}

/** On a quiet site, the refusals of one outage lie far apart. */
function offlinePause(time: Uint32Array, rows: Rows): number {
  const gaps = rows.map((row, n) => time[row] - time[rows[Math.max(0, n - 1)]]);
  return Math.min(3600, Math.max(PAUSE_SECONDS, 30 * quantile(gaps, 0.9)));
}

function incidentsOf(view: TableView, reason: string, all: Rows): Incident[] {
  const { table } = view;
  const { time } = table;
  const least = SERVER_FAULT.test(reason) ? LEAST.fault : LEAST.other;
  const isOffline = OFFLINE.test(reason);
  const pause = isOffline ? offlinePause(time, all) : PAUSE_SECONDS;
  const incidents: Incident[] = [];
  const scattered: number[] = [];
  for (let start = 0, end = 1; start < all.length; end++) {
    if (end < all.length && time[all[end]] - time[all[end - 1]] <= pause) continue;
    const rows = all.subarray(start, end);
    const minutes = (time[all[end - 1]] - time[all[start]]) / 60;
    // What clients get wrong at all hours is no incident.
    const isBurst =
      rows.length >= Math.max(least, isOffline ? 0 : MIN_PER_MINUTE * minutes) &&
      (least === LEAST.fault || minutes < 720);
    if (isBurst) {
      const problem = problemOf(view, reason, rows, true);
      incidents.push({ ...standing(table, problem), kind: 'errors', harm: problem.harm });
    } else for (const row of rows) scattered.push(row);
    start = end;
  }
  const rest = Uint32Array.from(scattered);
  return rest.length >= least ? [...incidents, standing(table, problemOf(view, reason, rest, false))] : incidents;
}

export function httpSysIncidents(view: TableView, rows: Rows): Incident[] {
  const { table } = view;
  const byReason = new Map<string, number[]>();
  for (const row of rows) {
    if (!table.failed[row] || table.time[row] === NO_TIME) continue;
    const reason = table.text('reason', row) ?? '';
    if (!byReason.get(reason)?.push(row)) byReason.set(reason, [row]);
  }
  return [...byReason]
    .sort(([a], [b]) => compareNames(a, b))
    .flatMap(([reason, own]) =>
      incidentsOf(view, reason, Uint32Array.from(own.sort((a, b) => table.time[a] - table.time[b]))),
    );
}
