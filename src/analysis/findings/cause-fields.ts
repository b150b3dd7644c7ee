// The fields whose values can be named as a cause: every one that is not secret, and two that follow from others.
import { exactTerm, termName } from '../../common/filter-terms';
import { cutEnd } from '../../common/wording';
import type { Field } from '../../fields/log-fields';
import { maskSecrets } from '../../fields/secret-names';
import { relabelled, type Dimension } from '../columns/dimensions';
import { unlessChanged, type TableView } from '../columns/table-view';
import { Contrast } from '../differences/differences';
import { fewValuedFields } from '../differences/screening';
import type { Rows } from '../rows';

export interface CauseField extends Dimension {
  name: string;
  /** Whether a key has a value that may be named. */
  isNamed: (key: number) => boolean;
  /** For a sentence. */
  shown: (key: number) => string;
  /** The filter term that selects some keys. */
  term: (keys: number[]) => string;
}

/** The codes of a failure describe it and do not explain it. */
const OUTCOMES = ['status', 'win32', 'reason'];
const IPV4_NETWORK = /^(\d+\.\d+\.\d+)\.\d+$/;
const DATE_IN_NAME = /\d{4}-\d\d-\d\d|\d{6,}/g;
const UNTELLING = new Map([
  // A machine logs this as its address when it calls itself, and is not another server then.
  ['server', /^(127\.|::1(%|$)|fe80:)/i],
  // Nearly everything is a GET.
  ['method', /^GET$/],
]);
const MAX_SHOWN = 80;

const isWanted = ({ name, outcome }: Field): boolean => !OUTCOMES.includes(name) && (name === 'file' || !outcome);

const anyTerm = (name: string, values: (string | null)[]): string =>
  values.map((value, index) => exactTerm(name, value).slice(index === 0 ? 0 : termName(name).length + 1)).join(',');

/** A row may lack a value, and that too sets it apart. Every row has a server and a file. */
function varies({ name, size, isNamed }: CauseField): boolean {
  if (name !== 'server' && name !== 'file') return size > 1;
  return Array.from({ length: Math.min(size, 10) }, (_, key) => key).filter(isNamed).length > 1;
}

export class CauseFields {
  /** Those that split the traffic into parts worth watching, from the most telling on. */
  readonly watched: CauseField[];
  private readonly byName = new Map<string, CauseField>();
  private readonly contrast: Contrast;

  /** Throws MissingColumns. With `hidesPrivate`, sentences hold no value that the exported page may not. */
  constructor(
    private readonly view: TableView,
    rows: Rows,
    private readonly hidesPrivate: boolean,
  ) {
    this.contrast = new Contrast(view, rows);
    const held = view.offeredFields.filter((field) => !field.source && field.explains && isWanted(field));
    const { found } = unlessChanged(() => fewValuedFields(view, rows, isWanted));
    const loaded = found.filter(({ name }) => !view.table.store.failures.has(name));
    view.require(loaded, { areOptional: true });
    const names = [...held, ...loaded].map(({ name }) => name).filter((name) => name !== 'file');
    this.watched = [...names, ...(names.includes('client') ? ['network'] : []), 'file']
      .map((name) => this.get(name))
      .filter(varies);
  }

  get(name: string): CauseField {
    const field = this.byName.get(name) ?? this.make(name);
    this.byName.set(name, field);
    return field;
  }

  /** The watched ones, and any other that may set some rows apart. Throws MissingColumns. */
  toExplain(rows: Rows): CauseField[] {
    const { names } = this.contrast.fieldsToTry(rows, (field) => field.source !== undefined && isWanted(field));
    return [...new Set([...this.watched, ...names.map((name) => this.get(name))])];
  }

  private make(name: string): CauseField {
    if (name === 'network') {
      const network = (client: string): string | null => IPV4_NETWORK.exec(client)?.[1].concat('.0/24') ?? null;
      const dimension = relabelled(this.view.dimension('client'), network, this.view.table.rows);
      return this.of(name, dimension, (keys) => `client:${keys.map((key) => dimension.label(key)).join(',')}`);
    }
    if (name === 'file') {
      // The daily files of one server or site are one value. A single day's would only repeat the time.
      const { files, rows } = this.view.table;
      const series = (file: string): string => file.replace(DATE_IN_NAME, '*');
      const byFile = this.view.dimension('file');
      const dimension = relabelled(byFile, series, files.length > 1 ? rows : 0);
      const filesOf = (key: number): string[] => files.filter((file) => series(file) === dimension.label(key));
      return this.of(name, dimension, (keys) => anyTerm(name, keys.flatMap(filesOf)));
    }
    const dimension = this.view.dimension(name);
    const labels = (keys: number[]): (string | null)[] => keys.map((key) => dimension.label(key));
    return this.of(name, dimension, (keys) => anyTerm(name, labels(keys)), this.view.fields.get(name));
  }

  private of(name: string, dimension: Dimension, term: CauseField['term'], field?: Field): CauseField {
    const label = (key: number): string | null => {
      const text = dimension.label(key);
      return text === null ? null : maskSecrets(text);
    };
    const untelling = UNTELLING.get(name);
    const isHidden = this.hidesPrivate && field?.shareable === false;
    return {
      ...dimension,
      name,
      label,
      // A filter would spell the secret out.
      term: (keys) => (keys.every((key) => label(key) === dimension.label(key)) ? term(keys) : ''),
      isNamed: (key) => dimension.label(key) !== null && !untelling?.test(dimension.label(key) ?? ''),
      shown: (key) => (isHidden ? '…' : cutEnd(label(key) ?? '', MAX_SHOWN)),
    };
  }
}
