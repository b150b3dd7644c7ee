// A layer of groups, for GROUP BY and aggregates, or for DISTINCT. Its columns are the keys and the aggregates.
import type { Pointer } from '../../../common/failure';
import { checked, type Aggregate } from '../functions/definition';
import { fail } from '../syntax/tree';
import { sqlType, type Value } from '../values';
import { indented, Layer, type Host } from './layer';
import type { CallNode, Node } from './names';

export interface Grouping {
  kind: 'groups' | 'rollup' | 'distinct';
  keys: Map<Node['id'], Value>;
}

export async function groupingOf(below: Layer, kind: Grouping['kind'], nodes: Node[]): Promise<Grouping> {
  const values = await below.valuesOf(nodes);
  // A bare number would be a column's position.
  const key = ({ sql, type, constant, isGuessed }: Value): Value => ({
    type,
    isGuessed,
    sql: constant === undefined ? sql : `${sql}::${sqlType(type)}`,
  });
  return { kind, keys: new Map(nodes.map((node, index) => [node.id, key(values[index])])) };
}

export class Groups extends Layer {
  /** From SQL over the layer below to a name in this one. */
  private readonly columns = new Map<string, string>();

  constructor(
    host: Host,
    private readonly below: Layer,
    private readonly grouping: Grouping,
  ) {
    super(host);
  }

  /** By first appearance, and a subtotal before its parts. */
  order(): string[] {
    const first = this.column(`min(${this.below.order()[0]})`, 'first');
    return this.grouping.kind === 'rollup' ? [first, this.column(`-(${this.level()})`, 'level')] : [first];
  }

  protected inputRow(at: Pointer): never {
    return this.ungrouped(at);
  }

  protected async own(node: Node): Promise<Value | undefined> {
    const key = this.grouping.keys.get(node.id);
    if (key) return { ...key, sql: this.column(key.sql, 'key') };
    if (node.kind !== 'call') return this.ungrouped(node.at);
    if (!node.definition.isAggregate) return undefined;
    if (this.grouping.kind === 'distinct') this.ungrouped(node.at);
    const { sql, type } = await this.aggregate(node, node.definition);
    return { type, sql: this.column(sql, node.name.toLowerCase()) };
  }

  protected source(): string {
    const { kind } = this.grouping;
    const keys = this.keys().join(', ');
    const list = [...this.columns].map(([sql, name]) => `${sql} AS ${name}`);
    const groupBy = keys && `GROUP BY ${kind === 'rollup' ? `ROLLUP (${keys})` : keys}`;
    return `${indented(this.below.select(list.length > 0 ? list : ['count(*)'], groupBy))} g`;
  }

  private async aggregate(node: CallNode, { takes, build }: Aggregate): Promise<Value> {
    const keyOf = (key: Node): Value =>
      this.grouping.keys.get(key.id) ?? fail(key.at, `${node.name} needs this to be a key of GROUP BY.`);
    const args =
      node.name === 'GROUPING'
        ? node.args.map((arg) => ({ ...keyOf(arg), at: arg.at }))
        : await this.below.valuesOf(node.args);
    if (node.distinct && args.length === 0) fail(node.at, 'DISTINCT needs a value, not *.');
    // With ROLLUP, the whole is made up of the groups at the same level.
    const parts = [...node.on.map((key) => keyOf(key).sql), ...(this.grouping.kind === 'rollup' ? [this.level()] : [])];
    const parent = parts.length > 0 ? `PARTITION BY ${parts.join(', ')}` : '';
    return build(checked(node, takes, args), { distinct: node.distinct ? 'DISTINCT ' : '', parent });
  }

  private keys(): string[] {
    return [...new Set(Array.from(this.grouping.keys.values(), ({ sql }) => sql))];
  }

  private level(): string {
    return this.keys()
      .map((key) => `grouping(${key})`)
      .join(' + ');
  }

  private column(sql: string, stem: string): string {
    const name = this.columns.get(sql) ?? `${stem}_${this.columns.size + 1}`;
    this.columns.set(sql, name);
    return `g.${name}`;
  }

  private ungrouped(at: Pointer): never {
    if (this.grouping.kind === 'distinct') fail(at, 'With DISTINCT, this must be selected by itself.');
    return fail(at, 'This is neither in GROUP BY nor inside an aggregate, such as MAX.');
  }
}
