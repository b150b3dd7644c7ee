// Every function of Log Parser 2.2, by its name in upper case.
import { AGGREGATES } from './aggregates';
import { signatureOf, type Definition } from './definition';
import { ENCODING_FUNCTIONS } from './encodings';
import { NUMBER_FUNCTIONS } from './numbers';
import { STRING_FUNCTIONS } from './strings';
import { SYSTEM_FUNCTIONS } from './system';
import { TIME_FUNCTIONS } from './times';
import { TYPE_FUNCTIONS } from './types';

const TABLES = [
  AGGREGATES,
  NUMBER_FUNCTIONS,
  STRING_FUNCTIONS,
  ENCODING_FUNCTIONS,
  TYPE_FUNCTIONS,
  TIME_FUNCTIONS,
  SYSTEM_FUNCTIONS,
];

export const FUNCTIONS: ReadonlyMap<string, Definition & { signature: string }> = new Map(
  TABLES.flatMap((table) => Object.entries<Definition>(table)).map(([name, definition]) => [
    name,
    { ...definition, signature: signatureOf(name, definition.takes) },
  ]),
);
