// Text that spells something else: percent escapes, addresses and hexadecimal.
import { literal } from '../../quoting';
import type { Operand } from '../conversions';
import { fail } from '../syntax/tree';
import { withValue } from '../values';
import { plain, typed, type Scalar } from './definition';

const HEX = { hex: 'string' } as const;
const URL = { url: 'string', 'codepage?': 'integer' } as const;

const UTF8 = 65001n;
/** 0 is the machine's own, which is taken for 1252. */
const WESTERN = [0n, 1252n, 28591n];
/** Windows-1252 from 0x80 to 0x9F, where it differs from Unicode. */
const HIGH_CHARACTERS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const OCTET = String.raw`(25[0-5]|2[0-4]\d|[01]?\d?\d)`;

const joined = (list: string, separator = ''): string =>
  `coalesce(list_aggregate(${list}, 'string_agg', '${separator}'), '')`;

/** `each` rewrites every match of `pattern`. NULL stays NULL. */
export function mapped(text: string, pattern: string, each: (piece: string) => string, separator = ''): string {
  const list = `list_transform(regexp_extract_all(${text}, ${literal(pattern)}), lambda piece: ${each('piece')})`;
  return `CASE WHEN ${text} IS NOT NULL THEN ${joined(list, separator)} END`;
}

const byte = (hex: string): string => `('0x' || ${hex})::INTEGER`;

const western = (code: string): string =>
  `CASE WHEN ${code} BETWEEN 128 AND 159 THEN (${literal(HIGH_CHARACTERS)})[${code} - 127] ELSE chr(${code}) END`;

function isWestern(codePage: Operand | undefined, allowed: bigint[]): boolean {
  if (!codePage || codePage.constant === UTF8 || codePage.constant === -1n) return false;
  if (allowed.some((each) => each === codePage.constant)) return true;
  return fail(codePage.at, `Only code page ${UTF8} (UTF-8)${allowed.length > 0 ? ' or 1252' : ''} is supported here.`);
}

function unescaped([{ sql }, codePage]: Operand[]): string {
  const byBytes = mapped(
    sql,
    '(?s)%[0-9a-fA-F]{2}|.',
    (piece) => `CASE WHEN length(${piece}) = 3 THEN ${western(byte(`${piece}[2:]`))} ELSE ${piece} END`,
  );
  // Old clients escape in their own code page, which is no valid UTF-8.
  return isWestern(codePage, WESTERN) ? byBytes : `coalesce(try(url_decode(${sql})), ${byBytes})`;
}

function escaped([{ sql }, codePage]: Operand[]): string {
  isWestern(codePage, []);
  return Array.from('/?=&:').reduce(
    (text, kept) => `replace(${text}, '${encodeURIComponent(kept)}', '${kept}')`,
    `url_encode(${sql})`,
  );
}

const digitsOf = (hex: string): string => String.raw`regexp_replace(${hex}, '^0[xX]|\s', '', 'g')`;

const ofBytes = (hex: string, pattern: string, each: (piece: string) => string, separator = ''): string =>
  `CASE WHEN regexp_full_match(${digitsOf(hex)}, '([0-9a-fA-F]{2})*') THEN ${mapped(digitsOf(hex), pattern, each, separator)} END`;

const characters = (printable: string, about: string): Scalar =>
  plain(HEX, 'string', about, (hex) =>
    ofBytes(hex, '..', (piece) => `regexp_replace(${western(byte(piece))}, '${printable}', '.')`),
  );

const words = (bytes: number): Scalar =>
  plain(
    { ...HEX, 'bigEndian?': 'integer' },
    'string',
    `Groups hexadecimal bytes into ${bytes * 8}-bit numbers`,
    (hex, bigEndian = '0') => {
      const reversed = (piece: string): string => joined(`regexp_extract_all(${piece}, '..')[:-:-1]`);
      return ofBytes(
        hex,
        `(?:..){1,${bytes}}`,
        (piece) => `upper(CASE ${bigEndian} WHEN 0 THEN ${reversed(piece)} ELSE ${piece} END)`,
        ' ',
      );
    },
  );

export const ENCODING_FUNCTIONS: Record<string, Scalar> = {
  URLESCAPE: typed(URL, 'Writes unsafe characters as %XX', (args) => ({ sql: escaped(args), type: 'string' })),
  URLUNESCAPE: typed(URL, 'Decodes %XX', (args) => ({ sql: unescaped(args), type: 'string' })),
  IPV4_TO_INT: plain({ address: 'string' }, 'integer', 'An IPv4 address as a number', (address) => {
    const number = (octets: string): string =>
      [24, 16, 8, 0].map((bits, index) => `${octets}[${index + 1}]::BIGINT * ${2 ** bits}`).join(' + ');
    const isAddress = `regexp_full_match(${address}, '${Array(4).fill(OCTET).join('\\.')}')`;
    return `CASE WHEN ${isAddress} THEN ${withValue(`string_split(${address}, '.')`, number, 'octets')} END`;
  }),
  INT_TO_IPV4: plain(
    { number: 'integer' },
    'string',
    'A number as an IPv4 address',
    (number) => `(${[24, 16, 8, 0].map((bits) => `((${number} >> ${bits}) & 255)::VARCHAR`).join(" || '.' || ")})`,
  ),
  HEX_TO_INT: plain(
    HEX,
    'integer',
    'Reads a hexadecimal number',
    (hex) =>
      `CASE WHEN regexp_full_match(${digitsOf(hex)}, '[0-9a-fA-F]{1,16}') THEN ('0x' || ${digitsOf(hex)})::UBIGINT::BIT::BIGINT END`,
  ),
  HEX_TO_ASC: characters('[^ -~]', 'Hexadecimal bytes as ASCII, with dots for the rest'),
  HEX_TO_PRINT: characters(String.raw`\pC`, 'Hexadecimal bytes as text, with dots for control characters'),
  HEX_TO_HEX8: words(1),
  HEX_TO_HEX16: words(2),
  HEX_TO_HEX32: words(4),
};
