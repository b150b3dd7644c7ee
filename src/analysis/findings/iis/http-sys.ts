// What HTTP.sys refused before a site saw it. HTTPERR has only failures and names a machine by its address, so its rows
// are kept out of the site's shares and servers, and told as a story of their own.
import { exactTerm } from '../../../common/filter-terms';
import { cutEnd, plural } from '../../../common/wording';
import { SERVER_FAULT } from '../../../formats/dialects/httperr';
import { NO_TEXT, NO_TIME } from '../../../table/batch-layout';
import type { RequestTable } from '../../../table/request-table';
import { explainReason } from '../../codes/explain';
import { keepRows } from '../../row-predicates';
import type { Rows } from '../../rows';
import { compareNames } from '../../top-n';
import type { Incident } from '../incident';
import { standing, type Problem } from '../standing/standing';
import { FAILED, REFUSED } from '../symptoms/symptoms';

interface Story {
  reasons: RegExp;
  state: string;
  advice: string;
}

const STORIES: Story[] = [
  {
    reasons: /^(appoffline|disabled|appshutdown)$/i,
    state: 'the pool was offline',
    advice:
      'Check the System event log (source WAS) just before: rapid-fail protection stops a pool after repeated crashes.',
  },
  {
    reasons: /^connection_abandoned/i,
    state: 'the worker process crashed or let go of its requests',
    advice: 'Check the Application event log for the crash of w3wp.exe, and its exception.',
  },
  {
    reasons: /^(queuefull|timer_reqqueue|timer_apppool|apppooltimer)$/i,
    state: "the pool's queue was not served",
    advice: 'Find what held the worker process: its longest requests just before, its CPU and its threads.',
  },
];

const MAX_PAUSE_SECONDS = 600;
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

function problemOf(reason: string, rows: Rows, isBurst: boolean): Problem {
  const story = STORIES.find(({ reasons }) => reasons.test(reason));
  const verb = /^(connection_|timer_)/i.test(reason) ? 'dropped' : 'refused';
  const refused = `HTTP.sys ${verb} ${plural(rows.length, 'request')} (${cutEnd(reason, 80)})`;
  const meaning = explainReason(reason)?.replace(/\.( .*)?$/, '');
  const isTold = story && isBurst;
  return {
    what: isTold ? `${story.state}, and ${refused}` : refused,
    detail: meaning && !isTold ? `: ${meaning.replace(/^\w(?=[a-z ])/, (first) => first.toLowerCase())}` : '',
    advice: story?.advice ?? 'Look at the URL, port and client of those lines to see whose requests they are.',
    scope: [],
    causes: [{ field: 'reason', value: reason, inside: 1, outside: null }],
    terms: [exactTerm('reason', reason)],
    rows,
    harm: rows.length * (SERVER_FAULT.test(reason) ? FAILED : REFUSED).harm,
  };
}

function incidentsOf(table: RequestTable, reason: string, all: Rows): Incident[] {
  const { time } = table;
  const least = SERVER_FAULT.test(reason) ? LEAST.fault : LEAST.other;
  const incidents: Incident[] = [];
  const scattered: number[] = [];
  for (let start = 0, end = 1; start < all.length; end++) {
    if (end < all.length && time[all[end]] - time[all[end - 1]] <= MAX_PAUSE_SECONDS) continue;
    const rows = all.subarray(start, end);
    const minutes = (time[all[end - 1]] - time[all[start]]) / 60;
    // What clients get wrong at all hours is no incident.
    const isBurst =
      rows.length >= Math.max(least, MIN_PER_MINUTE * minutes) && (least === LEAST.fault || minutes < 720);
    if (isBurst) {
      const problem = problemOf(reason, rows, true);
      incidents.push({ ...standing(table, problem), kind: 'errors', harm: problem.harm });
    } else for (const row of rows) scattered.push(row);
    start = end;
  }
  const rest = Uint32Array.from(scattered);
  return rest.length >= least ? [...incidents, standing(table, problemOf(reason, rest, false))] : incidents;
}

export function httpSysIncidents(table: RequestTable, rows: Rows): Incident[] {
  const byReason = new Map<string, number[]>();
  for (const row of rows) {
    if (!table.failed[row] || table.time[row] === NO_TIME) continue;
    const reason = table.text('reason', row) ?? '';
    if (!byReason.get(reason)?.push(row)) byReason.set(reason, [row]);
  }
  return [...byReason]
    .sort(([a], [b]) => compareNames(a, b))
    .flatMap(([reason, own]) =>
      incidentsOf(table, reason, Uint32Array.from(own.sort((a, b) => table.time[a] - table.time[b]))),
    );
}
