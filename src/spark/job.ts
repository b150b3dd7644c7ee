// What both ways of starting the Spark job share: its arguments, and the lines that it prints.
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Query } from '../analysis/filter/filter';
import type { Report } from '../analysis/report';
import { readStoredReport } from '../analysis/stored-report';
import { Failure } from '../common/failure';
import { isBlobUrl, withoutSas } from '../sources/blobs/address';
import { conditionsOf } from './conditions';
import { searchSample, withFindings, type SampleSearch } from './findings';

export interface Job extends Query {
  sources: string[];
  top?: number;
  errors?: string;
  parquet?: string;
  table?: string;
  overwrite?: boolean;
  /** Whether to bring back the matching lines too. */
  fetches?: boolean;
  /** Spark settings, each as name=value. */
  conf?: string[];
}

export interface JobControl {
  /** The folder that holds the job's script. */
  assets: string;
  signal: AbortSignal;
  onProgress(message: string): void;
}

export interface Outcome {
  report: Report;
  /** The matching lines as one log, if they were to be fetched. */
  lines?: Buffer;
}

export const scriptPath = (assets: string): string => join(assets, 'iislog_spark.py');

export function jobArguments(job: Job): string[] {
  const { sources, top, errors, parquet, table, overwrite, fetches } = job;
  const signed = sources.find((source) => isBlobUrl(source) && /[?&]sig=/.test(source));
  if (signed) {
    throw new Failure(
      `${withoutSas(signed)}: Spark reads storage with the cluster's own credentials. Leave the SAS out.`,
      'usage',
    );
  }
  // No shell between here and the job gives these characters a meaning.
  const conditions = job.filter ? Buffer.from(JSON.stringify(conditionsOf(job))).toString('hex') : undefined;
  const options = Object.entries({ top, errors, parquet, table, conditions }).flatMap(([name, value]) =>
    value === undefined ? [] : `--${name}=${value}`,
  );
  return [...options, ...(overwrite ? ['--overwrite'] : []), fetches ? '--fetch' : '--sample', '--', ...sources];
}

export const progressIn = (line: string): string | undefined => /^iislog-progress: (.*)/.exec(line)?.[1];

const unpacked = (text: string): Buffer => gunzipSync(Buffer.from(text, 'base64'));

/** What the job says, among Spark's own lines. */
export class JobOutput {
  private readonly said = new Map<string, string>();
  private search?: Promise<SampleSearch>;

  constructor(
    private readonly job: Job,
    private readonly assets: string,
  ) {}

  /** Returns whether the line is the job's. The sample comes first, and is searched while the job ends. */
  take(line: string): boolean {
    const [start, name = 'report'] = /^iislog-(\w+): |^(?=\{"version")/.exec(line) ?? [];
    if (start === undefined) return false;
    const text = line.slice(start.length);
    this.said.set(name, text);
    if (name !== 'sample') return true;
    this.search = (async () => searchSample(unpacked(text), this.assets))();
    // A failure is met in `outcome`.
    this.search.catch(() => undefined);
    return true;
  }

  /** Throws the job's own error; returns nothing if it printed neither that nor a report. */
  async outcome(): Promise<Outcome | undefined> {
    const { job, search } = this;
    const [error, json, lines] = ['error', 'report', 'lines'].map((name) => this.said.get(name));
    if (error) throw new Failure(error);
    if (json === undefined) return undefined;
    const asked = { filter: job.filter?.trim() || null, sparkSources: job.sources, sparkZone: job.zone };
    const report = { ...readStoredReport(json), ...asked };
    if (search) return { report: withFindings(report, await search) };
    return { report, lines: lines === undefined ? undefined : unpacked(lines) };
  }
}

export function outcomeOf(job: Job, printed: string[], assets: string): Promise<Outcome | undefined> {
  const output = new JobOutput(job, assets);
  for (const line of printed) output.take(line);
  return output.outcome();
}

/** The lines of a cluster's log that say what went wrong. */
export function causeIn(log: string[]): string {
  const said = log
    .map((line) => line.trim())
    .filter((line) => line && !/^(at |\.\.\. )| (INFO|WARN) |^\w+:$/.test(line));
  const errors = said.filter((line) => /error|exception|invalid/i.test(line));
  return (errors.length > 0 ? errors : said).slice(-3).join(' ').slice(0, 2000) || 'it gave no reason.';
}
