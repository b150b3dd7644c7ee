// Builds everything into dist/. `--debug` adds source maps, and `--watch` also keeps building.
const { chmodSync, mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const esbuild = require('esbuild');
const { bundleJob } = require('./scripts/bundle-job');
const { writeCodeCache } = require('./scripts/code-cache');
const { compileScanner } = require('./scripts/compile-scanner');
const { thirdPartyNotices } = require('./scripts/third-party-notices');

const watch = process.argv.includes('--watch');
const debug = watch || process.argv.includes('--debug');

/** @type {import('esbuild').BuildOptions} */
const common = {
  absWorkingDir: __dirname,
  bundle: true,
  outdir: 'dist',
  minify: !debug,
  sourcemap: debug,
  metafile: true,
  logLevel: 'warning',
};

// ES modules among the dependencies ask where they are.
const BUNDLE_URL = `'use strict';const bundleUrl=require('node:url').pathToFileURL(__filename).href;`;

/**
 * The list of crawlers is mostly examples and descriptions, which would slow every start.
 * @type {import('esbuild').Plugin}
 */
const crawlerPatterns = {
  name: 'crawler-patterns',
  setup(build) {
    build.onLoad({ filter: /crawler-user-agents\.json$/ }, ({ path }) => {
      const json = JSON.stringify(JSON.parse(readFileSync(path, 'utf8')), ['pattern']);
      // A string is quicker to compile than as many object literals.
      return { contents: `export default JSON.parse(${JSON.stringify(json)})` };
    });
  },
};

/** @type {import('esbuild').BuildOptions} */
const node = {
  ...common,
  plugins: [crawlerPatterns],
  platform: 'node',
  target: 'node20',
  // Code from a cache cannot import.
  supported: { 'dynamic-import': false },
  external: ['vscode', '@duckdb/node-bindings'],
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: BUNDLE_URL },
};

/** @type {import('esbuild').BuildOptions[]} */
const builds = [
  { ...node, entryPoints: { cli: 'src/cli/start.ts' }, banner: { js: '#!/usr/bin/env node' } },
  {
    ...node,
    entryPoints: {
      'cli-main': 'src/cli/main.ts',
      extension: 'src/editor/extension.ts',
      'engine-thread': 'src/engine/threads/engine-thread.ts',
      'helper-thread': 'src/engine/threads/helper-start.ts',
      'helper-main': 'src/engine/threads/helper-thread.ts',
      'blob-thread': 'src/engine/threads/blob-thread.ts',
      'sql-process': 'src/sql/sql-process.ts',
    },
  },
  {
    ...common,
    entryPoints: { dashboard: 'webview/main.tsx' },
    target: 'chrome120',
    loader: { '.ttf': 'file' },
    assetNames: '[name]',
  },
  {
    ...common,
    entryPoints: { results: 'webview/results/main.tsx' },
    target: 'chrome120',
    format: 'esm',
    loader: { '.css': 'text' },
  },
];

/** @returns {Promise<void>} */
async function main() {
  const dist = join(__dirname, 'dist');
  mkdirSync(dist, { recursive: true });
  await compileScanner(join(dist, 'scanner.wasm'));
  writeFileSync(join(dist, 'iislog_spark.py'), bundleJob(join(__dirname, 'src', 'spark', 'iislog_spark')));
  const contexts = await Promise.all(builds.map((options) => esbuild.context(options)));
  const results = await Promise.all(contexts.map((context) => context.rebuild()));
  if (!debug) for (const name of ['cli-main.js', 'helper-main.js']) writeCodeCache(join(dist, name));
  chmodSync(join(dist, 'cli.js'), 0o755);
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}));
  writeFileSync(join(dist, 'third-party-notices.txt'), thirdPartyNotices(__dirname, inputs));
  await Promise.all(contexts.map((context) => (watch ? context.watch() : context.dispose())));
  if (watch) console.log('Watching for changes.');
}

main().catch((/** @type {unknown} */ error) => {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
});
