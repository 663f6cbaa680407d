import type { Entry } from '../model/entry.ts';
import type { Cycle, Size } from '../model/violation.ts';
import { groupBy } from '../support/collections.ts';
import { nameOf } from '../support/paths.ts';

// An old finding is new again when it gets worse.

/** How a finding has passed the size that it had, as a sentence. An entry of version 1 has no size to pass. */
export function growth(now: Size | undefined, then: Size | undefined): string | undefined {
  const [measure] = (then && Object.entries(now ?? {}).find(([name, value]) => value > (then[name] ?? 0))) ?? [];
  if (measure === undefined) return undefined;
  const before = then?.[measure];
  if (before === undefined) return 'It has gained a fault.';
  return `It has grown from ${measure === 'complexity' ? `a complexity of ${before}` : `${before} ${measure}`}.`;
}

/**
 * The former cycle that has the most of this one, and how this one is worse, if it is. A group that falls apart leaves
 * several cycles, and all of them are old.
 */
export function formerCycle(
  cycle: Cycle,
  former: readonly Entry[],
  exists: (file: string) => boolean,
): { entry: Entry; worsening?: string } | undefined {
  const files = Object.keys(cycle);
  const candidates = former.flatMap((entry) => {
    const paths = entry.cycle && formerPaths(files, Object.keys(entry.cycle), exists);
    return entry.cycle && paths ? { entry, gained: gainedImports(cycle, entry.cycle, paths) } : [];
  });
  const [best] = candidates.sort((a, b) => a.gained.length - b.gained.length);
  if (!best) return undefined;
  const [from, to] = best.gained[0] ?? [];
  return { entry: best.entry, worsening: from && `The import of ${to} in ${from} is new in it.` };
}

/** Stands for any file of a cycle that has been renamed to who knows what. */
const RENAMED = '*';

/** What each file of either cycle is called in the comparison. Undefined if they have no file in common. */
function formerPaths(
  files: readonly string[],
  formerFiles: readonly string[],
  exists: (file: string) => boolean,
): Map<string, string> | undefined {
  const known = new Set(formerFiles);
  const added = files.filter((file) => !known.has(file));
  const gone = new Set(formerFiles.filter((file) => !exists(file)));
  const [addedByName, goneByName] = [groupBy(added, nameOf), groupBy(gone, nameOf)];
  const paths = new Map<string, string>();
  for (const [name, [file = '', another]] of addedByName) {
    const [namesake, second] = goneByName.get(name) ?? [];
    if (!namesake || second || another) continue;
    paths.set(file, namesake);
    gone.delete(namesake);
  }
  const strangers = added.filter((file) => !paths.has(file));
  const isKept = (file: string): boolean => known.has(file) || goneByName.has(nameOf(file));
  if (!files.some(isKept)) return undefined;
  if (strangers.length <= gone.size) for (const file of [...strangers, ...gone]) paths.set(file, RENAMED);
  return paths;
}

function gainedImports(cycle: Cycle, former: Cycle, paths: ReadonlyMap<string, string>): [string, string][] {
  const keyOf = (edge: readonly string[]): string => edge.map((file) => paths.get(file) ?? file).join('\0');
  const accepted = groupBy(importsIn(former), keyOf);
  return importsIn(cycle).filter((edge) => !accepted.get(keyOf(edge))?.pop());
}

function importsIn(cycle: Cycle): [string, string][] {
  const files = Object.keys(cycle);
  return Object.entries(cycle).flatMap(([from, targets]) =>
    targets.map((to): [string, string] => [from, files[to] ?? '']),
  );
}
