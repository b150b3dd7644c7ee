// Log Parser queries beside the same ones in SQL.
import assert from 'node:assert/strict';
import { iislog, race, row, times } from './measure';

const QUERIES = {
  'The slowest requests': [
    "SELECT TOP 25 date AS day, time AS clock, LogRow, time-taken AS Ms FROM '[LOGFILEPATH]' ORDER BY Ms DESC",
    `SELECT timestamp::DATE AS day, timestamp::TIME AS clock, line AS LogRow, time_taken AS Ms FROM requests
     ORDER BY Ms DESC, line LIMIT 25`,
  ],
  'The slowest pages': [
    `SELECT TOP 25 cs-uri-stem AS Url, COUNT(*) AS Hits, AVG(time-taken) AS Mean, MAX(time-taken) AS Worst
     FROM '[LOGFILEPATH]' WHERE sc-status = 200 GROUP BY Url ORDER BY Mean, Url DESC`,
    `SELECT cs_uri_stem AS Url, count(*) AS Hits, floor(avg(time_taken)) AS Mean, max(time_taken) AS Worst
     FROM requests WHERE sc_status = 200 GROUP BY Url ORDER BY Mean DESC, Url DESC LIMIT 25`,
  ],
  'Errors by hour': [
    `SELECT QUANTIZE(TO_TIMESTAMP(date, time), 3600) AS Hour, COUNT(*) AS Errors FROM '[LOGFILEPATH]'
     WHERE sc-status >= 400 AND cs-uri-stem NOT LIKE '%.PNG' GROUP BY Hour ORDER BY Hour`,
    `SELECT date_trunc('hour', timestamp)::VARCHAR AS Hour, count(*) AS Errors FROM requests
     WHERE sc_status >= 400 AND cs_uri_stem NOT ILIKE '%.PNG' GROUP BY date_trunc('hour', timestamp) ORDER BY Hour`,
  ],
};

export function logParser(log: string): void {
  for (const [name, [dialect, plain]] of Object.entries(QUERIES)) {
    const { ours, sql } = race(
      { ours: iislog('logparser', '--json', dialect, log), sql: iislog('sql', '--json', plain, log) },
      9,
    );
    assert.deepEqual(JSON.parse(ours.output), JSON.parse(sql.output));
    row(`${name}, in SQL`, { seconds: sql.seconds });
    row(
      'The same in Log Parser',
      { seconds: ours.seconds },
      `${times(ours.seconds, sql.seconds)} the time; answers equal`,
    );
  }
}
