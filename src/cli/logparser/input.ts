// The switches that say what to read, and how.
import type { InputOptions } from '../../sql/logparser/inputs';
import { INPUT_FORMATS, type InputFormat } from '../../sql/logparser/input-formats';
import { usage, type Switches } from './switches';

const OTHER_FORMATS: Record<string, string | undefined> = {
  EVT: 'the event log',
  REG: 'the registry',
  FS: 'the file system',
  ADS: 'Active Directory',
  ETW: 'event traces',
  NETMON: 'network captures',
  BIN: "IIS's binary log",
  IISODBC: 'a database',
  COM: 'a plug-in',
};

/** Windows's numbers for the code pages that are not named windows-N. 0 is the machine's own, and -1 is UTF-16. */
const CODE_PAGES: Record<string, string | undefined> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  28591: 'iso-8859-1',
};
const FOUND_BY_ITSELF = ['0', '-1', '-2', '1200', '65001'];

export function inputFormat(switches: Switches): InputFormat | undefined {
  const name = switches.text('i')?.toUpperCase();
  if (name === undefined || Object.hasOwn(INPUT_FORMATS, name)) return name as InputFormat | undefined;
  const what = OTHER_FORMATS[name] ? ` (${OTHER_FORMATS[name]})` : '';
  throw usage(
    `-i:${name}${what} is not supported. Only web logs are read: ${Object.keys(INPUT_FORMATS).join(', ')}, or leave -i out.`,
  );
}

export function inputEncoding(switches: Switches): string | undefined {
  const page = switches.text('iCodepage');
  if (page === undefined || FOUND_BY_ITSELF.includes(page)) return undefined;
  const name = /^(125[0-8]|874)$/.test(page) ? `windows-${page}` : CODE_PAGES[page];
  if (name) return name;
  throw usage(`-iCodepage:${page} is not supported. Leave it out, or name a code page with --encoding.`);
}

export function fileChoice(switches: Switches): Pick<InputOptions, 'recurse' | 'since'> {
  const text = switches.text('minDateMod');
  // In local time.
  const since =
    text === undefined ? undefined : new Date(text.includes(' ') ? text.replace(' ', 'T') : `${text}T00:00`);
  if (since && Number.isNaN(since.getTime())) throw usage('Write -minDateMod like "2024-03-04 10:00:00".');
  return { recurse: switches.count('recurse'), since };
}
