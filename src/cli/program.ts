import { Command, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { DEFAULT_RANKING, METRICS } from '../analysis/aggregates/ranking-options';
import { TABLES } from '../export/tables';
import { DATE_ORDERS, DECIMAL_MARKS, DURATION_UNITS } from '../formats/options';
import { MAP_EXAMPLE } from '../formats/records/column-map';
import { isDay } from '../sources/blobs/address';
import { EXPORT_FORMATS } from '../sql/results';
import { FINDING_KINDS, INCIDENT_KINDS, type FindingKind } from '../common/findings';
import { analyze, cache, compare, errors, findings } from './commands';
import { tell } from './terminal';

type SqlCommands = typeof import('./sql-commands');

const OVERWRITE = ['--overwrite', 'let the output replace a log, an archive or telemetry'] as const;

function positive(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1 up.');
  return Number(text);
}

function threadCount(text: string): number {
  if (positive(text) > 64) throw new InvalidArgumentError('It must be 64 or less.');
  return Number(text);
}

function day(text: string): string {
  if (!isDay(text)) throw new InvalidArgumentError('Write it like 2024-03-04.');
  return text;
}

const names = (text: string): string[] => text.split(',').map((name) => name.trim());

const joined = (text: string, before?: string): string => (before ? `${before},${text}` : text);

function jsonObject(text: string): object {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    throw new InvalidArgumentError('It must be a JSON object.');
  }
}

const filterOption = (): Option =>
  new Option('--filter <expr>', 'only matching entries, such as "status:5xx url:/api/* ms>1000"');
const zoneOption = (): Option =>
  new Option('--zone <name>', 'time zone of the times in a filter, such as Europe/Paris (default: UTC)');

function addSpark(program: Command): void {
  program
    .command('spark')
    .description('the same report, made on a Spark cluster')
    .argument('<source...>', 'files, folders or globs, at any path that Spark can read')
    .option('--json', 'print the report as JSON')
    .option('--top <n>', 'how many to rank', positive)
    .addOption(filterOption())
    .addOption(zoneOption())
    .option('--fetch <file>', 'also bring the matching lines back, as a log to analyze here')
    .option('--errors <folder>', 'also save the error lines, as valid logs')
    .option('--parquet <folder>', 'also write requests and AverageTime as Parquet')
    .option('--table <name>', 'also write the requests as a catalog table, and AverageTime beside it')
    .option('--overwrite', 'replace those outputs if they exist')
    .option('--conf <name=value>', 'a Spark setting; may be repeated', (setting, all: string[] = []) => [
      ...all,
      setting,
    ])
    .option('--master <url>', "spark-submit's --master")
    .option('--spark-submit <program>', 'where spark-submit is (default: on PATH)')
    .addOption(
      new Option('--livy <url>', 'start it over Livy; IISLOG_LIVY_CREDENTIAL holds user:password or a token').conflicts(
        ['master', 'sparkSubmit'],
      ),
    )
    .option('--livy-session <json>', 'more fields for the Livy session, such as {"numExecutors":8}', jsonObject)
    .option('--attach <session>', 'take up a job that goes on in this Livy session, and start no other')
    .action(async (...args: Parameters<typeof import('./spark-command').spark>) =>
      (await import('./spark-command')).spark(...args),
    );
}

function withSources(command: Command, sources = '<source...>'): Command {
  return command
    .argument(sources, 'files, folders, globs, .gz, .zip or .tar archives, or Azure blobs; - is standard input')
    .addOption(filterOption())
    .addOption(zoneOption())
    .optionsGroup('For logs that do not say how to read them:')
    .option('--fields <names>', 'the columns of rows that have no #Fields line')
    .option('--map <field=column,...>', `the columns of any table or JSON, such as ${MAP_EXAMPLE}`, joined)
    .option('--encoding <name>', 'code page of text that is not UTF-8 (default: windows-1252)')
    .addOption(new Option('--date-order <order>', 'how to read a date like 3/4/2024').choices(DATE_ORDERS))
    .addOption(new Option('--duration-unit <unit>', 'the unit of time-taken').choices(DURATION_UNITS))
    .addOption(new Option('--decimal-mark <mark>', 'how to read a duration like 1,234').choices(DECIMAL_MARKS))
    .option('--utc-offset <offset>', 'the offset of a log in local time, such as +02:00')
    .optionsGroup('For blobs (credentials: az login, AZURE_STORAGE_SAS_TOKEN or AZURE_STORAGE_CONNECTION_STRING):')
    .option('--from <day>', 'leave out dated folders before this day, such as 2024-03-04', day)
    .option('--to <day>', 'leave out dated folders after this day', day)
    .optionsGroup('Options:')
    .option('--threads <n>', 'threads to parse with (default: by cores and size)', threadCount);
}

const LOG_PARSER_SWITCHES = `
Log Parser's switches:
  -i:IISW3C|W3C|HTTPERR|IIS|NCSA|CSV|TSV  -recurse:N  -e:N  -minDateMod:TIME  -iCodepage:N
  -o:NAT|CSV|TSV|W3C|DATAGRID|CHART  -headers:ON|OFF  -fileMode:0|1|2  -oTsFormat:FORMAT
  -q  -stats:OFF  -queryInfo (print the query as SQL)
  NAT: -rtp:N  -spaceCol  -rAlign  -colSep:TEXT
  CSV, TSV, W3C: -oDQuotes  -tabs  -oSeparator:TEXT  -encodeDelim
  CHART: -chartType:NAME  -chartTitle:TEXT  -groupSize:WxH  -categories

Example:
  iislog logparser -o:CSV "SELECT cs-uri-stem, COUNT(*) INTO hits.csv FROM u_ex*.log GROUP BY cs-uri-stem"`;

function addLogParser(program: Command): void {
  const command = program
    .command('logparser')
    .argument('[query]', 'a Log Parser 2.2 query, or file:query.sql?name=value+other=value');
  withSources(command, '[source...]')
    .usage('[switches] [options] <query> [source...]')
    .description("run a Log Parser query, as LogParser.exe does; sources stand for '[LOGFILEPATH]'")
    .option('--json', 'print an array of row objects, whatever INTO says')
    .option(...OVERWRITE)
    .option('--reverse-dns', 'let REVERSEDNS look up host names')
    .option('--dns-server <address>', "the same, with this server instead of the machine's")
    .allowUnknownOption()
    .addHelpText('after', LOG_PARSER_SWITCHES)
    .action(async () => (await import('./logparser/command')).logParser(command.args, command.opts()));
  // Otherwise Log Parser's -View would be taken for -V.
  program.enablePositionalOptions(process.argv[2] === command.name());
}

const KINDS_BY_NAME = new Map<string, readonly FindingKind[]>([
  ['incident', INCIDENT_KINDS],
  ['any', FINDING_KINDS],
  ...FINDING_KINDS.map((kind) => [kind, [kind]] as const),
]);
const KIND_NAMES = [...KINDS_BY_NAME.keys()].join(', ');

function kinds(text: string, earlier: FindingKind[] = []): FindingKind[] {
  const named = names(text).flatMap((name) => {
    const found = KINDS_BY_NAME.get(name.toLowerCase());
    if (!found) throw new InvalidArgumentError(`The kinds are ${KIND_NAMES}.`);
    return found;
  });
  return [...earlier, ...named];
}

export function createProgram(): Command {
  const program = new Command('iislog')
    .description('Errors, slow resources and latency in IIS and other web logs.')
    .version(version)
    .showHelpAfterError('Add --help to see the usage.')
    .configureOutput({ outputError: (message) => message.trimEnd().split('\n').forEach(tell) })
    .exitOverride();

  withSources(program.command('analyze'))
    .description('report the errors, the slowest resources and latency by minute')
    .option('--json', 'print the report as JSON')
    .option('--top <n>', 'how many to rank', positive, DEFAULT_RANKING.top)
    .addOption(new Option('--rank <figure>', 'what to rank by').choices(METRICS).default(DEFAULT_RANKING.metric))
    .option('--by <field>', 'what to rank: any field, such as route, referrer or query.tenant', DEFAULT_RANKING.by)
    .option('--min-count <n>', 'rank only what has this many requests', positive, DEFAULT_RANKING.minCount)
    .option('--minute-of-hour', 'add latency by minute of the hour, 0 to 59')
    .option('--html <file>', 'also write the report as one self-contained page')
    .option(...OVERWRITE)
    .addOption(new Option('--csv <table>', 'print one table as CSV instead').choices(TABLES).conflicts('json'))
    .option('--columns <fields>', 'the fields of --csv requests, with commas between', names)
    .action(analyze);

  withSources(program.command('errors'))
    .description('write the error lines, unchanged, as a valid log')
    .option('-o, --output <file>', 'write to a file instead of standard output')
    .option(...OVERWRITE)
    .option('--all', 'write every line that matches the filter, not only errors')
    .action(errors);

  withSources(program.command('findings'))
    .description('list incidents and standing problems, each with its likely cause')
    .option('--json', 'print the findings as JSON')
    .option('--fail-on <kinds>', `exit with 3 on a finding of these kinds, with commas between: ${KIND_NAMES}`, kinds)
    .action(findings);

  withSources(program.command('compare'))
    .description('show which routes got slower or fail more, between two files or two filters')
    .option('--before <expr>', 'a filter for the earlier side, such as "time<14:00"')
    .option('--after <expr>', 'a filter for the later side')
    .option('--by <field>', 'what to compare: any field', 'route')
    .option('--json', 'print the comparison as JSON')
    .action(compare);

  const query = program.command('sql').argument('<query>', 'a SELECT over the table requests, or a .sql file');
  withSources(query, '[source...]')
    .description('query the logs with SQL')
    .option('--json', 'print an array of row objects')
    .option('-o, --output <file>', 'write to a .csv, .json, .jsonl or .parquet file')
    .option(...OVERWRITE)
    .addOption(
      new Option('--format <name>', "the format, whatever the file's name").choices(EXPORT_FORMATS).conflicts('json'),
    )
    .action(async (...args: Parameters<SqlCommands['sql']>) => (await import('./sql-commands')).sql(...args));

  withSources(program.command('schema'))
    .description('print the SQL tables with their columns and types')
    .option('--json', 'print the trees as JSON')
    .action(async (...args: Parameters<SqlCommands['schema']>) => (await import('./sql-commands')).schema(...args));

  addLogParser(program);
  addSpark(program);

  program
    .command('cache')
    .description('show the cache of downloaded blobs')
    .option('--clear', 'empty it')
    .action(cache);

  return program;
}
