// What SQL must know of a layout's columns.
import type { FieldId } from '../../fields/catalogue';
import { SPACE } from '../../formats/bytes';
import type { RecordValue } from '../../formats/dialects/dialect';
import type { Layout, NamedLayout } from '../../formats/layout';
import type { IndexColumn, TextShape } from './staged';

const shapes = new WeakMap<Layout, TextShape>();

function rowShape({ splittings, fields, positions, resourceHasQuery, unit }: Layout): TextShape {
  const whole: (IndexColumn & FieldId)[] = ['method', 'agent', 'server', 'status'];
  if (unit.wholeMs === 1 && unit.fractionMs === 1) whole.push('ms');
  if (!resourceHasQuery) whole.push('resource');
  if (positions.forwarded < 0) whole.push('client');
  return {
    kind: 'text',
    separator: String.fromCharCode(splittings[0].separator ?? SPACE),
    isAsLogged: true,
    fields,
    types: fields.map((_, field) => (field === positions.date ? 'DATE' : undefined)),
    indexed: fields.map((_, field) => whole.find((column) => positions[column] === field)),
  };
}

/** A column's first choice only, since the reader has not looked at a twin that it did not need. */
function tableShape({ fields, directiveDay }: Layout, { columns }: NamedLayout): TextShape {
  const typeOf = (_: string, field: number): string | undefined => {
    const gives = (value: RecordValue): boolean => columns[value]?.[0] === field;
    if (gives('date')) return columns.time ? 'DATE' : 'TIMESTAMP';
    if (gives('time')) return (columns.date ?? directiveDay) ? 'TIME' : 'TIMESTAMP';
    return columns.ms?.includes(field) ? 'DOUBLE' : undefined;
  };
  return { kind: 'text', separator: ' ', fields, types: fields.map(typeOf), indexed: fields.map(() => undefined) };
}

export function textShapeOf(layout: Layout): TextShape {
  const shape = shapes.get(layout) ?? (layout.named ? tableShape(layout, layout.named) : rowShape(layout));
  shapes.set(layout, shape);
  return shape;
}
