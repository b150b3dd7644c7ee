// JSON records and tables whose values are mostly ordinary, and now and then of any spelling or type.
import fc from 'fast-check';

const mostly = (usual: string[], odd: string[]) =>
  fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...usual) }, { weight: 1, arbitrary: fc.constantFrom(...odd) });

const words = (text: string) => text.split('|');
const NOTHING = words('|-|null|None|n/a| x|x ');

const VALUES = {
  time: mostly(
    words(
      '2024-03-04T10:00:05.1234567Z|2024-03-04T10:00:41.5Z|2024-03-04T10:01:59Z|3/4/2024, 1:00:05.123 PM|3/4/2024, 1:00:17.999 AM',
    ),
    words(
      '2024-03-04T10:00:60Z|2024-03-04 10:00:07+01:00|2024-03-04 10:00:09,5 -0330|04/Mar/2024:10:00:05 +0000|4.3.2024 10.00.05|2024-03-04 10:00|10:00:05|1709546405|1709546405123|/Date(1709546405123)/|2024-02-30T10:00:05Z|1970-01-01T00:00:00Z|1970-01-01T00:00:01Z|2024-03-04T10:00:05:123|2024-03-04T10:00:5|3/4/2024, 1:00:05\u202fPM|2024-03-04T10:00:05.Z',
    ).concat(NOTHING),
  ),
  url: mostly(
    words('https://a.example/cart?a=1&b=2|http://b.example/|/x/y?A=3|https://a.example/é?a=%41'),
    words(
      'https://a.example|https://u:p@a.example/q|https://a.example?a=1|https://a.example/p#f?a=2|/p??a=5#x|HTTP://A/b|POST /r?a=4 HTTP/1.1|"/q"|//h/p|http://|http:|https://-/p?-|ftp://h/p|p|/a\\b|/a"b|/t\tu|/l\nm',
    ).concat(NOTHING),
  ),
  operation: mostly(words('GET /cart|POST Home/Index?x=1'), words('GET |GET|get /a| /a|GET  /b|Run|GET -|{a}')),
  status: mostly(words('200|404|500'), words('0|200.0|99|1000|Canceled|5e2|-1|2,0').concat(NOTHING)),
  success: mostly(words('true|false|True'), words('FALSCH|1|0|maybe').concat(NOTHING)),
  ms: mostly(
    words('0|12|250|12.5|0.123|1.234|868.0001|16.1'),
    words(
      '1,234|12,5|1.000|1234.567|007|8.680.001|12.345600000000001|0.30000000000000004|123456789012345|9999999999999|1e3|-5|.5|5.|12ms|00:00:01.25|0.0000001',
    ).concat(NOTHING),
  ),
  count: mostly(words('1|1|1|5|778'), words('0|2.5|1,000|33.3|-0|1e2|007|1234567890123456789').concat(NOTHING)),
  address: mostly(
    words('1.2.3.4|1.2.3.4:80, 5.6.7.8|::1'),
    words('[::1]:80|,a|:80|a b|a\u00a0b|-:1|ApplicationGatewayRole_IN_0').concat(NOTHING),
  ),
  text: mostly(
    words('web1|Chrome 120|D\\ann|?a=7'),
    words('é日|a,b;c|say "hi"|{"Inner":"1"}|{no|\ud800|l\r\nm|#x|0|true').concat(NOTHING),
  ),
  kind: mostly(['AppRequests'], words('AppDependencies|apprequests|AppServiceHTTPLogs|request|trace|')),
};

type Values = Record<keyof typeof VALUES, string>;
const records = fc.array(fc.tuple(fc.record(VALUES), fc.nat(999)), { minLength: 5, maxLength: 40 });

/** A number or a flag is mostly written as one, and a text now and then with needless escapes. */
function jsonValue(text: string, luck: number): string {
  if (/^(-?(0|[1-9]\d*)(\.\d+)?(e\d)?|true|false|null)$/.test(text) && luck % 5 > 0) return text;
  if (luck % 97 === 0) return ['{}', '[]', `[${JSON.stringify(text)}]`][luck % 3];
  const quoted = JSON.stringify(text);
  if (luck % 7 === 0) return quoted.replaceAll('/', '\\/');
  return luck % (text.length === 1 ? 2 : 11) === 0
    ? quoted.replace(/[-{&é]/g, (c) => `\\u00${c.charCodeAt(0).toString(16)}`)
    : quoted;
}

const SHAPES: ((v: Values) => string)[] = [
  (v) =>
    `{"request":[{"name":${v.operation},"count":${v.count},"responseCode":${v.status},"success":${v.success},"url":${v.url},"durationMetric":{"value":${v.ms}}}],"context":{"data":{"eventTime":${v.time},"samplingRate":25},"location":{"clientip":${v.address}},"user":{"authId":${v.text}}}}`,
  (v) =>
    `{"time":${v.time},"Type":${v.kind},"Name":${v.operation},"Url":${v.url},"Success":${v.success},"ResultCode":${v.status},"DurationMs":${v.ms},"ItemCount":${v.count},"Properties":${v.text},"ClientIP":${v.address},"Name":${v.operation}}`,
  (v) =>
    `{ "time": ${v.time}, "category": "AppServiceHTTPLogs", "properties": {"CsUriStem":${v.url},"CsUriQuery":${v.text},"ScStatus":${v.status},"ScSubStatus":${v.count},"ScWin32Status":${v.count},"ScBytes":${v.count},"TimeTaken":${v.ms},"CIp":${v.address}}}`,
  (v) =>
    `{"timeStamp":${v.time},"category":"ApplicationGatewayAccessLog","properties":{"instanceId":${v.address},"RequestUri":${v.url},"httpStatus":${v.status},"timeTaken":${v.ms},"sentBytes":${v.count},"userAgent":${v.text}}}`,
  (v) =>
    `{"@t":${v.time},"RequestPath":${v.url},"StatusCode":${v.status},"Elapsed":${v.ms},"Thread":${v.count},"Ünit":${v.text}}`,
  (v) =>
    `{"timestamp":${v.time},"name":${v.operation},"resultCode":${v.status},"success":${v.success},"duration":${v.ms},"itemType":${v.kind},"itemCount":${v.count}}`,
  (v) =>
    `{"@timestamp":${v.time},"http.response.status_code":${v.status},"url":{"path":${v.url}},"event":{"duration":${v.ms}}}`,
  (v) => `{"remoteDependency":[{"name":${v.text},"value":${v.ms}}],"context":{"data":{"eventTime":${v.time}}}}`,
];

const ending = fc.constantFrom('\n', '\n', '\r\n', '\r\n', '\r');
const encoding = fc.constantFrom<BufferEncoding>('utf8', 'utf8', 'utf8', 'latin1');

const SOUND: Values = {
  ...{ time: '2024-03-04T10:00:00Z', url: '/', operation: 'GET /', status: '200', success: 'true', ms: '1' },
  ...{ count: '1', address: '::1', text: 'x', kind: 'AppRequests' },
};

const mapValues = (values: Values, change: (text: string, place: number) => string) =>
  Object.fromEntries(Object.entries(values).map(([name, text], place) => [name, change(text, place)])) as Values;

export const jsonLog = fc
  .tuple(fc.subarray(SHAPES, { minLength: 1, maxLength: 3 }), records, ending, encoding)
  .map(([shapes, all, end, bytesAs]) => {
    const lines = all.map(([values, luck]) =>
      shapes[luck % shapes.length](mapValues(values, (text, place) => jsonValue(text, luck * (place + 3) + place))),
    );
    const first = shapes[0](mapValues(SOUND, (text) => jsonValue(text, 1)));
    return Buffer.from([first, ...lines].join(end) + end, bytesAs);
  });

const TABLES = [
  'TimeGenerated [UTC]=time|Name=operation|Url=url|Success=success|ResultCode=status|DurationMs=ms|Properties=text|ClientIP=address|ItemCount=count|Type=kind',
  'customDimensions=text|timestamp [Local Time]=time|name=operation|success=success|resultCode=status|duration=ms|client_IP=address',
  'TimeGenerated [UTC]=time|requestUri_s=url|httpStatusCode_d=status|httpStatus_d=count|timeTaken_d=ms|timeTaken_s=count|instanceId_s=address|userAgent_s=text',
  'date=day|time=time|cs-uri-stem=url|cs-uri-query=text|sc-status=status|sc-substatus=count|sc-bytes=count|time-taken=ms|X-Forwarded-For=address|c-ip=text',
].map((table) => table.split('|').map((column) => column.split('=')));

export const tableLog = fc
  .tuple(fc.constantFrom(...TABLES), fc.constantFrom(',', ',', ';', '\t'), records, ending, encoding)
  .map(([columns, separator, all, end, bytesAs]) => {
    const cell = (text: string, luck: number) =>
      luck % 3 === 0 || (luck % 50 > 0 && /[",;\t\r\n]/.test(text)) ? `"${text.replaceAll('"', '""')}"` : text;
    const rows = [[SOUND, 1] as const, ...all].map(([values, luck]) => {
      const own: Record<string, string> = { ...values, day: ['2024-03-04', '3/5/2024', '2024-03-04', ''][luck % 4] };
      return columns.map(([, name], place) => cell(own[name], luck + place)).join(separator);
    });
    return Buffer.from([columns.map(([name]) => name).join(separator), ...rows].join(end) + end, bytesAs);
  });
