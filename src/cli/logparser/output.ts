// What INTO and the switches ask to be written, and where.
import { extname } from 'node:path';
import type { Column } from '../../sql/logparser/compile';
import { nativePath } from '../../sql/logparser/inputs';
import { chartWriter } from '../../sql/logparser/output/chart';
import { TEXT_FORMATS, type Writer } from '../../sql/logparser/output/text-formats';
import { uniqueNames } from '../../fields/sql-names';
import { jsonText } from '../terminal';
import { usage, type Switches } from './switches';

export const FILE_MODES = ['append', 'overwrite', 'keep'] as const;

export interface Output {
  /** With a `*` for each leading column that goes into the name. Undefined for standard output. */
  path?: string;
  mode: (typeof FILE_MODES)[number];
  writer: (columns: Column[], isAppending: boolean) => Writer;
  /** Whether it is not the name that INTO gave. */
  isRenamed?: boolean;
  /** Excel reads a CSV file as UTF-8 only if it is marked. */
  isForExcel?: boolean;
  notes: string[];
}

const BY_NAME: [RegExp, string][] = [
  [/^DATAGRID$/i, 'DATAGRID'],
  [/\.csv$/i, 'CSV'],
  [/\.tsv$/i, 'TSV'],
  [/\.(log|w3c)$/i, 'W3C'],
  [/\.(gif|jpe?g|png|svg)$/i, 'CHART'],
  [/\.xml$/i, 'XML'],
  [/^(SYSLOG$|@)/i, 'SYSLOG'],
];
const OTHER_FORMATS: Record<string, string | undefined> = { SQL: 'a database, such as SQL Server', TPL: 'a template' };
/** Log Parser Studio's placeholder for its output folder. */
const STUDIO_FOLDER = /^\[OUTFILEPATH\](?=[\\/])/i;
const UNFILLED = /%[a-z_]\w*%|\[OUTFILEPATH\]/gi;
const SEPARATORS: Record<string, string | undefined> = { tab: '\t', space: ' ', comma: ',' };

const isTextFormat = (name: string): name is keyof typeof TEXT_FORMATS => Object.hasOwn(TEXT_FORMATS, name);

function chartOutput(path: string | undefined, switches: Switches): Omit<Output, 'mode'> {
  if (!path) throw usage('A chart needs a file: add INTO chart.svg to the query.');
  const [width, height] = (switches.text('groupSize') ?? '640x480').split(/x/i).map(Number);
  if (![width, height].every((size) => size >= 100 && size <= 20_000)) throw usage('Write -groupSize like 800x600.');
  const isPage = /\.html?$/i.test(path);
  const written = isPage ? path : `${path.slice(0, path.length - extname(path).replace(/.*\*.*/, '').length)}.svg`;
  const title = switches.text('chartTitle')?.replace(/^AUTO$/i, '');
  const options = {
    type: switches.text('chartType') ?? 'Line',
    title,
    width,
    height,
    isPage,
    hasLabels: switches.isOn('categories'),
  };
  return {
    path: written,
    isRenamed: written !== path,
    writer: (columns) => chartWriter(columns, options),
    notes: [`The chart is ${isPage ? 'a page' : 'an SVG image'}: ${written}`],
  };
}

function textWriter(format: keyof typeof TEXT_FORMATS, switches: Switches, isGrid: boolean): Output['writer'] {
  const isBare = format === 'NAT' && !isGrid && switches.isOn('q');
  const headers = switches.isOn('headers');
  const separator =
    format === 'CSV'
      ? switches.isOn('tabs')
        ? ',\t'
        : ','
      : switches.text(format === 'NAT' ? 'colSep' : 'oSeparator');
  const options = {
    rowsPerPage: isGrid ? Infinity : (switches.count('rtp') ?? (isBare ? Infinity : 10)) || Infinity,
    pads: switches.isOn('spaceCol') ?? !isBare,
    alignsRight: switches.isOn('rAlign') ?? false,
    separator:
      separator === undefined ? TEXT_FORMATS[format].separator : (SEPARATORS[separator.toLowerCase()] ?? separator),
    quotesAll: switches.isOn('oDQuotes') ?? false,
    encodesSpaces: switches.isOn('encodeDelim') ?? false,
  };
  return (columns, isAppending) =>
    TEXT_FORMATS[format].writer(columns, {
      ...options,
      headers: headers ?? (format === 'NAT' ? !isBare : !isAppending),
    });
}

/** By hand, since an object would put a key such as "404" first, and would round a 64-bit integer. */
function jsonWriter(columns: Column[]): Writer {
  const keys = uniqueNames(
    columns.map(({ name }) => name),
    [],
  ).map((name) => jsonText(name));
  let before = '[';
  return {
    head: '',
    add(row) {
      const values = row.map((value, at) =>
        columns[at].type === 'integer' && typeof value === 'string' ? value : jsonText(value),
      );
      const text = `${before}\n{${values.map((value, at) => `${keys[at]}:${value}`).join()}}`;
      before = ',';
      return text;
    },
    end: () => (before === '[' ? '[]\n' : '\n]\n'),
  };
}

export const jsonOutput = (into: string | undefined): Output => ({
  mode: 'overwrite',
  writer: jsonWriter,
  notes: into ? [`With --json the rows are printed, and nothing is written into ${into}.`] : [],
});

export function outputOf(into: string | undefined, switches: Switches): Output {
  const format = switches.text('o')?.toUpperCase() ?? BY_NAME.find(([sign]) => sign.test(into ?? ''))?.[1] ?? 'NAT';
  const isGrid = format === 'DATAGRID';
  const path =
    into === undefined || isGrid || /^(STDOUT|DATAGRID)$/i.test(into)
      ? undefined
      : nativePath(into.trim().replace(STUDIO_FOLDER, '.'));
  const mode = FILE_MODES.at(switches.count('fileMode') ?? 1);
  if (!mode) throw usage('-fileMode must be 0 (append), 1 (overwrite) or 2 (keep).');
  if (format === 'CHART') return { ...chartOutput(path, switches), mode: mode === 'append' ? 'overwrite' : mode };
  const text = isGrid ? 'NAT' : format;
  if (!isTextFormat(text)) {
    const what = OTHER_FORMATS[format] ? ` (${OTHER_FORMATS[format]})` : '';
    throw usage(
      `The output ${format}${what} is not supported. Use -o:${Object.keys(TEXT_FORMATS).join(', ')}, DATAGRID or CHART, or --json.`,
    );
  }
  const notes = [
    ...(['0', '65001'].includes(switches.text('oCodepage') ?? '0')
      ? []
      : ['-oCodepage is ignored: the output is UTF-8.']),
    ...(path?.match(UNFILLED) ?? []).map(
      (name) => `Nothing was given for ${name}, so it is a part of the file's name.`,
    ),
  ];
  return { path, mode, writer: textWriter(text, switches, isGrid), isForExcel: text === 'CSV', notes };
}
