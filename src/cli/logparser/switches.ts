// LogParser.exe's own switches, such as -i:IISW3C. They ignore letter case, and may start with a slash.
import { Failure } from '../../common/failure';

const VALUED =
  'i o e rtp minDateMod iCodepage oCodepage fileMode oTsFormat oSeparator colSep chartType chartTitle groupSize'.split(
    ' ',
  );
/** As in -chartTitle:"". */
const MAY_BE_EMPTY = ['chartTitle', 'colSep'];
/** Alone, each is ON. -recurse alone is -1. */
const MAY_STAND_ALONE = 'q stats headers recurse oDQuotes tabs encodeDelim spaceCol rAlign categories queryInfo'.split(
  ' ',
);
/** They tune what is found out by itself here, or a window or an image that is not made. */
const IGNORED =
  'iw dirTime dQuotes dtLines separator iSeparator headerRow nSkipLines iTsFormat locale direct autoScroll oDirTime view legend values fileType maxCategoryLabels'.split(
    ' ',
  );
/** These would have changed the result. */
const NOTED = ['consolidateLogs', 'config'];
const REFUSED: Record<string, string | undefined> = {
  iCheckpoint: 'every run reads the whole logs. Use WHERE or -minDateMod to leave out old rows.',
  c: 'write a query with INTO instead.',
  saveDefaults: 'give the switches each time.',
  restoreDefaults: 'there are no saved defaults.',
};
const NAMES = [...VALUED, ...MAY_STAND_ALONE, ...IGNORED, ...NOTED, ...Object.keys(REFUSED)];

const SWITCH = /^([-/])([a-z]+)(?::(.*))?$/is;
/** It may follow any switch after a space, in place of the colon. */
const PLAIN_VALUE = /^(ON|OFF|-?\d+)$/i;

export const usage = (message: string): Failure => new Failure(message, 'usage');

/** One that acts may be shortened, as in -stat:OFF. */
function nameOf(typed: string): string | undefined {
  const key = typed.toLowerCase();
  const starting = [...VALUED, ...MAY_STAND_ALONE].filter((name) => name.toLowerCase().startsWith(key));
  return (
    NAMES.find((name) => name.toLowerCase() === key) ??
    (starting.length === 1 && key.length > 2 ? starting[0] : undefined)
  );
}

export class Switches {
  /** The query and the sources. */
  readonly operands: string[] = [];
  private readonly values = new Map<string, string | undefined>();
  private readonly unknown: string[] = [];

  constructor(args: string[]) {
    const waiting = [...args];
    for (let arg; (arg = waiting.shift()) !== undefined;) {
      const [, sign, typed = '', value] = (SWITCH.exec(arg) ?? []) as (string | undefined)[];
      const name = nameOf(typed);
      // Off Windows, /logs is a path.
      if (name && (sign === '-' || value !== undefined || name === 'q' || process.platform === 'win32'))
        this.values.set(
          name,
          value ?? (VALUED.includes(name) || PLAIN_VALUE.test(waiting[0]) ? waiting.shift() : undefined),
        );
      else if (sign === '-' || /^-\S+$/.test(arg)) this.unknown.push(arg.split(':')[0]);
      else this.operands.push(arg);
    }
  }

  /** Comes after the formats are checked, so that -o:SQL is refused rather than its -server. Returns notes. */
  check(): string[] {
    if (this.unknown.length > 0)
      throw usage(`${this.unknown[0]} is not a switch that is supported. --help lists them.`);
    const refused = [...this.values.keys()].find((name) => REFUSED[name]);
    if (refused) throw usage(`-${refused} is not supported: ${REFUSED[refused]}`);
    return NOTED.filter((name) => this.values.has(name)).map((name) => `-${name} is ignored.`);
  }

  text(name: string): string | undefined {
    const value = this.values.get(name);
    if (value === '' && MAY_BE_EMPTY.includes(name)) return value;
    if (!value && this.values.has(name)) throw usage(`-${name} needs a value, after a colon.`);
    return value;
  }

  /** Undefined for AUTO, or if it is not given. */
  isOn(name: string): boolean | undefined {
    if (!this.values.has(name)) return undefined;
    const value = this.values.get(name)?.toUpperCase() ?? 'ON';
    if (!/^(ON|OFF|AUTO|TRUE|FALSE|1|0)$/.test(value)) throw usage(`-${name} must be ON or OFF.`);
    return value === 'AUTO' ? undefined : /^(ON|TRUE|1)$/.test(value);
  }

  /** -1 stands for no limit, and gives Infinity. */
  count(name: string): number | undefined {
    if (!this.values.has(name)) return undefined;
    const value = this.values.get(name) ?? '-1';
    if (!/^(-1|\d{1,9})$/.test(value)) throw usage(`-${name} must be a whole number, or -1.`);
    return value === '-1' ? Infinity : Number(value);
  }
}
