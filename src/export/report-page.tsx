// The report as one self-contained page. Preact escapes every text, and the page allows no script and no request.
import type { JSX } from 'preact';
import { render } from 'preact-render-to-string';
import { followUp, isIncident } from '../common/findings';
import type { Finding } from '../analysis/findings/finding';
import type { HistogramBar } from '../analysis/aggregates/histogram';
import type { Report } from '../analysis/report';
import type { TimelineChart } from '../analysis/aggregates/timeline-chart';
import {
  formatCount,
  formatDuration,
  formatPeriod,
  formatShare,
  formatStatus,
  plural,
  printable,
} from '../common/wording';
import { shareable, withoutQuery, withoutValue } from './shareable';
import { HistogramChart, TimelineCharts } from './svg-charts';

export interface PageContent {
  report: Report;
  findings: Finding[];
  /** Shown if there is no incident. */
  verdict: string;
  timeline: TimelineChart;
  histogram: HistogramBar[];
}

export const SHOWN_ROWS = 200;

const STYLE = `
:root{color-scheme:light dark;--blue:#2a76c6;--amber:#b8730a;--red:#d13438;--faint:#8884}
body{font:14px/1.45 system-ui,sans-serif;max-width:960px;margin:2em auto;padding:0 1em}
h1{font-size:1.5em;margin:0;overflow-wrap:anywhere}h2{font-size:1.15em;margin-top:1.8em}h3{font-size:1em;font-weight:400}
dl{display:flex;flex-wrap:wrap;gap:.5em 2.5em}dd{margin:0;font-size:1.4em;font-weight:600}
table{border-collapse:collapse;width:100%}th,td{text-align:left;vertical-align:top;padding:.25em .6em;border-bottom:1px solid var(--faint)}
td,li{overflow-wrap:anywhere}.n{text-align:right;white-space:nowrap;font-variant-numeric:tabular-nums}
text{font-size:11px;fill:currentColor}.grid{stroke:var(--faint)}.shade{fill:var(--amber);opacity:.18}
.mean,.p95{fill:none;stroke-width:1.5;stroke-linecap:round;stroke-linejoin:round}.mean{stroke:var(--blue)}.p95{stroke:var(--amber);stroke-dasharray:3 3}
.requests{fill:#8a99a8}.errors{fill:var(--red)}`;

function Table({ head, numeric, rows }: { head: string[]; numeric: number[]; rows: string[][] }): JSX.Element {
  const kind = (column: number): string | undefined => (numeric.includes(column) ? 'n' : undefined);
  return (
    <table>
      <tr>
        {head.map((name, column) => (
          <th class={kind(column)}>{name}</th>
        ))}
      </tr>
      {rows.map((cells) => (
        <tr>
          {cells.map((text, column) => (
            <td class={kind(column)}>{text}</td>
          ))}
        </tr>
      ))}
    </table>
  );
}

function Headline({ report }: { report: Report }): JSX.Element {
  const figures = {
    Entries: formatCount(report.entries),
    Errors: `${formatCount(report.errors)} (${formatShare(report.errorRate ?? 0)})`,
    'Skipped lines': formatCount(report.skipped),
    Mean: formatDuration(report.avgMs),
    p95: formatDuration(report.p95Ms),
  };
  return (
    <>
      <p>
        {report.from && report.to && formatPeriod(report.from, report.to)}
        {report.filter && ` · Filter: ${shareable(report.filter)}`}
      </p>
      <dl>
        {Object.entries(figures).map(([name, figure]) => (
          <div>
            <dt>{name}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
      </dl>
      {report.notes.map((note) => (
        <p>{shareable(note)}</p>
      ))}
    </>
  );
}

function Tables({ report }: { report: Report }): JSX.Element {
  const { slowest, slowestBy, errorGroups, errorGroupCount, problems } = report;
  return (
    <>
      <h2>
        Top {slowest.length} by {slowestBy.metric}
      </h2>
      <Table
        head={[slowestBy.by, 'count', 'errors', 'mean', 'p95', 'max']}
        numeric={[1, 2, 3, 4, 5]}
        rows={slowest.map(({ resource, count, errors, avgMs, p95Ms, maxMs }) => [
          shareable(resource && withoutQuery(resource)),
          ...[count, errors].map(formatCount),
          ...[avgMs, p95Ms, maxMs].map(formatDuration),
        ])}
      />
      <h2>Errors: {plural(errorGroupCount, 'group')}</h2>
      {errorGroupCount > SHOWN_ROWS && <p>The first {SHOWN_ROWS} are shown.</p>}
      <Table
        head={['status', 'count', 'resource', 'meaning']}
        numeric={[0, 1]}
        rows={errorGroups
          .slice(0, SHOWN_ROWS)
          .map((group) => [
            formatStatus(group.status, group.substatus),
            formatCount(group.count),
            shareable(group.resource && withoutQuery(group.resource)),
            shareable(group.explanation),
          ])}
      />
      {problems.length > 0 && (
        <>
          <h2>Skipped lines</h2>
          {report.skipped > SHOWN_ROWS && <p>The first {SHOWN_ROWS} are shown.</p>}
          <Table
            head={['file', 'line', 'reason']}
            numeric={[1]}
            rows={problems
              .slice(0, SHOWN_ROWS)
              .map(({ file, line, message }) => [printable(file), formatCount(line), withoutValue(message)])}
          />
        </>
      )}
    </>
  );
}

export function reportPage({ report, findings, verdict, timeline, histogram }: PageContent): string {
  const title =
    report.files.length === 1 ? shareable(report.files[0].replace(/^.*[\\/]/, '')) : plural(report.files.length, 'log');
  return `<!doctype html>${render(
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <style>{STYLE}</style>
      </head>
      <body>
        <h1>{title}</h1>
        <Headline report={report} />
        <h2>Findings</h2>
        {!findings.some(isIncident) && <p>{verdict}</p>}
        {findings.map((finding) => (
          <p>
            {!isIncident(finding) && <strong>Standing problem. </strong>}
            {shareable(finding.summary)}
            <br />
            {shareable(followUp(finding))}
          </p>
        ))}
        {timeline.buckets.length > 0 && (
          <>
            <h2>Timeline (UTC), per {formatDuration(timeline.bucketSeconds * 1000)}</h2>
            <TimelineCharts timeline={timeline} findings={findings.filter(isIncident)} />
          </>
        )}
        {histogram.length > 0 && (
          <>
            <h2>Requests by duration</h2>
            <HistogramChart bars={histogram} />
          </>
        )}
        <Tables report={report} />
      </body>
    </html>,
  )}\n`;
}
