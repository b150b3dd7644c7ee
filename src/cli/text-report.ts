// The report for a person at a terminal.
import type { Comparison, RouteChange, Side } from '../analysis/differences/compare';
import type { ErrorGroup } from '../analysis/aggregates/error-groups';
import { followUp, isIncident } from '../common/findings';
import type { Finding } from '../analysis/findings/finding';
import type { Report } from '../analysis/report';
import {
  fieldTitle,
  formatBytes,
  formatCount,
  formatDuration,
  formatExactMs,
  formatMinute,
  formatPeriod,
  formatShare,
  formatStatus,
  plural,
  printable,
  valueNoun,
} from '../common/wording';
import type { Place } from '../table/request-table';
import { textTable, wrap, type Column } from './text-table';

export const SHOWN_GROUPS = 20;
const SHOWN_MINUTES = 10;
const SHOWN_PROBLEMS = 10;
const SHOWN_FINDINGS = 5;

const counted = <Key extends string>(title: string, key: Key): Column<Record<Key, number>> => ({
  title,
  cell: (item) => formatCount(item[key]),
});
const timed = <Key extends string>(title: string, key: Key): Column<Record<Key, number | null>> => ({
  title,
  cell: (item) => formatDuration(item[key]),
});
const part = (title: string, lines: string[]): string[] => ['', title, ...lines];
const rest = (count: number, what: string): string[] => (count > 0 ? [`  … and ${plural(count, `more ${what}`)}`] : []);

function headline(report: Report): string[] {
  const { files, dialects, from, to, handshakes, hangUps } = report;
  const about = [...dialects, formatBytes(report.bytes)].join(', ');
  const errors = `${plural(report.errors, 'error')} (${formatShare(report.errorRate ?? 0)})`;
  const latency = `mean ${formatDuration(report.avgMs)}, p95 ${formatDuration(report.p95Ms)}, max ${formatDuration(report.maxMs)}`;
  return [
    `${files.length === 1 ? files[0] : plural(files.length, 'file')} (${about})`,
    from && to && `  ${formatPeriod(from, to)}`,
    report.filter && `  Filter: ${report.filter}`,
    `  ${plural(report.entries, 'entry', 'entries')}, ${errors}, ${plural(report.skipped, 'skipped line')}`,
    report.avgMs !== null && `  Latency: ${latency}`,
    handshakes > 0 && `  Windows sign-in handshakes among the errors: ${formatCount(handshakes)}`,
    hangUps > 0 && `  Successes whose client hung up, so that their time is not the server's: ${formatCount(hangUps)}`,
  ].filter((line) => typeof line === 'string');
}

export function findingLines(findings: Finding[]): string[] {
  const indented = (text: string): string[] => wrap(printable(text), '     ');
  return findings.flatMap((finding, index) => [
    ...indented(`${isIncident(finding) ? '' : 'Standing problem. '}${finding.summary}`).map((line, n) =>
      n === 0 ? `${`${index + 1}.`.padStart(4)}${line.slice(4)}` : line,
    ),
    ...indented(followUp(finding)),
    `     Filter: ${finding.filter}`,
  ]);
}

function slowest(report: Report): string[] {
  const { by, metric } = report.slowestBy;
  if (report.slowest.length === 0) {
    return report.avgMs === null && report.entries > 0
      ? ['', 'These entries have no time-taken, so nothing is ranked by latency.']
      : [];
  }
  type Row = Report['slowest'][number];
  const title =
    by === 'resource' && metric === 'mean' ? 'Slowest resources, by mean' : `Top ${by} values, by ${metric}`;
  return part(
    title,
    textTable<Row>(report.slowest, [
      { title: 'Mean', cell: ({ avgMs }) => (avgMs === null ? '–' : formatExactMs(avgMs)) },
      timed('p95', 'p95Ms'),
      timed('Max', 'maxMs'),
      timed('Total', 'totalMs'),
      counted('Count', 'count'),
      counted('Errors', 'errors'),
      { title: fieldTitle(by), cell: ({ resource }) => resource ?? '(none)', text: true },
    ]),
  );
}

function errors({ errorGroups, errorGroupCount }: Report, at: (place: Place) => string): string[] {
  if (errorGroups.length === 0) return [];
  const shown = errorGroups.slice(0, SHOWN_GROUPS);
  const code = ({ status, substatus, reason }: ErrorGroup): string =>
    `${formatStatus(status, substatus)} ${reason ?? ''}`.trim();
  const meanings = new Set(shown.map((group) => `${code(group)}: ${printable(group.explanation)}`));
  return part('Errors', [
    ...textTable<ErrorGroup>(shown, [
      { title: 'Status', cell: code, text: true },
      counted('Count', 'count'),
      { title: 'First at', cell: ({ first }) => at(first), text: true },
      { title: 'Resource', cell: ({ resource }) => resource ?? '(none)', text: true },
    ]),
    ...rest(errorGroupCount - shown.length, 'group'),
    '',
    ...[...meanings].flatMap((meaning) => wrap(meaning)),
  ]);
}

function minutes({ perMinute, perMinuteOfHour }: Report): string[] {
  type Minute = Omit<Report['perMinute'][number], 'minute'> & { minute: string | number };
  const table = (items: Minute[]): string[] =>
    textTable<Minute>(items, [
      { title: 'Minute', cell: ({ minute }) => formatMinute(String(minute)), text: true },
      counted('Count', 'count'),
      counted('Errors', 'errors'),
      timed('Mean', 'avgMs'),
      timed('p95', 'p95Ms'),
    ]);
  if (perMinuteOfHour) return part('By minute of the hour', table(perMinuteOfHour));
  if (perMinute.length === 0) return [];
  if (perMinute.length <= SHOWN_MINUTES) return part('Per minute (UTC)', table(perMinute));
  const worst = new Set(
    perMinute.toSorted((a, b) => (b.avgMs ?? 0) - (a.avgMs ?? 0) || b.errors - a.errors).slice(0, SHOWN_MINUTES),
  );
  const title = `The ${SHOWN_MINUTES} worst of ${formatCount(perMinute.length)} minutes (UTC); --json or --csv minutes lists all`;
  return part(title, table(perMinute.filter((minute) => worst.has(minute))));
}

export function reportLines(report: Report, findings: Finding[]): string[] {
  const at = ({ file, line }: Place): string => (report.files.length > 1 ? `${file}:${line}` : `line ${line}`);
  const problems = report.problems.slice(0, SHOWN_PROBLEMS).map((problem) => `  ${at(problem)}: ${problem.message}`);
  const reasons = report.reasons.map(
    ({ reason, count, explanation }) => `  ${formatCount(count).padStart(7)}  ${reason}: ${explanation ?? ''}`,
  );
  const found = [
    ...findingLines(findings.slice(0, SHOWN_FINDINGS)),
    ...rest(findings.length - SHOWN_FINDINGS, 'finding'),
  ];
  return [
    ...headline(report),
    ...(findings.length > 0 ? part('Findings', found) : []),
    ...slowest(report),
    ...errors(report, at),
    ...(reasons.length > 0 ? part('Reasons', reasons) : []),
    ...minutes(report),
    ...(problems.length > 0
      ? part('Skipped lines', [...problems, ...rest(report.skipped - problems.length, 'line')])
      : []),
  ];
}

export function comparisonLines({
  by,
  changes,
  compared,
  tooFew,
  minCount,
  beforeEntries,
  afterEntries,
  remarks,
}: Comparison): string[] {
  const change = (title: string, figure: (side: Side) => string): Column<RouteChange> => ({
    title,
    cell: ({ before, after }) => `${figure(before)} → ${figure(after)}`,
  });
  const table = textTable<RouteChange>(changes, [
    { title: 'Change', cell: ({ verdicts }) => verdicts.join(', '), text: true },
    change('Median', ({ p50Ms }) => formatDuration(p50Ms)),
    change('p95', ({ p95Ms }) => formatDuration(p95Ms)),
    change('Errors', ({ errors, count }) => formatShare(errors / count)),
    change('Count', ({ count }) => formatCount(count)),
    { title: fieldTitle(by), cell: ({ route }) => route, text: true },
  ]);
  return [
    `${plural(beforeEntries, 'entry', 'entries')} before, ${formatCount(afterEntries)} after.`,
    `${plural(compared, valueNoun(by))} compared; ${formatCount(tooFew)} had fewer than ${minCount} entries on a side.`,
    ...remarks,
    ...(changes.length > 0 ? ['', ...table] : []),
  ];
}
