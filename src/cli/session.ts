// Opens the sources of one command, and cleans up after it however it ends.
import type { Query } from '../analysis/filter/filter';
import type { ParseSummary } from '../analysis/report';
import { createEngine, type LocalEngine } from '../engine/engine';
import type { Output } from '../engine/outputs';
import { whenLoaded } from '../engine/when-loaded';
import type { ReadOptions } from '../formats/options';
import { Failure } from '../common/failure';
import { skippedNote } from '../common/wording';
import { isBlobUrl, type DayRange } from '../sources/blobs/address';
import type { TokenSource } from '../sources/blobs/sign-in';
import { Cache, newCachePath } from '../sources/cache';
import { identityOf } from '../sources/file-identity';
import { refuseInput, writeOutput } from '../sources/output-file';
import type { Source } from '../sources/source';
import { fileDestination, STDOUT, toStdout } from './destination';
import { withCtrlC } from './interrupts';
import { print, showProgress, tell } from './terminal';

export interface CommonFlags extends Omit<ReadOptions, 'maps'>, Query, DayRange {
  map?: string;
  threads?: number;
  overwrite?: boolean;
  /** Not on the command line: a command sets it if it keeps saved lines apart from their log. */
  keepExtracts?: boolean;
  /** Nor is this: see OpenRequest. The filter is added to it. */
  question?: string;
}

export interface Session {
  engine: LocalEngine;
  parsed: ParseSummary;
  query: Query;
  overwrite?: boolean;
  /** Tells each note once. */
  note(notes: string[]): void;
}

function sourceOf(name: string, { from, to }: DayRange): Source {
  if (!isBlobUrl(name)) return name === '-' ? { kind: 'stdin' } : { kind: 'path', path: name };
  const { AZURE_STORAGE_CONNECTION_STRING: connectionString, AZURE_STORAGE_SAS_TOKEN: sas } = process.env;
  const credentials = [connectionString, sas].flatMap((each) => each || []);
  return { kind: 'blobs', url: name, from, to, credentials, maySignIn: true };
}

export async function openSession(
  names: string[],
  flags: CommonFlags,
  { needsRequests = true, by = [] as string[] } = {},
): Promise<Session> {
  if ((flags.from ?? flags.to) && !names.some(isBlobUrl)) {
    throw new Failure('--from and --to choose among blobs. For files, use --filter "time>=2024-03-04".', 'usage');
  }
  const cache = new Cache(newCachePath());
  process.on('exit', () => cache.clear());
  const token: TokenSource = async (request) => (await import('./azure-cli')).azureCliToken(request);
  const engine = withCtrlC(createEngine({ assets: __dirname, cache, token, onProgress: showProgress }));
  const sources = [...new Set(names)].map((name) => sourceOf(name, flags));
  const { fields, encoding, dateOrder, durationUnit, utcOffset, decimalMark, map, threads, filter, zone } = flags;
  const options = {
    fields,
    encoding,
    dateOrder,
    durationUnit,
    utcOffset,
    decimalMark,
    maps: map === undefined ? [] : [map],
  };
  const question = flags.question === undefined ? undefined : `${flags.question} ${filter ?? ''}`;
  const parsed = await engine.open({
    sources,
    options,
    keepExtracts: flags.keepExtracts,
    question,
    tuning: { threads },
  });
  // An empty file is a `>` that the shell has just made, and that a pattern then matched.
  if (identityOf(STDOUT)?.stats.size) refuseInput(STDOUT, engine.inputs());
  if (needsRequests && parsed.otherTelemetry > 0 && engine.requests({}, 'log', 0, 0).total === 0) {
    throw new Failure(`${parsed.files[0]}: it holds telemetry, but no requests. \`iislog sql\` can query it.`);
  }
  const told = new Set<string>();
  const note = (notes: string[]): void => {
    for (const text of notes) if (told.size < told.add(text).size) tell(`Note: ${text}`);
  };
  const session = { engine, parsed, query: { filter, zone }, overwrite: flags.overwrite, note };
  note(parsed.notes);
  await loadFields(session, [session.query], by);
  return session;
}

/** Asks a question that may turn out to need more columns. */
export const ask = <Answer>({ engine }: Session, question: () => Answer): Promise<Awaited<Answer>> =>
  whenLoaded((fields) => engine.loadColumns(fields), question);

/** Loads the columns that the filters and the named fields need, so that the engine can answer at once. */
export async function loadFields(session: Session, queries: Query[], names: string[]): Promise<void> {
  const { engine } = session;
  const check = (): string[] => queries.flatMap((query) => engine.check(query, names));
  session.note(await ask(session, check));
}

/** For commands whose result does not list the skipped lines itself. */
export function mentionSkipped({ parsed }: Session): void {
  for (const note of skippedNote(parsed)) tell(`Note: ${note}`);
}

/** To a file, or to stdout if there is none. Returns how many entries it covers. */
export async function write(session: Session, output: Output, path: string | undefined): Promise<number> {
  const { engine, query, overwrite } = session;
  const { entries, content } = await ask(session, () => engine.produce(query, output));
  const isLog = output.kind === 'lines';
  if (path === undefined || path === '-') {
    await toStdout(engine, () => print(content), isLog);
  } else {
    await writeOutput(fileDestination({ path, inputs: engine.inputs(), isLog }, overwrite), content);
  }
  return entries;
}
