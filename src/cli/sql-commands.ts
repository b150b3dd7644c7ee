// `iislog sql` and `iislog schema`.
import { isDeepStrictEqual } from 'node:util';
import { Failure } from '../common/failure';
import { plural, valueText } from '../common/wording';
import { writeOutput } from '../sources/output-file';
import { holdsQuery } from '../sql/notebook-file';
import { formatOfPath, schemaLines, type ExportFormat, type ResultPage, type Value } from '../sql/results';
import type { SqlSession } from '../sql/session';
import { fileDestination, toStdout } from './destination';
import { readNotebook, sqlStep, type Step } from './notebook';
import type { CommonFlags, Session } from './session';
import { withSql } from './sql-session';
import { jsonText, print, printJson, printLines, tell } from './terminal';
import { textTable } from './text-table';

interface SqlFlags extends CommonFlags {
  json?: boolean;
  output?: string;
  format?: ExportFormat;
}

const SHOWN_ROWS = 1000;

async function* asJson(pages: AsyncIterable<ResultPage>): AsyncIterable<string> {
  let before = '[';
  for await (const { columns, rows } of pages) {
    if (rows.length === 0) continue;
    const objects = rows.map((row) => Object.fromEntries(columns.map(({ name }, index) => [name, row[index]])));
    yield `${before}\n${objects.map((object) => jsonText(object)).join(',\n')}`;
    before = ',';
  }
  yield before === '[' ? '[]\n' : '\n]\n';
}

async function printTable(pages: AsyncIterable<ResultPage>): Promise<void> {
  const shown: ResultPage = { columns: [], rows: [] };
  for await (const { columns, rows } of pages) {
    shown.columns = columns;
    if (shown.rows.push(...rows) > SHOWN_ROWS) break;
  }
  const columns = shown.columns.map(({ name, kind }, index) => ({
    title: name,
    cell: (row: Value[]) => valueText(row[index]),
    text: kind !== 'number',
  }));
  await printLines(textTable(shown.rows.slice(0, SHOWN_ROWS), columns, Infinity));
  if (shown.rows.length > SHOWN_ROWS)
    tell(`Note: These are the first ${plural(SHOWN_ROWS, 'row')}. --json, --format or -o gives them all.`);
}

export async function sql(query: string, named: string[], flags: SqlFlags): Promise<void> {
  const isFile = /\.sql$/i.test(query) && !/^\s*(select|from|with)\s/i.test(query);
  const inline = holdsQuery({ kind: 'sql', text: query }) ? [sqlStep(query, { sources: named })] : [];
  const steps = isFile ? await readNotebook(query, named) : inline;
  const path = flags.output === '-' ? undefined : flags.output;
  const json = flags.json ?? (!flags.format && /\.json$/i.test(path ?? ''));
  const format = json ? undefined : (flags.format ?? formatOfPath(path ?? ''));
  if (steps.length === 0) throw new Failure('There is no query to run.', 'usage');
  if (steps.some(({ binding }) => binding.sources.length === 0))
    throw new Failure('Name the logs to query, after the query.', 'usage');
  if (path && !json && !format)
    throw new Failure(`End ${path} in .csv, .json, .jsonl or .parquet, or give --format.`, 'usage');
  if ((path ?? format) && steps.length > 1)
    throw new Failure(`A file takes one result, and ${query} has ${steps.length} queries.`, 'usage');
  if (!path && format && format !== 'csv' && process.stdout.isTTY)
    throw new Failure(`Name a file for ${format} with -o.`, 'usage');

  const question = isFile ? undefined : query;
  const run = async (step: Step, session: SqlSession, { engine }: Session): Promise<void> => {
    const inputs = [...engine.inputs(), ...(isFile ? [query] : [])];
    const file = path && fileDestination({ path, inputs }, flags.overwrite);
    const text = await step.sql(session);
    if (format && file) {
      tell(`Wrote ${plural(await session.export(text, format, file), 'row')} to ${path}`);
    } else if (format) {
      await toStdout(engine, () => session.export(text, format, process.stdout));
    } else if (json) {
      const content = asJson(session.query(text));
      await (file ? writeOutput(file, content) : toStdout(engine, () => print(content)));
    } else {
      if (step !== steps[0]) await printLines(['']);
      await printTable(session.query(text));
    }
  };
  // Neighbours that read the same logs share a database.
  for (const waiting = [...steps]; waiting.length > 0;) {
    const { binding } = waiting[0];
    const others = waiting.findIndex((step) => !isDeepStrictEqual(step.binding, binding));
    const own = waiting.splice(0, others < 0 ? waiting.length : others);
    const filter = [binding.filter, flags.filter].filter(Boolean).join(' ');
    await withSql(
      binding.sources,
      { ...flags, filter, question, zone: flags.zone ?? binding.zone },
      async (...open) => {
        for (const step of own) await run(step, ...open);
      },
    );
  }
}

export function schema(sources: string[], flags: CommonFlags & { json?: boolean }): Promise<void> {
  return withSql(sources, flags, async (session) => {
    const tables = await session.schema();
    await (flags.json ? printJson(tables) : printLines(schemaLines(tables)));
  });
}
