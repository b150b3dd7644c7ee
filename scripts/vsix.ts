import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { globSync } from 'tinyglobby';
import manifest from '../package.json';
import { CACHE, npmEnvironment, ROOT, run } from './run';

const PLATFORMS = ['win32-x64', 'win32-arm64', 'darwin-x64', 'darwin-arm64', 'linux-x64', 'linux-arm64'];
/** The Marketplace offers this one wherever no other fits. */
export const UNIVERSAL = 'universal';
export const TARGETS = [...PLATFORMS, UNIVERSAL];
export const THIS_PLATFORM = `${process.platform}-${process.arch}`;

const BINDINGS = '@duckdb/node-bindings';

/** DuckDB is native, so each package gets the one build that its platform can load. */
function addDuckDb(folder: string, target: string): void {
  const [os, cpu] = target.split('-');
  writeFileSync(join(folder, 'package.json'), '{}');
  const platform = [`--os=${os}`, `--cpu=${cpu}`, '--libc=glibc'];
  const quiet = ['--no-save', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund', '--silent'];
  const wanted = `${BINDINGS}@${manifest.optionalDependencies[BINDINGS]}`;
  run('npm', ['install', ...platform, ...quiet, wanted], { cwd: folder, env: npmEnvironment() });
  // An optional package that fails to download is not an error to npm.
  readFileSync(join(folder, 'node_modules', `${BINDINGS}-${target}`, 'duckdb.node'));
  const unused = ['package.json', '**/*.d.ts', '**/.package-lock.json', '**/README.md'];
  for (const path of globSync(unused, { cwd: folder, absolute: true, dot: true })) rmSync(path);
  for (const path of globSync('node_modules/@duckdb/*-musl', { cwd: folder, absolute: true, onlyDirectories: true }))
    rmSync(path, { recursive: true });
}

/** Takes DuckDB's place, so that SQL's message can tell this package from a damaged one. */
function addRefusal(folder: string): void {
  const bindings = join(folder, 'node_modules', BINDINGS);
  const cause = `this is the universal package, which leaves it out; those for ${PLATFORMS.join(', ')} have it`;
  mkdirSync(bindings, { recursive: true });
  writeFileSync(join(bindings, 'index.js'), `throw new Error(${JSON.stringify(cause)});\n`);
}

/** Fills a folder with what the package holds. */
export function stageExtension(stage: string, target: string): void {
  for (const file of globSync(manifest.files, { cwd: ROOT })) cpSync(join(ROOT, file), join(stage, file));
  if (target === UNIVERSAL) addRefusal(join(stage, 'dist'));
  else addDuckDb(join(stage, 'dist'), target);
  const shipped = {
    ...manifest,
    files: undefined,
    scripts: undefined,
    devDependencies: undefined,
    optionalDependencies: undefined,
  };
  writeFileSync(join(stage, 'package.json'), JSON.stringify(shipped, null, 2));
  writeFileSync(join(stage, '.vscodeignore'), '');
}

/** Packs what is built into a .vsix, and returns its path. */
export async function packExtension(folder: string, target = THIS_PLATFORM): Promise<string> {
  mkdirSync(CACHE, { recursive: true });
  const stage = mkdtempSync(join(CACHE, 'vsix-'));
  try {
    stageExtension(stage, target);
    const packagePath = join(folder, `${manifest.name}-${target}-${manifest.version}.vsix`);
    await createVSIX({
      cwd: stage,
      packagePath,
      target: target === UNIVERSAL ? undefined : target,
      dependencies: false,
      allowMissingRepository: true,
      rewriteRelativeLinks: 'repository' in manifest,
    });
    return packagePath;
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}
