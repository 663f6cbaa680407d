import { systemCause } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';
import type { Probe, Workspace } from '../model/workspace.ts';
import { familyOf } from '../modules/families.ts';
import type { FileKeys, KeyRequest } from '../scan/keys.ts';
import type { Job, Obstacle, Outcome, Scan } from '../scan/result.ts';
import { fromLine, type StoredModule, toLine } from '../scan/stored-module.ts';
import { ensure } from '../support/collections.ts';
import { blobId, digest } from '../support/hash.ts';
import { folderOf, nameOf } from '../support/paths.ts';
import { suffixOf } from '../syntax/table.ts';
import { isExhaustive, type Plan, setupFor } from './plans.ts';
import type { Project } from './project.ts';

export interface FileRequest {
  path: string;
  /** Absent when only the module facts are wanted. */
  plan?: Plan;
  wantsModule: boolean;
  wantsFunctions?: boolean;
  wantsSummary?: boolean;
  wantsKeys?: KeyRequest;
}

export interface ScannedFile extends FileRequest {
  /** See `Job`. */
  package?: string;
  scan?: Scan;
  module?: StoredModule;
  /** `FunctionFacts` as JSON. */
  functions?: string;
  /** Its public names as JSON. */
  summary?: string;
  keys?: FileKeys;
  obstacle?: Obstacle | 'too-large' | { unreadable: string };
  contentId?: string;
  stamp?: string;
}

interface Scanned {
  files: ScannedFile[];
  /** How many of them were not in the cache. */
  fresh: number;
  /** The searches that had to be stopped, by key, each with a file on which it was. */
  stalled: Map<string, string>;
}

interface Task {
  file: ScannedFile;
  job: Job;
}

/** A batch is big enough to make a message worth sending, and small enough to share the work evenly. */
const BATCH_COST = 200_000;
const COST_PER_FILE = 4000;
/** Less work than this is done before threads could start. */
const COST_PER_THREAD = 600_000;
const PREFETCH_FILES = 256;

/** Takes what it can from the cache, and reads and scans the rest, each file once. */
export async function scanFiles(
  project: Project,
  workspace: Workspace,
  requests: readonly FileRequest[],
): Promise<Scanned> {
  const { cache, options, stopwatch } = project;
  const packageOf = packagesIn(workspace);
  const files: ScannedFile[] = requests.map(({ path, plan, wantsModule, wantsFunctions, wantsSummary, wantsKeys }) => ({
    path,
    plan,
    package: plan && familyOf(path) === 'python' ? packageOf(folderOf(path)) : undefined,
    wantsModule,
    wantsFunctions,
    wantsSummary,
    wantsKeys,
  }));
  const pending = files.filter((file) => !identify(project, workspace, file));
  const scanned: Scanned = { files, fresh: 0, stalled: new Map() };

  let position = 0;
  const read = (): Task[] => {
    const batch: Task[] = [];
    while (position < pending.length && costOf(batch) < BATCH_COST) {
      if (position % PREFETCH_FILES === 0)
        workspace.prefetch(pending.slice(position, position + PREFETCH_FILES).map(({ path }) => path));
      const task = load(project, workspace, pending[position++] as ScannedFile);
      if (task) batch.push(task);
    }
    return batch;
  };
  const ready: Task[][] = [];
  while (position < pending.length && costOf(ready.flat()) < 2 * COST_PER_THREAD) ready.push(read());
  const sample = ready.flat();
  if (sample.length === 0) return scanned;

  const { Pool } = await import('../scan/pool.ts');
  const unscanned = [...sample.map(({ file }) => file), ...pending.slice(position)];
  const pool = new Pool(() => setupFor(new Set(unscanned.flatMap(({ plan }) => plan ?? [])), project.compiler), {
    worthwhile: Math.floor(((costOf(sample) / sample.length) * unscanned.length) / COST_PER_THREAD),
    jobs: options.jobs && Math.min(options.jobs, unscanned.length),
    suffixes: new Set(unscanned.map(({ path }) => suffixOf(path))),
    signal: options.signal,
    // Reading functions runs long enough for V8's optimising to pay.
    onThreads: unscanned.some(({ wantsFunctions }) => wantsFunctions) ? undefined : options.onLargeRun,
  });
  const freshScans: ScannedFile[] = [];
  const record = (
    { file }: Task,
    { scan, module, functions, summary, keys, obstacle, stalled = [], times = {} }: Outcome,
  ): void => {
    // A run with an empty cache would know nothing of a file with an obstacle, so neither may this one.
    if (obstacle)
      Object.assign(file, { scan: undefined, module: undefined, functions: undefined, summary: undefined, obstacle });
    else
      Object.assign(file, {
        scan: scan ?? file.scan,
        module: module ?? file.module,
        functions: functions ?? file.functions,
        summary: summary ?? file.summary,
        keys,
      });
    if (obstacle === 'binary' && file.contentId) cache.binaries.setLine(file.contentId, '');
    if (functions && cache.folder) cache.functions.setLine(moduleKey(file), functions);
    if (summary && cache.folder) cache.summaries.setLine(moduleKey(file), summary);
    if (keys && cache.folder) cache.keys.set(keysKey(file), keys);
    if (scan) freshScans.push(file);
    if (module && cache.folder) cache.modules.setLine(moduleKey(file), toLine(module));
    for (const key of stalled)
      if (file.path <= (scanned.stalled.get(key) ?? file.path)) scanned.stalled.set(key, file.path);
    for (const [key, time] of Object.entries(times)) {
      stopwatch.addRule(file.plan?.entries.find((entry) => entry.key === key)?.rule.id ?? key, time);
    }
    options.onProgress?.(++scanned.fresh, unscanned.length);
  };
  try {
    await pool.drain(() => ready.shift() ?? read(), record);
  } finally {
    pool.close();
    options.onScanned?.();
  }
  // After a stall the threads leave that search out, so their scans are not whole.
  if (cache.folder && scanned.stalled.size === 0)
    for (const file of freshScans) cache.scans.set(scanKey(file), file.scan);
  return scanned;
}

/** For a folder, the dotted name of the Python package that it is. */
function packagesIn(workspace: Workspace): (folder: string) => string | undefined {
  const known = new Map<string, string | undefined>();
  const packageOf = (folder: string): string | undefined =>
    ensure(known, folder, () =>
      folder && workspace.has(`${folder}/__init__.py`)
        ? [packageOf(folderOf(folder)) ?? [], nameOf(folder)].flat().join('.')
        : undefined,
    );
  return packageOf;
}

function costOf(tasks: readonly Task[]): number {
  return tasks.reduce((sum, { job }) => sum + job.bytes.length + COST_PER_FILE, 0);
}

/** The git blob id of a file's content. Undefined if it cannot be read. */
export function contentIdOf(project: Project, workspace: Workspace, path: string): string | undefined {
  const file: ScannedFile = { path, wantsModule: false };
  identify(project, workspace, file);
  try {
    return file.obstacle ? undefined : (file.contentId ?? blobId(workspace.read(path)));
  } catch {
    // The scan gives the notice.
    return undefined;
  }
}

/** Learns what it can without reading the file. Returns whether that settles it. */
function identify({ cache }: Project, workspace: Workspace, file: ScannedFile): boolean {
  let probe: Probe;
  try {
    probe = workspace.probe(file.path);
  } catch (error) {
    file.obstacle = { unreadable: systemCause(error) };
    return true;
  }
  if ((probe.size ?? 0) > LIMITS.sourceBytes) {
    file.obstacle = 'too-large';
    return true;
  }
  const known = probe.stamp && cache.stamps.getLine(file.path);
  file.stamp = probe.stamp;
  file.contentId =
    probe.blobId ?? (known?.startsWith(`${probe.stamp}=`) ? known.slice(known.indexOf('=') + 1) : undefined);
  return file.contentId !== undefined && recall(cache, file);
}

/** Reads a file. Undefined when its content turns out to be known, or cannot be scanned. */
function load({ cache }: Project, workspace: Workspace, file: ScannedFile): Task | undefined {
  let bytes: Buffer;
  try {
    bytes = workspace.read(file.path);
  } catch (error) {
    file.obstacle = { unreadable: systemCause(error) };
    return undefined;
  }
  if (bytes.length > LIMITS.sourceBytes) {
    file.obstacle = 'too-large';
    return undefined;
  }
  // A stamp was taken before the read, so only the content itself may name what is stored.
  if (cache.folder && (file.stamp || !file.contentId)) {
    file.contentId = blobId(bytes);
    if (file.stamp) cache.stamps.setLine(file.path, `${file.stamp}=${file.contentId}`);
    if (recall(cache, file)) return undefined;
  }
  const job = {
    suffix: suffixOf(file.path),
    package: file.package,
    // A view would take its whole underlying buffer along to a thread.
    bytes: bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes),
    plan: file.scan ? undefined : file.plan?.id,
    wantsModule: file.wantsModule && !file.module,
    wantsFunctions: file.wantsFunctions && !file.functions,
    wantsSummary: file.wantsSummary && !file.summary,
    wantsKeys: file.wantsKeys,
  };
  return { file, job };
}

function recall(cache: Project['cache'], file: ScannedFile): boolean {
  const key = moduleKey(file);
  if (file.plan) file.scan = cache.scans.get(scanKey(file, key)) as Scan | undefined;
  const line = file.wantsModule ? cache.modules.getLine(key) : undefined;
  if (line) file.module = fromLine(line);
  if (file.wantsFunctions) file.functions = cache.functions.getLine(key);
  if (file.wantsSummary) file.summary = cache.summaries.getLine(key);
  if (file.wantsKeys) file.keys = cache.keys.get(keysKey(file)) as FileKeys | undefined;
  const isKnown =
    (!file.wantsKeys || !!file.keys) &&
    (!file.plan || !!file.scan) &&
    (!file.wantsSummary || !!file.summary) &&
    (!file.wantsFunctions || !!file.functions) &&
    (!file.wantsModule || !!file.module);
  if (!isKnown && cache.binaries.getLine(file.contentId ?? '') !== undefined) file.obstacle = 'binary';
  return isKnown || file.obstacle !== undefined;
}

function moduleKey({ contentId, path }: ScannedFile): string {
  return `${contentId}${suffixOf(path)}${isExhaustive() ? '!' : ''}`;
}

function scanKey(file: ScannedFile, key = moduleKey(file)): string {
  return `${key} ${file.plan?.id}${file.package ?? ''}`;
}

function keysKey(file: ScannedFile): string {
  return `${moduleKey(file)} ${digest(file.wantsKeys)}`;
}
