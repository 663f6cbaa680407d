import { entryNames, teamAddress } from '../../cache/shared/names.ts';
import { openStore } from '../../cache/shared/store.ts';
import { type Restored, restore, upload } from '../../cache/shared/transfer.ts';
import { checkHealth } from '../../operations/health.ts';
import { type Analysis, analyse } from '../../pipeline/analyse.ts';
import type { Project } from '../../pipeline/project.ts';
import { selectionOf } from '../../pipeline/selection.ts';
import { inert } from '../../report/inert.ts';
import { plural } from '../../support/text.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { log } from '../terminal.ts';
import { type HealthFlags, healthCommand } from './health.ts';

interface SharedFlags extends ProjectFlags {
  team?: string;
  useCache?: string;
  cacheTo?: string;
  withSearch?: boolean;
  withGit?: boolean;
}

export function ciCommand(paths: string[], flags: HealthFlags & SharedFlags): Promise<void> {
  return healthCommand(paths, flags, (project) => withSharedCache('ci', project, flags, () => checkHealth(project)));
}

export async function indexCommand(folder: string | undefined, flags: SharedFlags): Promise<void> {
  await inProject(flags, { cwd: folder ?? '.' }, (project) =>
    withSharedCache('index', project, flags, async () => ({
      analysis: await analyse(project, project.workspace, selectionOf(project)),
    })),
  );
}

/** Restores the shared cache, does the work, and uploads. Nothing that goes wrong with the store changes the result. */
async function withSharedCache<V extends { analysis: Analysis }>(
  command: string,
  { root, cache }: Project,
  flags: SharedFlags,
  work: () => Promise<V>,
): Promise<V> {
  const say = (text: string): void => (flags.quiet ? undefined : log(`forge ${command}: ${inert(text)}\n`));
  if (flags.withSearch) say('--with-search has no effect: Forge keeps no search index');
  if (flags.withGit) say('--with-git has no effect: Forge keeps no history index');
  const team = flags.team === undefined ? undefined : teamAddress(root, flags.team);
  const [from, to] = [flags.useCache ?? team, flags.cacheTo ?? team];
  const [source, target] = await Promise.all(
    [from, to].map((address) => (address && cache.folder ? openStore(address) : undefined)),
  );
  const names = source || target ? entryNames(root) : [];

  const restored = source && (await restore(source, names, cache));
  if (restored) say(describe(restored));
  const started = performance.now();
  const result = await work();
  const { fresh, cached } = result.analysis;
  if (!restored) say(`local cache ${cached > 0 ? 'HIT' : 'MISS'}`);
  say(
    `${plural(fresh, 'file')} scanned, ${cached} from the cache (${((performance.now() - started) / 1000).toFixed(1)}s)`,
  );

  // An entry that is there, or a store that is not, needs no upload.
  if (!target || (from === to && restored && (restored.hit ? restored.distance === 0 : restored.isUnreachable)))
    return result;
  const outcome = names[0]
    ? await upload(target, names[0], cache)
    : 'an entry belongs to a commit, and there is none yet';
  say(
    typeof outcome === 'number'
      ? `uploaded to the shared cache (${size(outcome)})`
      : `warning: nothing was uploaded: ${outcome}`,
  );
  return result;
}

function describe(restored: Restored): string {
  if (!restored.hit) return `shared cache MISS: ${restored.reason}`;
  const { name, distance, ageMs, bytes } = restored;
  const minutes = Math.max(0, Math.floor(ageMs / 60_000));
  const commit = `${distance === 0 ? 'commit' : 'ancestor'} ${name.split('/')[1]?.slice(0, 12)}`;
  return `shared cache HIT (${commit}, age ${Math.floor(minutes / 60)}h${minutes % 60}m, ${size(bytes)})`;
}

function size(bytes: number): string {
  return `${Math.ceil(bytes / 1000)} kB`;
}
