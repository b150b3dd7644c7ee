import { expect, test } from 'vitest';
import { conditionsOf } from '../../src/spark/conditions';

test.each([
  ['-bot:*', 'Spark cannot filter by bot'],
  ['-is:false-alarm', 'Spark cannot filter by handshakes'],
  ['client:2001:db8::/32', 'Spark cannot filter by an IPv6 network'],
  ['status:abc', 'is not a status'],
  ['is:slow', 'is not one of'],
])('%s is refused before a cluster starts', (filter, message) => {
  expect(() => conditionsOf({ filter })).toThrow(message);
});
