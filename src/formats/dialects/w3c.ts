// Producers of the W3C extended format. They share its header and little else: few quote, and the units differ.
import { SPACE, TAB } from '../bytes';
import { byBlanks, byQuotes, bySpace, byTab } from '../cells';
import type { Clues, W3cDialect } from './dialect';

/** One space between values, "+" for a space inside one, and a quote is just data. */
const UNQUOTED = { splitters: [bySpace, byBlanks, byQuotes, byTab], separator: SPACE };
const QUOTED = { splitters: [byQuotes, bySpace, byBlanks, byTab], separator: SPACE, quoted: true };

const IIS_ONLY_FIELDS = ['sc-win32-status', 'sc-substatus', 's-sitename'];

const IIS: W3cDialect = {
  name: 'IIS',
  ...UNQUOTED,
  unit: 'ms',
  matches: ({ software, fields }) =>
    software ? /microsoft|\biis\b/.test(software) : fields.some((field) => IIS_ONLY_FIELDS.includes(field)),
};

const OTHER: W3cDialect = { name: 'W3C', ...QUOTED, matches: () => true };

/** The first that matches wins. */
const DIALECTS: W3cDialect[] = [
  {
    name: 'CloudFront',
    splitters: [byTab, byBlanks, byQuotes],
    separator: TAB,
    unit: 's',
    matches: ({ fields }) => fields.includes('x-edge-location'),
  },
  {
    name: 'IIS Advanced Logging',
    ...QUOTED,
    unit: 'ms',
    matches: ({ software, fields }) => software.includes('advanced logging') || fields.includes('timetakenms'),
  },
  { name: 'HTTPERR', ...UNQUOTED, unit: 'ms', matches: ({ fields }) => fields.includes('s-reason') },
  {
    ...IIS,
    name: 'IIS FTP',
    note: 'This is an FTP log: its status values are FTP replies, and those from 400 up count as errors.',
    matches: ({ fields }) => fields.includes('x-session') || fields.includes('x-fullpath'),
  },
  IIS,
  { name: 'Tomcat', ...QUOTED, unit: 's', matches: ({ software }) => software.includes('tomcat') },
  { name: 'WebLogic', ...QUOTED, unit: 's', matches: ({ software }) => software.includes('weblogic') },
  {
    name: 'ASP.NET Core',
    ...UNQUOTED,
    unit: 'ms',
    note: 'A header with #Start-Date and no #Software was taken for ASP.NET Core, which writes time-taken in milliseconds. To change the unit use --duration-unit or the iisLog.durationUnit setting.',
    matches: ({ software, hasStartDate }) => !software && hasStartDate,
  },
];

export const w3cDialect = (clues: Clues): W3cDialect => DIALECTS.find((dialect) => dialect.matches(clues)) ?? OTHER;
