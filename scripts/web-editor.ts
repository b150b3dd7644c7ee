// A real VS Code from npm: code-server holds the same workbench and extension host, and needs no other download.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import which from 'which';
import { installOnce, installPackages } from './install-once';
import { aptInstall, CACHE, npmEnvironment, run } from './run';

const VERSION = '4.139.1';
const HOME = join(CACHE, `code-server-${VERSION}`);
const SERVER = join(HOME, 'node_modules', 'code-server');
/** code-server needs Node 24; these packages are that binary with its headers. */
const NODE_PACKAGE = `node-${process.platform === 'darwin' && process.arch === 'arm64' ? 'bin-' : ''}${process.platform}-${process.arch}`;
const NODE_HOME = join(HOME, 'node_modules', NODE_PACKAGE);
const NODE = join(NODE_HOME, 'bin', 'node');
const BUILD_TOOLS = ['g++', 'make', 'python3'];

export const WEB_EDITOR_RUNS_HERE = process.platform !== 'win32';

export function installWebEditor(): void {
  if (!WEB_EDITOR_RUNS_HERE)
    throw new Error('The browser-served editor does not run on Windows. Use WSL, or `npm start`.');
  installOnce(HOME, install);
}

function install(): void {
  const missing = BUILD_TOOLS.filter((tool) => !which.sync(tool, { nothrow: true }));
  if (missing.length > 0 && !aptInstall(missing)) {
    throw new Error(
      `Install ${missing.join(', ')} (Debian: apt-get install ${missing.join(' ')}; macOS: xcode-select --install).`,
    );
  }
  console.log(`Installing code-server ${VERSION}; this takes a minute, once.`);
  installPackages(HOME, [`code-server@${VERSION}`, `${NODE_PACKAGE}@24`]);
  const env = { ...npmEnvironment(), npm_config_nodedir: NODE_HOME, npm_config_loglevel: 'error' };
  const withNode24 = { ...env, PATH: join(NODE_HOME, 'bin') + delimiter + (process.env.PATH ?? '') };
  const vscode = { cwd: join(SERVER, 'lib', 'vscode'), env: withNode24 };
  run('npm', ['install', '--omit=dev', '--ignore-scripts'], vscode);
  run('npm', ['rebuild', '@vscode/spdlog', '@vscode/native-watchdog', '@parcel/watcher'], vscode);
  run('npm', ['install', '--omit=dev', '--ignore-scripts'], { ...vscode, cwd: join(vscode.cwd, 'extensions') });
}

export interface WebEditorOptions {
  /** Holds its settings, extensions and state. */
  profile: string;
  vsix?: string;
  /** Without one anybody on this machine can connect, which is for tests only. */
  password?: string;
  settings?: Record<string, unknown>;
  args?: string[];
}

export interface WebEditor {
  port: number;
  stop(): Promise<void>;
}

const QUIET_SETTINGS = {
  'workbench.startupEditor': 'none',
  'chat.disableAIFeatures': true,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
};

/** Serves the editor on a free loopback port. */
export async function startWebEditor({
  profile,
  vsix,
  password,
  settings,
  args = [],
}: WebEditorOptions): Promise<WebEditor> {
  mkdirSync(join(profile, 'User'), { recursive: true });
  const settingsFile = join(profile, 'User', 'settings.json');
  if (!existsSync(settingsFile))
    writeFileSync(settingsFile, JSON.stringify({ ...QUIET_SETTINGS, ...settings }, null, 2));
  const config = join(profile, 'config.yaml');
  writeFileSync(config, password ? `auth: password\npassword: "${password}"\n` : 'auth: none\n', { mode: 0o600 });
  // An empty gallery keeps the editor from asking a marketplace for anything.
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}', VSCODE_IPC_HOOK_CLI: '', PORT: '' };
  const common = [join(SERVER, 'out', 'node', 'entry.js'), '--config', config, '--user-data-dir', profile];
  common.push('--extensions-dir', join(profile, 'extensions'));
  if (vsix)
    run(NODE, [...common, '--install-extension', vsix, '--force'], { env, stdio: ['ignore', 'ignore', 'inherit'] });

  const flags = ['--bind-addr', '127.0.0.1:0', '--disable-telemetry', '--disable-update-check', ...args];
  const server = spawn(NODE, [...common, ...flags], { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(server, 'exit');
  const end = (): void => {
    // The negative id names the server's process group, which holds its extension hosts.
    if (server.pid && server.exitCode === null && server.signalCode === null) process.kill(-server.pid, 'SIGKILL');
  };
  process.on('exit', end);
  let output = '';
  const port = await new Promise<number>((resolve, reject) => {
    const read = (chunk: Buffer): void => {
      output = (output + chunk.toString()).slice(-4000);
      const match = /listening on http:\/\/127\.0\.0\.1:(\d+)/.exec(output);
      if (match) resolve(Number(match[1]));
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    exited.then(() => reject(new Error(`The editor did not start:\n${output}`)), reject);
  });
  return {
    port,
    async stop() {
      end();
      await exited;
    },
  };
}

/** `payload` holds what a desktop editor would take as flags; each value is a path. */
export function webEditorUrl(port: number, folder: string, payload: Record<string, string> = {}): string {
  const remote = Object.entries(payload).map(([name, path]) => [
    name,
    `vscode-remote://localhost:${port}${encodeURI(path)}`,
  ]);
  return `http://localhost:${port}/?folder=${encodeURIComponent(folder)}&payload=${encodeURIComponent(JSON.stringify(remote))}`;
}
