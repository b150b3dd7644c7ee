// The fields of one data set: those of the catalogue that it has, and whatever else it logs.
import { distance } from 'fastest-levenshtein';
import { Failure, type Pointer } from '../common/failure';
import { isFieldName } from '../common/filter-terms';
import { CATALOGUE, FIELD_IDS, type CatalogueEntry, type ColumnSource, type FieldId } from './catalogue';
import { isSecretName } from './secret-names';
import { snakeCase } from './sql-names';

/** A name in a header, or a path in a record. */
export interface LoggedName {
  name: string;
  /** The catalogue's fields that take their value, or a part of it, from this. */
  gives: FieldId[];
  /** The field among `gives` whose value is exactly this one's. */
  same?: FieldId;
  /** Whether it only restates the time, status or duration. */
  restates?: boolean;
}

export interface Field extends Pick<CatalogueEntry, 'type' | 'outcome'> {
  /** What it is called in results: its short name if it has one. A filter takes it as it is. */
  name: string;
  about: string;
  /** How to load its column. Absent for a field that the index holds or derives. */
  source?: ColumnSource;
  /** It says when the request was made. */
  isTime: boolean;
  /** Its values are shown only to a user who asks for it by name. */
  isSecret: boolean;
  /** Named in completion, lists and default exports. */
  offered: boolean;
  /** Whether "What is different?" may name it. */
  explains: boolean;
  /** Whether the exported page may show its values. */
  shareable: boolean;
}

/** Such a field is mostly compared, and its single values are no help. */
export const isAmount = ({ type }: Field): boolean => type === 'size' || type === 'duration' || type === 'time';

/** More distinct layouts and paths than this are not listed. Keys that are really values could be without end. */
export const MAX_LAYOUTS = 2000;

const PARAMETER_PREFIX = 'query.';
const MAX_NAME = 200;

const isTimeField = (name: string): boolean => name === 'date' || name === 'time';
const withoutIndexes = (path: string): string => path.replace(/\[\d+\]/g, '');

function fieldOf(name: string, entry: CatalogueEntry, source?: ColumnSource, otherNames = entry.logged ?? []): Field {
  const names = [name, ...otherNames];
  const isSecret = source !== undefined && names.some(isSecretName);
  return {
    name,
    type: entry.type,
    about: entry.about,
    outcome: entry.outcome,
    source,
    isTime: isTimeField(name),
    isSecret,
    offered: !isSecret,
    explains: !isSecret && !entry.neverCause,
    shareable: !isSecret && !names.some((each) => /query/i.test(each)),
  };
}

/** The values under a name in lower case, just as they were logged. */
export const loggedField = (name: string): Field => fieldOf(name, { type: 'text', about: '' }, { logged: name });

/** A field that the index would hold, as a column to load. */
export const deferredField = (id: FieldId): Field => fieldOf(id, CATALOGUE[id], { field: id });

export class LogFields {
  readonly all: Field[] = [];
  private readonly byName = new Map<string, Field>();
  private readonly byLoggedName = new Map<string, Field>();
  private readonly names = new Map<Field, string[]>();
  private readonly parameters = new Map<string, Field | undefined>();
  /** Whether every name of the logs is listed. */
  readonly isComplete: boolean;

  /** Each layout is the names of one header, or one path. */
  constructor(layouts: LoggedName[][]) {
    this.isComplete = layouts.length < MAX_LAYOUTS;
    const given = new Set(layouts.flat().flatMap(({ gives }) => gives));
    for (const id of FIELD_IDS) {
      const entry = CATALOGUE[id];
      if (!entry.held && !given.has(id) && this.isComplete) continue;
      this.add(fieldOf(id, entry, entry.held ? undefined : { field: id }), entry.aliases ?? []);
    }
    const uses = new Map<string, LoggedName[]>();
    for (const logged of layouts.flat()) {
      const key = logged.name.toLowerCase();
      if (!uses.get(key)?.push(logged)) uses.set(key, [logged]);
    }
    for (const [key, own] of uses) this.byLoggedName.set(key, this.addLogged(key, own));
  }

  /** In lower case. */
  get loggedNames(): string[] {
    return [...this.byLoggedName.keys()];
  }

  /** By any of its names, in any letter case. A list's index, as in request[0].name, is left out. */
  find(typed: string): Field | undefined {
    const name = typed.toLowerCase();
    const point = name.indexOf('.');
    const own = this.byName.get(name);
    if (own) return own;
    if (point > 0 && this.find(name.slice(0, point))?.name === 'query') return this.parameter(typed.slice(point + 1));
    const path = withoutIndexes(name);
    const known = this.byName.get(path) ?? this.byName.get(snakeCase(path));
    const mayBeUnlisted = !this.isComplete && (point > 0 || (!known && !this.nearest(name)));
    return known ?? (mayBeUnlisted ? fieldOf(typed, { type: 'text', about: '' }, { logged: path }) : undefined);
  }

  /** Throws a usage failure that suggests the nearest name. */
  get(name: string, at?: Pointer): Field {
    const field = this.find(name);
    if (field) return field;
    const [start] = name.toLowerCase().split('.');
    const absent = FIELD_IDS.find(
      (id) => !this.byName.has(id) && [id, ...(CATALOGUE[id].aliases ?? [])].some((each) => each === start),
    );
    const nearest = absent ? undefined : this.nearest(name.toLowerCase());
    const offered = this.all.filter((each) => each.offered).map((each) => each.name);
    const advice = nearest
      ? `Did you mean ${nearest}?`
      : `The fields are ${offered.slice(0, 60).join(', ')}${offered.length > 60 ? ' and more' : ''}.`;
    throw new Failure(`There is no field "${name}"${absent ? ' in this log' : ''}. ${advice}`, 'usage', at);
  }

  /** The field that has the values of a header's name or a record's path. `find` may give that name to another. */
  ofLogged(name: string): Field | undefined {
    return this.byLoggedName.get(name.toLowerCase()) ?? this.byLoggedName.get(withoutIndexes(name.toLowerCase()));
  }

  /** For a name that is spelt just as a logged one, which a short name has taken. */
  clashNote(typed: string): string | undefined {
    const [taken, own] = [this.find(typed), this.ofLogged(typed)];
    if (!taken || !own?.offered || own === taken || !own.name.startsWith(`${typed}_`)) return undefined;
    return `${typed} stands for the field ${taken.name}. The log's own ${typed} is named ${own.name}.`;
  }

  /** In lower case. */
  namesOf(field: Field): string[] {
    return this.names.get(field) ?? [field.name];
  }

  /** Undefined for a name that a filter cannot spell. */
  parameter(name: string): Field | undefined {
    // A sample asks this for each parameter of each of its rows.
    if (this.parameters.has(name)) return this.parameters.get(name);
    const entry: CatalogueEntry = { type: 'text', about: 'A parameter of the query' };
    const parameter = name.toLowerCase();
    const field = fieldOf(PARAMETER_PREFIX + parameter, entry, { parameter });
    const found = name !== '' && name.length < MAX_NAME && isFieldName(field.name) ? field : undefined;
    if (this.parameters.size < MAX_LAYOUTS) this.parameters.set(name, found);
    return found;
  }

  private add(field: Field, otherNames: readonly string[]): Field {
    this.all.push(field);
    return this.addNames(field, [field.name, ...otherNames]);
  }

  private addNames(field: Field, names: string[]): Field {
    const free = names.map((name) => name.toLowerCase()).filter((name) => !this.byName.has(name));
    for (const name of free) this.byName.set(name, field);
    this.names.set(field, [...(this.names.get(field) ?? []), ...free]);
    return field;
  }

  /** `cs(Referer)` is a name of the referrer. `c-ip` is a field of its own if any file has a forwarded client. */
  private addLogged(key: string, uses: LoggedName[]): Field {
    const [{ name, same }] = uses;
    const short = same && uses.every((use) => use.same === same) && this.byName.get(same);
    if (short) return this.addNames(short, [name, snakeCase(name)]);

    const spelling = isFieldName(name) ? name : snakeCase(name).replace(/^(?!\p{L})/u, '_');
    let unique = spelling;
    for (let copy = 2; this.byName.has(unique.toLowerCase()) || /^is$/i.test(unique); copy++)
      unique = `${spelling}_${copy}`;
    const [given] = uses.flatMap(({ gives }) => gives).map((id) => CATALOGUE[id]) as (CatalogueEntry | undefined)[];
    const restates = uses.some((use) => use.restates) || undefined;
    const entry: CatalogueEntry = {
      // Its values are as logged, in the producer's own unit and spelling.
      type: given && given.type !== 'time' && given.type !== 'duration' ? given.type : 'text',
      about: 'As logged',
      outcome: given?.outcome ?? restates,
      neverCause: given ? true : restates,
    };
    const field = fieldOf(unique, entry, { logged: key });
    const isTime = uses.some(({ gives }) => gives.some(isTimeField));
    return this.add({ ...field, isTime, offered: field.offered && !(isTime && unique !== spelling) }, [
      snakeCase(unique),
    ]);
  }

  private nearest(typed: string): string | undefined {
    const [start, ...rest] = typed.split('.');
    if (rest.length > 0 && start !== 'query' && this.byName.has('query') && distance(start, 'query') <= 2)
      return PARAMETER_PREFIX + rest.join('.');
    const candidates = [...this.byName]
      .filter(([, { offered }]) => offered)
      .map(([name, field]) => {
        const whole = distance(typed, name);
        // Typing only the last word, such as "city" for context.location.city, counts as one more edit.
        const lastWord = 1 + distance(typed, name.replace(/^.*[^a-z\d](?=[a-z\d])/, ''));
        return { name: name === field.name.toLowerCase() ? field.name : name, edits: Math.min(whole, lastWord) };
      });
    const [best] = candidates.sort((a, b) => a.edits - b.edits);
    return best.edits <= Math.max(Math.min(2, typed.length / 2), typed.length / 3) ? best.name : undefined;
  }
}
