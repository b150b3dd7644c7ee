import { expect, test } from 'vitest';
import { recordsOf } from '../../src/spark/sample';
import { exported } from '../harness/logs';

const HEADERS = ['', '#Version: 1.0\n#Fields: time cs-uri-stem sc-status\n', 'date,time,cs-uri-stem,sc-status\n'];

test("each line of the sample is read under its own header, with the job's time, outcome and weight", () => {
  const lines = [
    JSON.stringify(HEADERS),
    '3 1 1709546400 false 1.0E7 10:00:00 /größe 401',
    '9007199254740993 2 1709546401 true 66.5 2024-03-04,10:00:01,"/a b",500',
    `9007199254740995 0 1709546402 true 1.0 ${JSON.stringify(exported({ responseCode: 503 }))}`,
    '',
  ];
  expect(recordsOf(Buffer.from(lines.join('\n'))).map((record) => JSON.parse(record))).toMatchObject([
    { time: '2024-03-04T10:00:00Z', success: true, weight: 1e7, status: 401, resource: '/größe' },
    { time: '2024-03-04T10:00:01Z', success: false, weight: 66.5, status: 500, resource: '/a b' },
    { time: '2024-03-04T10:00:02Z', success: false, weight: 1, status: 503 },
  ]);
});
