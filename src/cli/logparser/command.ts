// `iislog logparser`, which stands in for LogParser.exe.
import { resolve } from 'node:path';
import { Failure } from '../../common/failure';
import { plural } from '../../common/wording';
import { isBlobUrl } from '../../sources/blobs/address';
import { allRows, compile, rowsOf } from '../../sql/logparser/compile';
import { findInputs, isChosenLogs } from '../../sql/logparser/inputs';
import type { Writer } from '../../sql/logparser/output/text-formats';
import { parse } from '../../sql/logparser/syntax/parser';
import { withSubqueries, type Query } from '../../sql/logparser/syntax/tree';
import { DEFAULT_TIME_FORMAT } from '../../sql/logparser/time-formats';
import type { Value } from '../../sql/results';
import type { SqlSession } from '../../sql/session';
import { toStdout } from '../destination';
import type { CommonFlags } from '../session';
import { withSql } from '../sql-session';
import { print, printLines, tell } from '../terminal';
import { writeFiles } from './files';
import { fileChoice, inputEncoding, inputFormat } from './input';
import { jsonOutput, outputOf } from './output';
import { queryText } from './query-text';
import { Switches, usage } from './switches';

interface LogParserFlags extends CommonFlags {
  json?: boolean;
  reverseDns?: boolean;
  dnsServer?: string;
}

async function* textOf(writer: Writer, pages: AsyncIterable<Value[][]>): AsyncIterable<string> {
  // Nothing is printed before the query has succeeded.
  let { head } = writer;
  for await (const rows of pages) {
    yield head + rows.map((row) => writer.add(row)).join('');
    head = '';
  }
  yield writer.end();
}

async function statistics(session: SqlSession, written: number): Promise<string[]> {
  const [[read]] = await allRows(session, 'SELECT count(*) FROM requests');
  return [
    '',
    'Statistics:',
    '-----------',
    `Elements processed: ${Number(read)}`,
    `Elements output:    ${written}`,
    `Execution time:     ${process.uptime().toFixed(2)} seconds`,
    '',
  ];
}

async function run(
  query: Query,
  named: string[],
  switches: Switches,
  flags: LogParserFlags,
  own: { notes: string[]; path?: string },
): Promise<void> {
  const format = inputFormat(switches);
  const output = flags.json ? jsonOutput(query.into?.text) : outputOf(query.into?.text, switches);
  const notes = switches.check();
  const isQuiet = switches.isOn('q') ?? false;
  const [hasStatistics, showsSql] = [!flags.json && (switches.isOn('stats') ?? !isQuiet), switches.isOn('queryInfo')];
  const allowedSkips = switches.count('e') ?? Infinity;
  const timeFormat = (flags.json ? undefined : switches.text('oTsFormat')) ?? DEFAULT_TIME_FORMAT;
  const dns = flags.reverseDns || flags.dnsServer ? { server: flags.dnsServer } : undefined;

  const sources = named.map((source) => (source === '-' || isBlobUrl(source) ? source : resolve(source)));
  const replacesFrom = sources.length > 0;
  if (replacesFrom && !withSubqueries(query).some(({ from }) => from.some(isChosenLogs)))
    notes.push('The logs named after the query are read in place of its FROM.');
  const inputs = await findInputs(query, { sources, replacesFrom, folder: '.', ...fileChoice(switches) });
  const readFlags = {
    ...flags,
    encoding: flags.encoding ?? inputEncoding(switches),
    question: query.at.text,
    keepExtracts: inputs.paths.size > 0,
  };

  await withSql(inputs.sources, readFlags, async (session, { engine, parsed }) => {
    if (parsed.skipped > allowedSkips)
      throw new Failure(`${plural(parsed.skipped, 'line')} could not be read, and -e allows ${allowedSkips}.`);
    const compiled = await compile(query, session, {
      inputs,
      format,
      dns,
      timeFormat: showsSql ? undefined : timeFormat,
    });
    const { columns } = compiled;
    for (const note of [...own.notes, ...inputs.notes, ...(isQuiet ? [] : [...notes, ...compiled.notes])])
      tell(`Note: ${note}`);
    if (showsSql) return printLines(compiled.sql.split('\n'));
    let written = 0;
    async function* pages(): AsyncIterable<Value[][]> {
      for await (const rows of rowsOf(session, compiled)) {
        written += rows.length;
        yield rows;
      }
    }
    const { path } = output;
    const read = [...engine.inputs(), ...(own.path ? [own.path] : [])];
    if (path === undefined) await toStdout(engine, () => print(textOf(output.writer(columns, false), pages())));
    else await writeFiles({ ...output, path }, columns, pages(), { inputs: read, overwrite: flags.overwrite });
    for (const note of output.notes) tell(`Note: ${note}`);
    if (hasStatistics) await printLines(await statistics(session, written));
  });
}

/** `args` has Log Parser's switches among the query and the sources. */
export async function logParser(args: string[], flags: LogParserFlags): Promise<void> {
  const switches = new Switches(args);
  // Before the query, whose FROM would make no sense for another input.
  inputFormat(switches);
  const [argument, ...named] = switches.operands as [string?, ...string[]];
  if (argument === undefined) throw usage('Give a query in quotes, or file:query.sql.');
  const { text, restore, ...own } = queryText(argument);
  try {
    await run(parse(text), named, switches, flags, own);
  } catch (error) {
    throw restore(error);
  }
}
