import type { ModuleGraph } from '../graph/graph.ts';
import { ensure, lazy } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { type Document, mappingOf, stringsIn } from '../support/foreign-files.ts';
import { folderOf, joinPath } from '../support/paths.ts';
import { escapeRegex } from '../support/text.ts';
import { type Audit, declaredIn, isOwnManifest, type Suspect } from './audit.ts';

/** They are listed for what they link or switch on. */
const NEVER_NAMED = /[-_](?:sys|src)$|^(?:getrandom|openssl|workspace-hack)$|-workspace-hack$/;
/** A feature of these changes what other crates do. */
const SWITCHED = /^(?:log|tracing|rustls)$/;
/** The code that a derive macro or a build script writes names these. */
const NAMED_BY_MACROS: Readonly<Record<string, string>> = {
  serde: 'serde_derive',
  prost: 'tonic',
  'prost-types': 'tonic',
  strum: 'strum_macros',
  'num-traits': 'num-derive',
  'wasm-bindgen-futures': 'wasm-bindgen',
  serde_json: 'tauri',
};

function tablesOf(manifest: Document, kinds: readonly string[]): [string, unknown][] {
  return [manifest, ...Object.values(mappingOf(manifest.target))].flatMap((section) =>
    kinds.flatMap((kind) => Object.entries(mappingOf(section, kind))),
  );
}

/** A library may be called otherwise than its package: `md-5` is `md5`, and `xml-rs` is `xml`. */
function spellingsOf(name: string): string[] {
  return [
    ...new Set(
      [name, name.replace(/^(?:rust|lib|tiny|new)[-_]?|[-_](?:rs|rust|lib|ng|\d+)$/g, '')].flatMap((each) => [
        each.replaceAll('-', '_'),
        each.replaceAll('-', ''),
      ]),
    ),
  ];
}

export function auditCargo(graph: ModuleGraph): Audit {
  const { tree, readDocument, modules } = graph;
  const nearest = tree.nearestWith('Cargo.toml');
  const libraryOf = (folder: string, details: unknown): string[] => {
    const { path } = mappingOf(details);
    return typeof path === 'string'
      ? stringsIn(mappingOf(readDocument(joinPath(joinPath(folder, path), 'Cargo.toml')).lib).name)
      : [];
  };
  const crates = new Map<string, { known: Set<string>; items: Map<string, string[]> }>();
  /** The names that a crate may import, and for the last name of each of its items the files that have one. */
  const crateIn = (folder: string): { known: Set<string>; items: Map<string, string[]> } =>
    ensure(crates, folder, () => {
      const manifest = readDocument(joinPath(folder, 'Cargo.toml'));
      const entries = tablesOf(manifest, ['dependencies', 'dev-dependencies', 'build-dependencies']);
      const own = stringsIn([mappingOf(manifest.package).name, mappingOf(manifest.lib).name]);
      const items = new Map<string, string[]>();
      for (const file of tree.filesUnder(folder))
        for (const { name } of modules.get(file)?.facts?.exports ?? [])
          ensure(items, name.slice(name.lastIndexOf(':') + 1), () => []).push(file);
      const names = [...own, ...entries.flatMap(([key, details]) => [key, ...libraryOf(folder, details)])];
      return { known: new Set(names.flatMap(spellingsOf)), items };
    });

  const unusedIn = (path: string): Suspect[] => {
    const manifest = readDocument(path);
    const entries = tablesOf(manifest, ['dependencies']);
    const lines = new Map(
      declaredIn(graph, path)
        .toReversed()
        .map(({ name, line }) => [name, line]),
    );
    const excused = stringsIn(mappingOf(manifest, 'package', 'metadata'));
    const features = stringsIn(manifest.features);
    return entries
      .filter(
        ([name]) =>
          !NEVER_NAMED.test(name) &&
          !excused.includes(name) &&
          !entries.some(([other]) => other === NAMED_BY_MACROS[name]),
      )
      .filter(([name]) => !features.some((each) => each.startsWith(`${name}/`) || each.startsWith(`${name}?/`)))
      .filter(([name, details]) => !(SWITCHED.test(name) && 'features' in mappingOf(details)))
      .map(([name, details]) => ({
        manifest: path,
        name,
        line: lines.get(String(mappingOf(details).package ?? name)) ?? 1,
        mention: `\\b(?:${[...spellingsOf(name), ...libraryOf(folderOf(path), details)].map(escapeRegex).join('|')})(?:\\s*::|\\s*[;"]|\\s+as\\b|!)|\\buse\\s+(?:::)?\\{[^;]*\\b${name.replaceAll('-', '_')}\\b`,
      }));
  };
  return {
    unused() {
      // A macro of one crate names packages in the code of the others.
      const macros = lazy(() =>
        [...modules.values()]
          .flatMap(({ path, facts }) =>
            facts?.exports.some(({ name }) => name.endsWith('!')) ? (readText(graph.workspace, path) ?? '') : [],
          )
          .join('\n'),
      );
      const suspects = tree.named('Cargo.toml').filter(isOwnManifest).flatMap(unusedIn);
      return suspects.filter(({ mention }) => !new RegExp(mention).test(macros()));
    },
    unlisted({ path, facts }, specifier, { optional }) {
      const [name = ''] = specifier.split('::');
      const folder = nearest(folderOf(path));
      if (
        folder === undefined ||
        optional ||
        !/^[a-z]\w*$/.test(name) ||
        /^(?:std|core|alloc|proc_macro|test|self|super|crate)$/.test(name)
      )
        return undefined;
      const { known, items } = crateIn(folder);
      if (known.has(name) || !readDocument(joinPath(folder, 'Cargo.toml')).package) return undefined;
      // A glob import, a macro or `extern crate … as` may bring in a module of that name.
      const holders = items.get(name) ?? [];
      const mayBeLocal =
        facts?.open ||
        (holders.includes(path) && !facts?.imports.some(({ from }) => from === name)) ||
        holders.some((file) => file !== path) ||
        facts?.imports.some(({ from }) => from.endsWith('*') && !from.startsWith(name));
      return mayBeLocal ? undefined : { name, manifest: joinPath(folder, 'Cargo.toml') };
    },
  };
}
