// The peer: DuckDB with a hand-written schema. `report` gives the count, the top 25 and the per-minute means in one pass.
const { DuckDBInstance } = require('@duckdb/node-api');

const [task, format, path] = process.argv.slice(2);

/** Names with spaces between. One without `:TYPE` is text. */
const columns = (names) =>
  `columns = {${names.split(/\s+/).map((column) => `${column.split(':')[0]}: '${column.split(':')[1] ?? 'VARCHAR'}'`)}}`;

const RESULT = 'status:SMALLINT substatus:SMALLINT win32:BIGINT sc_bytes:BIGINT cs_bytes:BIGINT taken:INTEGER';
const w3c = (names) => ({
  from: `read_csv($1, delim = ' ', quote = '', escape = '', header = false, skip = 4, nullstr = '-', auto_detect = false,
    ${columns(`date:DATE time:TIME ${names} ${RESULT}`)})`,
  values: 'stem, taken, date + time AS moment',
});

const FORMATS = {
  w3c: w3c('s_ip method stem query port:INTEGER username c_ip agent referrer'),
  wide: w3c('site computer s_ip method stem query port:INTEGER username c_ip version agent cookie referrer host'),
  json: {
    from: `read_json($1, format = 'newline_delimited', columns = {
      request: 'STRUCT(urlData STRUCT(base VARCHAR), durationMetric STRUCT(value DOUBLE))[]',
      context: 'STRUCT(data STRUCT(eventTime TIMESTAMP))'})`,
    values:
      'request[1].urlData.base AS stem, request[1].durationMetric.value / 1e4 AS taken, context.data.eventTime AS moment',
  },
  csv: {
    from: `read_csv($1, header = true, auto_detect = false, timestampformat = '%-m/%-d/%Y, %-I:%M:%S.%g %p',
      ${columns(`moment:TIMESTAMP id source name url success:BOOLEAN code:SMALLINT taken:DOUBLE bucket kind dimensions
        operation client city browser role instance weight:INTEGER`)})`,
    values: `regexp_extract(url, '//[^/]*([^?]*)', 1) AS stem, taken, moment`,
  },
};

const { from, values } = FORMATS[format];
const TASKS = {
  load: `CREATE TABLE t AS FROM ${from}`,
  byResource: `SELECT stem AS resource, count(*)::INTEGER AS n, avg(taken) AS mean FROM ${from}
    GROUP BY 1 ORDER BY mean DESC, resource LIMIT 25`,
  report: `
    WITH g AS MATERIALIZED (
      SELECT stem, minute, count(*)::INTEGER AS n, avg(taken) AS mean
      FROM (SELECT stem, taken, date_trunc('minute', moment) AS minute FROM (SELECT ${values} FROM ${from}))
      GROUP BY GROUPING SETS ((stem), (minute)))
    (SELECT 'slowest' AS kind, stem AS name, n, mean FROM g WHERE stem IS NOT NULL ORDER BY mean DESC, stem LIMIT 25)
    UNION ALL
    (SELECT 'minute', strftime(minute, '%Y-%m-%dT%H:%M:%SZ'), n, mean FROM g WHERE minute IS NOT NULL ORDER BY minute)`,
};

async function main() {
  const connection = await (await DuckDBInstance.create()).connect();
  const result = await connection.runAndReadAll(TASKS[task], [path]);
  console.log(JSON.stringify(result.getRowObjectsJson()));
}

void main();
