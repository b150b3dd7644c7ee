// Text. Indexes count from 0, and DuckDB's from 1.
import { literal } from '../../quoting';
import { withValue } from '../values';
import { plain, type Scalar } from './definition';

const TEXT = { text: 'string' } as const;
const SEARCH = { text: 'string', sought: 'string' } as const;
const PART = { text: 'string', index: 'integer', separator: 'string' } as const;

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
const ROTATED = LETTERS.slice(13) + LETTERS.slice(0, 13);
const BLANKS = "' ' || chr(9) || chr(10) || chr(13)";
/** DuckDB refuses a larger offset. */
const MAX_OFFSET = 2 ** 31;

/** No separator is found in a text, rather than one between all its characters. */
const split = (text: string, separator: string): string =>
  /^'.+'$/s.test(separator)
    ? `string_split(${text}, ${separator})`
    : `CASE WHEN ${separator} = '' THEN [${text}] WHEN ${separator} <> '' THEN string_split(${text}, ${separator}) END`;

/** The pieces that `slice` picks, joined again, or the whole text if it has too few separators. */
function pieces(text: string, index: string, separator: string, slice: (list: string) => string): string {
  const body = (list: string): string => {
    const separators = `CASE WHEN ${index} < 0 THEN -${index} ELSE ${index} + 1 END`;
    const joined = `list_reduce(${slice(list)}, lambda a, b: a || ${separator} || b)`;
    return `CASE WHEN ${separators} < len(${list}) THEN ${joined} WHEN ${separators} >= len(${list}) THEN ${text} END`;
  };
  return withValue(split(text, separator), body, 'pieces');
}

const matched = (text: string, pattern: string): string => `regexp_extract(${text}, ${literal(pattern)}, 1)`;

const bounded = (number: string): string => `CASE WHEN ${number} >= 0 THEN least(${number}, ${MAX_OFFSET}) END`;

export const STRING_FUNCTIONS: Record<string, Scalar> = {
  STRCAT: plain(
    { a: 'string', b: 'string' },
    'string',
    'Joins two strings; a NULL one is left out',
    (a, b) => `coalesce(${a} || ${b}, ${a}, ${b})`,
  ),
  STRLEN: plain(TEXT, 'integer', 'The number of characters', (text) => `length(${text})`),
  STRREV: plain(TEXT, 'string', 'The text backwards', (text) => `reverse(${text})`),
  STRREPEAT: plain(
    { ...TEXT, times: 'integer' },
    'string',
    'The text, so many times',
    (text, times) => `repeat(${text}, ${times})`,
  ),
  STRCNT: plain(
    SEARCH,
    'integer',
    'How often a string occurs',
    (text, sought) => `CASE WHEN ${text} IS NOT NULL THEN len(${split(text, sought)}) - 1 END`,
  ),
  SUBSTR: plain(
    { ...TEXT, start: 'integer', 'length?': 'integer' },
    'string',
    'A part, counting from 0',
    (text, start, length?: string) =>
      `substr(${text}, ${bounded(start)} + 1${length === undefined ? '' : `, ${bounded(length)}`})`,
  ),
  TRIM: plain(TEXT, 'string', 'Without blanks at either end', (text) => `trim(${text}, ${BLANKS})`),
  LTRIM: plain(TEXT, 'string', 'Without blanks at the start', (text) => `ltrim(${text}, ${BLANKS})`),
  RTRIM: plain(TEXT, 'string', 'Without blanks at the end', (text) => `rtrim(${text}, ${BLANKS})`),
  TO_LOWERCASE: plain(TEXT, 'string', 'In lower case', (text) => `lower(${text})`),
  TO_UPPERCASE: plain(TEXT, 'string', 'In upper case', (text) => `upper(${text})`),
  ROT13: plain(
    TEXT,
    'string',
    'Moves each letter on by 13',
    (text) => `translate(${text}, '${LETTERS}${LETTERS.toUpperCase()}', '${ROTATED}${ROTATED.toUpperCase()}')`,
  ),
  REPLACE_STR: plain(
    { ...SEARCH, by: 'string' },
    'string',
    'Replaces a string wherever it occurs',
    (text, sought, by) => `replace(${text}, ${sought}, ${by})`,
  ),
  REPLACE_CHR: plain(
    { ...TEXT, characters: 'string', by: 'string' },
    'string',
    'Replaces each of these characters',
    (text, characters, by) =>
      // All become the first, so that no replacement is replaced again.
      `replace(translate(${text}, ${characters}, repeat((${characters})[1], length(${characters}))), (${characters})[1], ${by})`,
  ),
  INDEX_OF: plain(
    SEARCH,
    'integer',
    'Where a string first occurs, from 0; NULL if nowhere',
    (text, sought) => `CASE WHEN contains(${text}, ${sought}) THEN instr(${text}, ${sought}) - 1 END`,
  ),
  LAST_INDEX_OF: plain(
    SEARCH,
    'integer',
    'Where a string last occurs, from 0; NULL if nowhere',
    (text, sought) =>
      `CASE WHEN contains(${text}, ${sought}) THEN length(${text}) - length(${sought}) + 1 - instr(reverse(${text}), reverse(${sought})) END`,
  ),
  EXTRACT_TOKEN: plain(
    { ...TEXT, index: 'integer', 'separator?': 'string' },
    'string',
    'One piece, from 0; -1 is the last',
    (text, index, separator = "','") => `(${split(text, separator)})[${index} + (${index} >= 0)::INTEGER]`,
  ),
  EXTRACT_PREFIX: plain(PART, 'string', 'All before a separator, from 0; -1 is the last', (text, index, separator) =>
    pieces(
      text,
      index,
      separator,
      (list) => `${list}[:CASE WHEN ${index} < 0 THEN ${index} - 1 ELSE ${index} + 1 END]`,
    ),
  ),
  EXTRACT_SUFFIX: plain(
    PART,
    'string',
    'All after a separator, counted from the right; -1 is the first',
    (text, index, separator) =>
      pieces(
        text,
        index,
        separator,
        (list) => `${list}[CASE WHEN ${index} < 0 THEN 1 - ${index} ELSE -${index} - 1 END:]`,
      ),
  ),
  EXTRACT_VALUE: plain(
    { ...TEXT, key: 'string', 'separator?': 'string' },
    'string',
    'The value of key=value in a query or cookie',
    (text, key, separator = "'&'") =>
      `substr(list_filter(${split(text, separator)}, lambda pair: starts_with(pair, ${key} || '='))[1], length(${key}) + 2)`,
  ),
  EXTRACT_EXTENSION: plain({ path: 'string' }, 'string', "What follows the file name's last dot", (path) =>
    matched(path, String.raw`\.([^./\\]*)$`),
  ),
  EXTRACT_FILENAME: plain({ path: 'string' }, 'string', 'What follows the last slash or backslash', (path) =>
    matched(path, String.raw`([^/\\]*)$`),
  ),
  EXTRACT_PATH: plain({ path: 'string' }, 'string', 'What comes before the last slash or backslash', (path) =>
    matched(path, String.raw`(?s)^(.*)[/\\]`),
  ),
};
