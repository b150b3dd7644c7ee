// Writes shapes and plans where the scanner reads them.
import type { Edge } from './json-shape';
import * as map from './record-map';
import type { RecordPlan } from './record-plan';

/** Room for whatever one record may add. */
const RESERVE_BYTES = 256 << 10;
/** A record that is longer can have a known shape, but adds none. */
export const MAX_SHAPE_BYTES = RESERVE_BYTES / 4;

export class ShapeMemory {
  /** The first edge stands for the start of a line. */
  private end = map.SHAPES + map.EDGE_TEXT;
  private readonly edges = new Map<string, number>();

  constructor(private readonly memory: Buffer) {
    memory.fill(0, map.SHAPES, this.end);
  }

  get isFull(): boolean {
    return this.end + RESERVE_BYTES > map.SHAPES_END;
  }

  /** `plan` is 0 for a shape that is left to the plain reader. */
  addShape(edges: Edge[], plan: number): void {
    const { memory } = this;
    let parent = map.SHAPES;
    for (const { text, kind } of edges) {
      const key = `${parent} ${kind} ${text}`;
      let edge = this.edges.get(key);
      if (edge === undefined) {
        edge = this.words([0, 0, kind, text.length]);
        this.bytes(Buffer.from(text, 'latin1'));
        // Last among its siblings, since the commonest shapes tend to come first.
        let link = parent + map.EDGE_NEXT;
        while (memory.readUInt32LE(link) !== 0) link = memory.readUInt32LE(link) + map.EDGE_SIBLING;
        memory.writeUInt32LE(edge, link);
        this.edges.set(key, edge);
      }
      parent = edge;
    }
    memory.writeUInt32LE(plan, parent + map.EDGE_NEXT);
  }

  addTable(separator: number, fields: number, deciding: number[]): number {
    return this.words([separator, fields, deciding.length, ...deciding]);
  }

  addPlan(clock: number, { time, date, ms, bytes, neededUrl, keys, texts }: RecordPlan): number {
    const parts = texts.flatMap(({ value, part, parameter = '' }) => {
      const name = Buffer.from(parameter);
      return [value, part, this.bytes(name), name.length];
    });
    return this.words([clock, time, date, ms, bytes, neededUrl, texts.length, keys.length, ...parts, ...keys]);
  }

  private words(words: number[]): number {
    return this.bytes(new Uint8Array(Int32Array.from(words).buffer));
  }

  private bytes(bytes: Uint8Array): number {
    const at = this.end;
    this.memory.set(bytes, at);
    this.end += Math.ceil(bytes.length / 4) * 4;
    return at;
  }
}
