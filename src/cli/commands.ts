// What each command does. Flags are declared in program.ts.
import type { Metric } from '../analysis/aggregates/ranking-options';
import type { Finding } from '../analysis/findings/finding';
import type { TableName } from '../export/tables';
import { Failure } from '../common/failure';
import { isIncident, type FindingKind } from '../common/findings';
import { exactTerm } from '../common/filter-terms';
import { formatBytes, plural } from '../common/wording';
import { BlobCache } from '../sources/blobs/blob-cache';
import { ask, loadFields, mentionSkipped, openSession, write, type CommonFlags } from './session';
import { printJson, printLines, tell } from './terminal';

/** Measuring the width of text needs Unicode tables that are slow to load, and JSON has no use for them. */
const asText = (): Promise<typeof import('./text-report')> => import('./text-report');

interface JsonFlags extends CommonFlags {
  json?: boolean;
}

interface AnalyzeFlags extends JsonFlags {
  top: number;
  rank: Metric;
  by: string;
  minCount: number;
  minuteOfHour?: boolean;
  html?: string;
  csv?: TableName;
  columns?: string[];
}

export async function analyze(sources: string[], flags: AnalyzeFlags): Promise<void> {
  if (flags.columns && flags.csv !== 'requests') throw new Failure('--columns goes with --csv requests.', 'usage');
  const isOnlyReport = flags.json && flags.html === undefined && !flags.csv;
  const session = await openSession(
    sources,
    { ...flags, question: isOnlyReport ? flags.by : undefined },
    { by: [flags.by] },
  );
  const { engine, query } = session;
  const ranking = { by: flags.by, metric: flags.rank, top: flags.top, minCount: flags.minCount };
  if (flags.html !== undefined) {
    await write(session, { kind: 'page', ranking }, flags.html);
    if (flags.html === '-') return;
    tell(`Wrote ${flags.html}`);
  }
  if (flags.csv) {
    mentionSkipped(session);
    await write(session, { kind: 'table', table: flags.csv, ranking, columns: flags.columns }, undefined);
    return;
  }
  const text = flags.json ? undefined : await asText();
  const errorGroups = text?.SHOWN_GROUPS;
  const options = { ...ranking, minuteOfHour: flags.minuteOfHour, errorGroups };
  const search = (): Promise<Finding[]> => engine.findingsApart(query, (fields) => engine.loadColumns(fields));
  // The search starts first, so that the report is made meanwhile.
  const [found, report] = await Promise.all([
    text && ask(session, search),
    ask(session, () => engine.reportApart(query, options)),
  ]);
  session.note(report.notes);
  if (text) await printLines(text.reportLines(report, found ?? []));
  else await printJson(report);
}

export async function errors(
  sources: string[],
  flags: CommonFlags & { output?: string; all?: boolean },
): Promise<void> {
  const session = await openSession(sources, { ...flags, question: '' });
  mentionSkipped(session);
  const count = await write(session, { kind: 'lines', onlyErrors: !flags.all }, flags.output);
  if (flags.output) tell(`Wrote ${plural(count, flags.all ? 'line' : 'error line')} to ${flags.output}`);
}

/** Apart from 1 and 2, so that a script can tell trouble in the log from trouble in reading it. */
const EXIT_FOUND = 3;

export async function findings(sources: string[], flags: JsonFlags & { failOn?: FindingKind[] }): Promise<void> {
  const session = await openSession(sources, flags);
  mentionSkipped(session);
  const found = await ask(session, () => session.engine.findings(session.query));
  // Before printing, since a reader that leaves early ends the process.
  if (found.some(({ kind }) => flags.failOn?.includes(kind))) process.exitCode = EXIT_FOUND;
  const verdict = found.some(isIncident) ? undefined : session.engine.verdict(session.query);
  const isEmpty = verdict && found.length === 0;
  if (verdict && !verdict.judged && (flags.json || !isEmpty)) tell(`Note: ${verdict.text}`);
  if (flags.json) await printJson(found);
  else await printLines(isEmpty ? [`No findings. ${verdict.text}`] : (await asText()).findingLines(found));
}

/** With no filters given, the sides are the two files. */
function sides({ before, after }: { before?: string; after?: string }, files: string[]): string[] {
  if (before !== undefined && after !== undefined) return [before, after];
  if (before === undefined && after === undefined && files.length === 2)
    return files.map((file) => exactTerm('file', file));
  throw new Failure('Name two files, or give both --before and --after.', 'usage');
}

export async function compare(
  sources: string[],
  flags: JsonFlags & { before?: string; after?: string; by: string },
): Promise<void> {
  const isByFile = flags.before === undefined ? sources.length === 2 : /\bfile[:=]/i.test(flags.before);
  const session = await openSession(sources, { ...flags, keepExtracts: isByFile });
  const { engine, query, parsed } = session;
  mentionSkipped(session);
  const [before, after] = sides(flags, parsed.files).map((side) => ({
    ...query,
    filter: `${query.filter ?? ''} ${side}`.trim(),
  }));
  await loadFields(session, [before, after], [flags.by]);
  const comparison = engine.compare(before, after, flags.by);
  await (flags.json ? printJson(comparison) : printLines((await asText()).comparisonLines(comparison)));
}

export async function cache({ clear }: { clear?: boolean }): Promise<void> {
  const blobs = new BlobCache();
  if (clear) blobs.clear();
  await printLines([`${formatBytes(blobs.bytes)} of ${formatBytes(blobs.limit)} in ${blobs.folder}`]);
}
