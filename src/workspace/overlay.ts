import type { Workspace } from '../model/workspace.ts';

/** A workspace in which some files have other content, or are new: an editor's buffers, planned fixes, examples. */
export function withContents(base: Workspace, contents: ReadonlyMap<string, Buffer>): Workspace {
  const added = [...contents.keys()].filter((path) => !base.has(path));
  return {
    ...base,
    paths: added.length > 0 ? [...base.paths, ...added].sort() : base.paths,
    has: (path) => contents.has(path) || base.has(path),
    read: (path) => contents.get(path) ?? base.read(path),
    probe: (path) => (contents.has(path) ? {} : base.probe(path)),
    prefetch: (paths) => base.prefetch(paths.filter((path) => !contents.has(path))),
  };
}

/** An editor's buffers count only where a saved file would be listed. */
export function withBuffers(base: Workspace, buffers: ReadonlyMap<string, string>): Workspace {
  const unlisted = base.unlisted([...buffers.keys()].filter((path) => !base.has(path)));
  const listed = [...buffers].filter(([path]) => !unlisted.has(path));
  return withContents(base, new Map(listed.map(([path, text]) => [path, Buffer.from(text)])));
}
