// What the codes in a log mean, in plain words.
import { FTP_CLASSES, FTP_REPLIES, FTP_SUBSTATUSES } from './ftp-replies';
import { HTTP_CLASSES, HTTP_STATUSES } from './http-statuses';
import { HTTPERR_REASONS } from './httperr-reasons';
import { WIN32_CODES } from './win32-codes';

export interface Codes {
  status: number | null;
  substatus: number | null;
  win32: string | null;
  reason: string | null;
  /** The name of the dialect that the row was read in, if it is known. */
  dialect?: string;
}

/** Equal for dialects whose codes mean the same. */
export function meaningKey(dialect?: string): string {
  if (!dialect) return 'any';
  if (dialect === 'IIS FTP') return 'ftp';
  if (dialect === 'CloudFront') return 'cloudfront';
  if (/front ?door/i.test(dialect)) return 'front-door';
  return /^(Application Insights|AppRequests)/.test(dialect) ? 'app-insights' : 'http';
}

/** One dialect that can speak for all of them. Where FTP is mixed with HTTP there is none. */
export function commonDialect(dialects: string[]): string | undefined {
  const keys = new Set(dialects.map(meaningKey));
  if (keys.size === 1) return dialects[0];
  return keys.has('ftp') ? undefined : 'W3C';
}

/** HTTP has no status 0, so each producer gives it a meaning of its own. By meaning key. */
const STATUS_ZERO: Record<string, string | undefined> = {
  cloudfront: 'The client closed the connection before an answer was sent.',
  'front-door': 'The request to the origin timed out.',
  'app-insights':
    'There is no HTTP status, usually because a timer, a queue or another trigger ran an Azure Function. The success flag says how it ended.',
};

const classOf = (status: number): number => Math.floor(status / 100);
const lowerFirst = (text: string): string => text.replace(/^./, (first) => first.toLowerCase());
const upperFirst = (text: string): string => text.replace(/^./, (first) => first.toUpperCase());
const undocumented = (substatus: number): string => `Substatus ${substatus} is not a documented one.`;

function explainHttp(status: number, substatus: number | null): string {
  const ofClass = HTTP_CLASSES[classOf(status)] ?? 'Not a standard status.';
  if (!substatus) return HTTP_STATUSES[status] ?? ofClass;
  // A substatus can overturn the status's own sentence: most 404.x are about pages that exist.
  return HTTP_STATUSES[`${status}.${substatus}`] ?? `${ofClass} ${undocumented(substatus)}`;
}

function explainFtp(status: number, substatus: number | null): string {
  const reply = FTP_REPLIES[status] ?? FTP_CLASSES[classOf(status)] ?? 'Not a standard FTP reply.';
  return substatus ? `${reply} ${FTP_SUBSTATUSES[substatus] ?? undocumented(substatus)}` : reply;
}

/** Gives both meanings of a number that HTTP and FTP share. */
function explainEither(status: number, substatus: number | null): string {
  const http = explainHttp(status, substatus);
  // 200 means the same in both, and saved reports hold the HTTP sentence for 500.
  const onlyHttp = status === 200 || status === 500 || HTTP_STATUSES[`${status}.${substatus}`];
  if (onlyHttp || !FTP_REPLIES[status]) return http;
  const ftp = `In an FTP log: ${lowerFirst(explainFtp(status, substatus))}`;
  return HTTP_STATUSES[status] ? `${http} ${ftp}` : ftp;
}

export function explainStatus(status: number | null, substatus: number | null, dialect?: string): string {
  if (status === null) return 'No status was logged.';
  const key = meaningKey(dialect);
  if (key === 'ftp') return explainFtp(status, substatus);
  if (status === 0) return STATUS_ZERO[key] ?? 'There is no HTTP status: no answer was recorded, or this was not HTTP.';
  return key === 'any' ? explainEither(status, substatus) : explainHttp(status, substatus);
}

/** The code that a logged value stands for: unsigned, and taken out of an HRESULT of the form 0x8007xxxx. */
function plainWin32(value: string): number | undefined {
  if (!/^(-?\d+|0x[\da-f]+)$/i.test(value)) return undefined;
  const number = Number(value);
  if (number < -(2 ** 31) || number >= 2 ** 32) return undefined;
  const code = number >>> 0;
  return code > 0x80070000 && code <= 0x8007ffff ? code & 0xffff : code;
}

/** As words that go on from the code. */
const explainWin32 = (code: number | undefined): string | undefined =>
  code === undefined ? undefined : WIN32_CODES[code];

export const explainReason = (reason: string | null): string | undefined =>
  HTTPERR_REASONS.get(reason?.toLowerCase() ?? '');

/** What a value of a field means, as a sentence, if the field holds codes. */
export function explainCode(field: string | undefined, value: string | null, dialect?: string): string | undefined {
  if (value === null) return undefined;
  switch (field) {
    case 'status': {
      // Split as text, because 404.10 and 404.1 are the same number.
      const [status, substatus = null] = value.split('.').map(Number);
      return explainStatus(status, substatus, dialect);
    }
    case 'substatus':
      return meaningKey(dialect) === 'ftp' ? FTP_SUBSTATUSES[Number(value)] : undefined;
    case 'win32': {
      const words = explainWin32(plainWin32(value));
      return words && upperFirst(words);
    }
    case 'reason':
      return explainReason(value);
    default:
      return undefined;
  }
}

const FLAGGED = 'The application marked it as failed, in spite of its status.';

export function explainCodes({ status, substatus, win32, reason, dialect }: Codes, isError = true): string {
  const isFlagged = isError && status !== null && status > 0 && status < 400;
  const outcome = explainReason(reason) ?? (isFlagged ? FLAGGED : explainStatus(status, substatus, dialect));
  const code = plainWin32(win32 ?? '');
  if (!win32 || code === 0) return outcome;
  const name = code === undefined || String(code) === win32 ? win32 : `${win32} (${code})`;
  return `${outcome} Win32 ${name}: ${explainWin32(code) ?? 'not a common code.'}`;
}
