import { expect, test } from 'vitest';
import { bundleJob } from '../../scripts/bundle-job';
import { folderOf } from '../harness/engine';

const FUTURE = 'from __future__ import annotations\n';
const bundle = (main: string) =>
  bundleJob(
    folderOf({
      '__main__.py': `"""Job."""\n${FUTURE}from .b import (\n    B,\n)\nfrom .a import A\n${main}`,
      'a.py': `${FUTURE}A = 1\n`,
      'b.py': `${FUTURE}from .a import A\nB = A\n`,
    }),
  );

test('modules come once each, after what they import', () => {
  expect(bundle('print(B)\n').replace(/\n+/g, '\n')).toBe(`"""Job."""\n${FUTURE}A = 1\nB = A\nprint(B)\n`);
});

test('a name that two modules define fails the build', () => {
  expect(() => bundle('def A():\n    pass\n')).toThrow('define A');
});
