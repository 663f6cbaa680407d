import { lstatSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { findRoot } from '../config/root.ts';
import type { RunOptions } from '../model/options.ts';
import type { Probe } from '../model/workspace.ts';
import { ensure } from '../support/collections.ts';
import { isThere, isWithin, leavesRoot, relativePath, statOf } from '../support/files.ts';
import { locatePackage } from '../support/packages.ts';
import { foldersAbove, nameOf } from '../support/paths.ts';
import { Stopwatch } from '../support/stopwatch.ts';
import { findRepository } from '../workspace/git.ts';
import { withContents } from '../workspace/overlay.ts';
import { FolderWatcher, subfoldersOf } from '../workspace/watcher.ts';
import type { Project } from './project.ts';
import { openProject } from './project.ts';

/** What each edit adds to the cache stays in memory until the project is opened again. */
const RUNS_OF_AN_OPENING = 500;
const SETS_RULES = /(?:^|\/)\.(?:forge\/|gitignore$)/;

/**
 * A project that stays in memory from one check to the next. An edit makes it look at that file again. Whatever can
 * change the list of files or the rules makes it open the project anew, and so does every run if changes may go unseen.
 */
export class Resident {
  readonly #options: RunOptions;
  readonly #root: string;
  readonly #onChange: (file: string) => void;
  readonly #watcher = new FolderWatcher((path) => this.changed(path));
  readonly #probes = new Map<string, Probe>();
  /** Git's answers, which hold for as long as the list of files does. */
  readonly #unlisted = new Map<string, Set<string>>();
  #open: { project: Project; buffersKey: string; runs: number } | undefined;
  #isStale = false;
  /** Absolute files and folders outside `.forge/` that hold settings or rules. */
  #sources: string[] = [];
  /** Unlisted paths that have changed. Git has yet to say whether they matter. */
  readonly #strangers = new Set<string>();
  #folders = new Set<string>();

  /** `onChange` gets root-relative paths. */
  constructor(options: RunOptions, onChange: (file: string) => void) {
    this.#options = options;
    this.#root = findRoot(resolve(options.cwd ?? '.'), options.repo);
    this.#onChange = onChange;
  }

  /** Why changes may go unseen, if they may. */
  get blindness(): string | undefined {
    return this.#watcher.failure;
  }

  /** Takes note of a change at an absolute path. */
  changed(path: string): void {
    const file = relativePath(this.#root, path);
    // A check writes its cache, its report and git's locks, and none of that may cause the next check.
    const isReport = this.#options.outputs?.some((output) => path === resolve(output));
    if (/(?:^|\/)project-[0-9a-f]{16}(?:\/|$)/.test(file) || isReport) return;
    if (
      SETS_RULES.test(`${file}/`) ||
      file.endsWith('.gitignore') ||
      this.#sources.some((each) => isWithin(each, path) || isWithin(path, each))
    )
      this.#isStale = true;
    else if (leavesRoot(file) || /(?:^|\/)\.git(?:\/|$)/.test(file)) return;
    else if (!this.#open?.project.workspace.has(file)) this.#strangers.add(file);
    else if (!isRegularFile(path)) this.#isStale = true;
    this.#probes.delete(file);
    this.#onChange(file);
  }

  /** The project as it is now, with an editor's unsaved texts. Call it again only when the work with it is done. */
  current(buffers: ReadonlyMap<string, string> = new Map()): Project {
    // An unsaved plugin counts like a saved one.
    const buffersKey = JSON.stringify(
      [...buffers].map(([file, text]) => (/\.ya?ml$/i.test(file) ? [file, text] : file)),
    );
    const open =
      this.#open?.buffersKey === buffersKey && !this.#mustReopen() ? this.#open : this.#reopen(buffers, buffersKey);
    open.runs++;
    const { project } = open;
    const unsaved = [...buffers].filter(([file]) => project.workspace.has(file));
    const probe = (file: string): Probe => ensure(this.#probes, file, () => project.workspace.probe(file));
    const unlisted = (paths: readonly string[]): Set<string> =>
      ensure(this.#unlisted, paths.join('\0'), () => project.workspace.unlisted(paths));
    const workspace = withContents(
      { ...project.workspace, probe, unlisted },
      new Map(unsaved.map(([file, text]) => [file, Buffer.from(text)])),
    );
    return { ...project, options: { ...project.options, buffers }, workspace, stopwatch: new Stopwatch() };
  }

  /** Keeps what was learnt for later processes. */
  save(): void {
    this.#open?.project.cache.save(this.#open.project.workspace.paths.length);
  }

  close(): void {
    this.save();
    this.#watcher.watchOnly(new Set());
  }

  #mustReopen(): boolean {
    const open = this.#open;
    if (!open || this.#isStale || this.blindness || open.runs > RUNS_OF_AN_OPENING) return true;
    // An editor's temporary file is gone again by now, and a folder that is gone takes its files along.
    const strangers = [...this.#strangers].filter(
      (file) => isThere(join(this.#root, file)) || this.#folders.has(join(this.#root, file)),
    );
    this.#strangers.clear();
    return (
      strangers.some((file) => nameOf(file) === 'node_modules') ||
      open.project.workspace.unlisted(strangers).size < strangers.length
    );
  }

  #reopen(buffers: ReadonlyMap<string, string>, buffersKey: string): { project: Project; runs: number } {
    this.save();
    this.#open = undefined;
    // A folder is listed again once it is watched, so that no change falls in between.
    for (let isFresh = true; ; isFresh = false) {
      this.#isStale = false;
      this.#strangers.clear();
      this.#probes.clear();
      this.#unlisted.clear();
      if (isFresh) this.#watch([this.#root, ...treeOf(join(this.#root, '.forge')), ...this.#folders]);
      const project = openProject({ ...this.#options, buffers });
      this.#sources = sourcesOf(project);
      const added = this.#watch([
        ...foldersOf(project),
        ...this.#sources.flatMap((path) => [...foldersTo(this.#root, path), ...treeOf(path)]),
      ]);
      if (isFresh && added.length > 0) continue;
      this.#open = { project, buffersKey, runs: 0 };
      return this.#open;
    }
  }

  #watch(folders: readonly string[]): string[] {
    this.#folders = new Set(folders);
    return this.#watcher.watchOnly(this.#folders);
  }
}

function isRegularFile(path: string): boolean {
  return statOf(path)?.isFile() === true && !lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
}

/** The folders on the way to a path, any of which may come or go. */
function foldersTo(root: string, path: string): string[] {
  const inner = relativePath(root, path);
  return leavesRoot(inner) ? [dirname(path)] : foldersAbove(inner).map((folder) => join(root, folder));
}

function treeOf(folder: string): string[] {
  return statOf(folder)?.isDirectory() ? [folder, ...subfoldersOf(folder).flatMap(treeOf)] : [];
}

/** The folders with files, and those that could get some: they are empty, and git does not ignore them. */
function foldersOf({ root, workspace }: Project): string[] {
  const folders = new Set(
    [...new Set(['', ...workspace.paths.flatMap(foldersAbove)])].map((folder) => join(root, folder)),
  );
  for (let latest = [...folders]; latest.length > 0; ) {
    const others = latest
      .flatMap(subfoldersOf)
      .flatMap((folder) => (folders.has(folder) ? [] : relativePath(root, folder)));
    const ignored = workspace.unlisted(others);
    latest = others.flatMap((folder) => (ignored.has(folder) ? [] : join(root, folder)));
    for (const folder of latest) folders.add(folder);
  }
  return [...folders];
}

function sourcesOf({ root, cwd, options, settings, rules, broken }: Project): string[] {
  const gitDir = findRepository(root)?.gitDir;
  const inGit = [
    'index',
    'info/exclude',
    ...(options.staged || options.since !== undefined ? ['HEAD', 'refs', 'packed-refs'] : []),
  ];
  const named = [
    ...settings.configs.flatMap(({ home, files, plugins }) => [
      join(root, home, '.forge'),
      ...files,
      ...plugins.flatMap(({ kind, value, from }) =>
        kind === 'pack'
          ? []
          : kind === 'path'
            ? resolve(from, value)
            : join(locatePackage(value, from) ?? join(from, 'node_modules', value), 'rules'),
      ),
    ]),
    ...[...(options.plugins ?? []), ...(options.coverage ?? [])].map((path) => resolve(cwd, path)),
    ...[...rules.flatMap(({ origin }) => (origin.pack ? [] : origin)), ...broken].map(({ file }) =>
      resolve(root, file),
    ),
    ...(gitDir ? inGit.map((name) => join(gitDir, name)) : []),
  ];
  // Teams share rules through links.
  return [...new Set(named.flatMap((path) => (statOf(path) ? [path, realpathSync(path)] : path)))];
}
