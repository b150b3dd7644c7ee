// The one facade over the engine. The command line calls it directly; the editor, across a thread.
import type { Query } from '../analysis/filter/filter';
import type { Finding } from '../analysis/findings/finding';
import type { ParseSummary, Report, ReportOptions } from '../analysis/report';
import type { Field } from '../fields/log-fields';
import { checkReadOptions } from '../formats/check-options';
import { Failure } from '../common/failure';
import type { FileRef } from '../sources/file-identity';
import { fillDraft } from '../sources/output-file';
import type { Place } from '../table/request-table';
import { FindingsSearch } from './findings-search';
import { loadColumns } from './indexing/column-loader';
import { DataSet } from './indexing/data-set';
import { detailsOf, type Detail } from './readback/details';
import { errorMarks, type ErrorMark } from './readback/error-marks';
import { excerpt, fileNamed, type Excerpt } from './readback/excerpt';
import { lineMarks, type LineMarks } from './readback/line-marks';
import { readTexts, valuesOf, type LineValues } from './readback/line-values';
import { OpenLog } from './open-log';
import type { OpenRequest, EngineHost } from './indexing/open-request';
import { outline, type Section } from './readback/outline';
import { produce, type Output, type Produced } from './outputs';
import { protectedFiles } from './protected-files';
import { queries, type Queries } from './queries';
import { reportApart, reportOf } from './reports';
import { parseSummaryOf } from './parse-summary';
import { contentsOf } from './staging/contents';
import { stageColumns } from './staging/index-columns';
import { stage } from './staging/stage';
import type { Contents, Staged, StagedColumns, WantedColumn } from './staging/staged';

export interface Engine extends Queries {
  open(request: OpenRequest): Promise<ParseSummary>;
  /** Brings the index up to date with the files, and returns `null` if nothing changed. */
  refresh(follow: boolean): Promise<ParseSummary | null>;
  report(query: Query, options: ReportOptions): Report;
  /** Fills an empty file that the caller has made. Returns how many entries it covers. It stops once `stop[0]` is set. */
  write(query: Query, output: Output, draft: string, stop: Uint8Array): Promise<number>;
  /** What no output may replace. */
  inputs(): FileRef[];
  /** For SQL, as are the next two. */
  contents(query: Query): Contents;
  /** Writes some columns of the matching entries into a folder. Undefined if they cannot be had that way. */
  stageColumns(query: Query, wanted: WantedColumn[], folder: string): StagedColumns | undefined;
  /** Writes the matching entries whole. */
  stage(query: Query, folder: string): Staged;
  excerpt(place: Place, reach: number): Excerpt;
  /** The nearest error in the same file, after (1) or before (-1) a line. */
  nextError(place: Place, direction: 1 | -1): Place | null;
  errorMarks(most: number): { marks: ErrorMark[]; total: number };
  lineMarks(file: string, firstLine: number, lastLine: number): LineMarks;
  /** The same for the file's own document, or `null` where that numbers its lines differently. */
  documentMarks(file: string, firstLine: number, lastLine: number): LineMarks | null;
  outline(file: string): Section[];
  values(firstLine: Place, texts: string[]): (LineValues | null)[];
  details(place: Place, text: string): LineValues<Detail> | null;
}

/** A question throws MissingColumns until `loadColumns` has loaded what it needs: see `whenLoaded`. */
export interface LocalEngine extends Engine {
  loadColumns(fields: Field[], signal?: AbortSignal): Promise<void>;
  /** As they stand after the columns that were loaded so far. */
  notes(): string[];
  /** As `findings`, in another thread where the log is large. That loads columns with `load`. */
  findingsApart(query: Query, load: (fields: Field[]) => Promise<void>): Promise<Finding[]>;
  /** As `report`, on two cores where the log is large and has just been read. */
  reportApart(query: Query, options: ReportOptions): Promise<Report>;
  /** For a caller in the same thread that writes the content itself. */
  produce(query: Query, output: Output): Produced;
}

function nextError({ data }: OpenLog, place: Place, direction: 1 | -1): Place | null {
  const { table } = data.index;
  const file = fileNamed(data, place.file).number;
  const from =
    direction > 0 ? (table.rowAtOrAbove(file, place.line) ?? -1) + 1 : table.rowAtOrAbove(file, place.line - 1);
  for (let row = from ?? -1; row >= 0 && row < table.rows; row += direction) {
    if (table.failed[row] && table.spanOf(row).file === file) return table.placeOf(row);
  }
  return null;
}

/** The flag is shared memory, since a call would wait in line behind the work that it is to stop. */
function* until<Chunk>(stop: Uint8Array, chunks: Iterable<Chunk>): Generator<Chunk> {
  for (const chunk of chunks) {
    if (Atomics.load(stop, 0)) throw new Failure('Cancelled.');
    yield chunk;
  }
}

export function createEngine(host: EngineHost): LocalEngine {
  let data: DataSet | undefined;
  let current: OpenLog | undefined;
  const search = new FindingsSearch(host.assets);

  const dataSet = (): DataSet => {
    if (!data) throw new Failure('No log is open.');
    return data;
  };
  const log = (): OpenLog => (current ??= new OpenLog(dataSet()));
  const load = async (request: OpenRequest): Promise<void> => {
    // The old table goes first, so that two are never held at once.
    data = current = undefined;
    search.restart();
    host.cache.clear();
    checkReadOptions(request.options ?? {});
    const loading = new DataSet(request, host);
    await loading.load().catch((error: unknown) => {
      loading.index.memory.claim(0);
      throw error;
    });
    data = loading;
  };

  return {
    ...queries(log),
    async open(request) {
      await load(request);
      return parseSummaryOf(log().data);
    },
    async refresh(follow) {
      const { request } = dataSet();
      request.follow = follow;
      const change = await dataSet().catchUp();
      if (change === 'stale') await load(request);
      if (change === 'none') return null;
      current = undefined;
      return parseSummaryOf(log().data);
    },
    loadColumns: (fields, signal) =>
      loadColumns(dataSet().index, dataSet().poolSetup, fields, {
        signal,
        onProgress: (progress) => host.onProgress(progress),
      }),
    notes: () => parseSummaryOf(log().data).notes,
    findingsApart: (query, load) => search.run(log(), query, load),
    report: (query, options) => reportOf(log(), query, options),
    reportApart: (query, options) => reportApart(log(), query, options),
    produce: (query, output) => produce(log(), query, output),
    async write(query, output, draft, stop) {
      const { entries, content } = produce(log(), query, output);
      await fillDraft(draft, until(stop, content));
      return entries;
    },
    inputs: () => protectedFiles(dataSet()),
    contents: (query) => contentsOf(log().data.index, log().view, log().rows(query)),
    stageColumns: (query, wanted, folder) => stageColumns(log().view, log().rows(query), wanted, folder),
    stage: (query, folder) => stage(log().data, log().view, log().rows(query), folder),
    excerpt: (place, reach) => excerpt(log().data, place, reach),
    nextError: (place, direction) => nextError(log(), place, direction),
    errorMarks: (most) => errorMarks(log().data, log().view, most),
    lineMarks: (file, from, to) => lineMarks(log().view, fileNamed(log().data, file), from, to),
    documentMarks(name, from, to) {
      const file = fileNamed(log().data, name);
      return file.source.isRenumbered ? null : lineMarks(log().view, file, from, to);
    },
    outline: (file) => outline(log().view.table, fileNamed(log().data, file)),
    values: ({ file, line }, texts) => readTexts(log().data, fileNamed(log().data, file), line, texts, valuesOf),
    details: ({ file, line }, text) =>
      readTexts(log().data, fileNamed(log().data, file), line, [text], (reader, bytes) => {
        const { values, ...rest } = valuesOf(reader, bytes);
        return { ...rest, values: detailsOf(log().view.fields, reader, values) };
      })[0],
  };
}
