// Decides what each name means. An alias gives way to its expression, and equal expressions get the same id,
// so that a group's key is recognised wherever it recurs.
import { closest, distance } from 'fastest-levenshtein';
import type { Pointer } from '../../../common/failure';
import { cutEnd } from '../../../common/wording';
import type { Field, Fields } from '../fields';
import type { Definition } from '../functions/definition';
import { FUNCTIONS } from '../functions/functions';
import { heading } from '../syntax/expressions';
import {
  fail,
  MAX_DEPTH,
  TOO_DEEP,
  TOO_LARGE,
  type Call,
  type Constant,
  type Expression,
  type Item,
  type Name,
  type Query,
} from '../syntax/tree';

export interface CallNode extends Omit<Call, 'args' | 'on'> {
  definition: Definition;
  args: Node[];
  on: Node[];
}

type Bare = Constant | CallNode | { kind: 'field'; at: Pointer; field: Field };

export type Node = Bare & {
  id: number;
  depth: number;
  calls: number;
  holdsAggregate: boolean;
  holdsOutputRow: boolean;
};

export interface Selected {
  heading: string;
  node: Node;
}

/** In one expression. An alias that is used twice by each of a chain doubles the count at every step. */
const MAX_CALLS = 1000;

const byName = <Named>(entries: [string, Named][]): Map<string, Named> =>
  new Map(entries.map(([name, each]): [string, Named] => [name.toLowerCase(), each]).reverse());

function suggestion(typed: string, names: string[]): string {
  const known = byName(names.map((name) => [name, name]));
  const nearest = closest(typed.toLowerCase(), [...known.keys()]);
  return distance(typed.toLowerCase(), nearest) <= typed.length / 3 ? ` Did you mean ${known.get(nearest)}?` : '';
}

const unknownFunction = (at: Pointer, name: string): never =>
  fail(at, `Log Parser has no function ${cutEnd(name, 60)}.${suggestion(name.slice(0, 60), [...FUNCTIONS.keys()])}`);

export class Names {
  readonly selected: Selected[];
  private readonly nodes = new Map<string, Node>();
  private readonly star: Map<string, Field>;
  private readonly others: Map<string, Field>;
  private readonly aliases: Map<string, Item>;
  /** Undefined while an item is being resolved. */
  private readonly items = new Map<Item, Node | undefined>();
  private depth = 0;

  constructor(
    query: Query,
    private readonly fields: Fields,
  ) {
    [this.star, this.others] = [fields.star, fields.others].map((list) =>
      byName(list.map((field) => [field.name, field])),
    );
    const items = [...query.select.filter((item) => 'expression' in item), ...query.using];
    this.aliases = byName(items.flatMap((item): [string, Item][] => (item.alias ? [[item.alias, item]] : [])));
    this.selected = query.select.flatMap((item) => {
      if ('star' in item)
        return fields.star.map((field) => ({ heading: field.name, node: this.field(field, item.star) }));
      const { alias, expression } = item;
      const own = expression.kind === 'name' ? this.star.get(expression.name.toLowerCase())?.name : undefined;
      return { node: this.item(item), heading: alias ?? own ?? heading(expression) };
    });
    for (const item of query.using) this.item(item);
  }

  resolve(expression: Expression): Node {
    if (++this.depth > 2 * MAX_DEPTH) fail(expression.at, TOO_DEEP);
    const node = this.meaning(expression);
    this.depth--;
    return node;
  }

  /** In GROUP BY and ORDER BY, a number is a column's position. */
  key(expression: Expression): Node {
    if (expression.kind !== 'constant' || typeof expression.value !== 'bigint') return this.resolve(expression);
    const column = this.selected[Number(expression.value) - 1] as Selected | undefined;
    return column?.node ?? fail(expression.at, `Expected a column's position, from 1 to ${this.selected.length}.`);
  }

  private meaning(expression: Expression): Node {
    if (expression.kind === 'name') return this.named(expression);
    if (expression.kind === 'constant')
      return this.shared(`${typeof expression.value} ${expression.value}`, expression);
    const { name, at, distinct } = expression;
    const definition = FUNCTIONS.get(name) ?? unknownFunction(at, name);
    const [args, on] = [expression.args, expression.on ?? []].map((list) => list.map((each) => this.resolve(each)));
    const key = JSON.stringify([name, distinct, args.map(({ id }) => id), on.map(({ id }) => id)]);
    return this.shared(key, { ...expression, definition, args, on });
  }

  private named({ name, at }: Name): Node {
    const key = name.toLowerCase();
    const item = this.aliases.get(key);
    const isCircular = item && this.items.has(item) && !this.items.get(item);
    const field = this.star.get(key) ?? (item && !isCircular ? undefined : this.others.get(key));
    if (field) return this.field(field, at);
    if (isCircular) fail(at, `The alias ${item.alias} is defined by itself.`);
    if (item) return this.item(item);
    const call = /^(\w{3,})\(/.exec(name)?.[1];
    if (call) unknownFunction(at, call.toUpperCase());
    const shown = cutEnd(name, 60);
    const names = [
      ...this.fields.offered.map((each) => each.name),
      ...[...this.aliases.values()].map(({ alias = '' }) => alias),
    ];
    const advice = /^%.*%$/.test(name)
      ? ' Write its value, or give it to iislog logparser as a parameter.'
      : /[+/]/.test(name)
        ? ' For arithmetic, use ADD, SUB, MUL or DIV.'
        : suggestion(shown, names);
    return fail(at, `There is no field or alias "${shown}".${advice}`);
  }

  private item(item: Item): Node {
    const known = this.items.get(item);
    if (known) return known;
    this.items.set(item, undefined);
    const node = this.resolve(item.expression);
    this.items.set(item, node);
    return node;
  }

  private field(field: Field, at: Pointer): Node {
    return this.shared(`field ${field.name}`, { kind: 'field', at, field });
  }

  private shared(key: string, bare: Bare): Node {
    const known = this.nodes.get(key);
    // With its own place, for errors.
    if (known) return { ...known, ...bare };
    const call = bare.kind === 'call' ? bare : undefined;
    const args = call?.args ?? [];
    const node = {
      ...bare,
      id: this.nodes.size,
      depth: 1 + args.reduce((deepest, { depth }) => Math.max(deepest, depth), 0),
      calls: args.reduce((sum, { calls }) => sum + calls, call ? 1 : 0),
      holdsAggregate: call?.definition.isAggregate ?? args.some(({ holdsAggregate }) => holdsAggregate),
      holdsOutputRow: call?.name === 'OUT_ROW_NUMBER' || args.some(({ holdsOutputRow }) => holdsOutputRow),
    };
    if (node.depth > MAX_DEPTH) fail(bare.at, TOO_DEEP);
    if (node.calls > MAX_CALLS) fail(bare.at, TOO_LARGE);
    this.nodes.set(key, node);
    return node;
  }
}
