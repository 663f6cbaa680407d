import type { Module, ModuleGraph } from '../graph/graph.ts';
import { type CrateDependency, crateDependencies, libraryNameOf, workspaceOf } from '../modules/manifests/cargo.ts';
import { ensure, lazy } from '../support/collections.ts';
import { lineOf } from '../support/document.ts';
import { readText } from '../support/encoding.ts';
import { mappingOf, stringsIn } from '../support/foreign-files.ts';
import { folderOf, joinPath } from '../support/paths.ts';
import { escapeRegex, words } from '../support/text.ts';
import { parseToml } from '../support/toml.ts';
import { type Audit, isOwnManifest, type PackageImport, type Suspect } from './audit.ts';

/** What a path may start with in any crate: the compiler's crates, keywords, primitive types and tools. */
const BUILT_IN = new Set(
  words(`std core alloc proc_macro test self super crate bool char str u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize
    f16 f32 f64 f128 clippy rustfmt rustdoc diagnostic miri rust_analyzer`),
);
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

/** The names that a crate may import, and for the last name of each of its items the files that have one. */
interface Crate {
  known: Set<string>;
  items: Map<string, string[]>;
}

export function auditCargo(graph: ModuleGraph): Audit {
  const { tree, readDocument, modules } = graph;
  const nearest = tree.nearestWith('Cargo.toml');
  const crates = new Map<string, Crate>();
  return {
    unused() {
      // A macro of one crate names packages in the code of the others.
      const hasMacro = ({ facts }: Module): boolean => !!facts?.exports.some(({ name }) => name.endsWith('!'));
      const macros = lazy(() =>
        [...modules.values()]
          .filter(hasMacro)
          .map(({ path }) => readText(graph.workspace, path))
          .join('\n'),
      );
      const suspects = tree
        .named('Cargo.toml')
        .filter(isOwnManifest)
        .flatMap((path) => unusedIn(graph, path));
      return suspects.filter(({ mention }) => mention === undefined || !new RegExp(mention).test(macros()));
    },
    furtherUses: () =>
      [...modules.values()]
        .filter(({ path }) => path.endsWith('.rs'))
        .flatMap((module) => writtenOutPaths(graph, module)),
    unlisted({ path, facts }, specifier) {
      const [name = ''] = specifier.split('::');
      const folder = nearest(folderOf(path));
      if (folder === undefined || !/^[a-z]\w*$/.test(name) || BUILT_IN.has(name)) return undefined;
      const { known, items } = ensure(crates, folder, () => crateIn(graph, folder));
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

function crateIn({ tree, modules, readDocument }: ModuleGraph, folder: string): Crate {
  const manifest = readDocument(joinPath(folder, 'Cargo.toml'));
  const own = stringsIn([mappingOf(manifest.package).name, mappingOf(manifest.lib).name]);
  const entries = crateDependencies(folder, readDocument).filter(({ kind }) => kind !== 'workspace');
  const items = new Map<string, string[]>();
  for (const file of tree.filesUnder(folder))
    for (const { name } of modules.get(file)?.facts?.exports ?? [])
      ensure(items, name.slice(name.lastIndexOf(':') + 1), () => []).push(file);
  const names = [...own, ...entries.flatMap((each) => [each.key, libraryNameOf(each, readDocument)])];
  return { known: new Set(names.flatMap(spellingsOf)), items };
}

/** Paths such as `rand::random()` whose first name nothing in the file can have declared. */
function writtenOutPaths({ workspace }: ModuleGraph, module: Module): PackageImport[] {
  const { path, facts, links } = module;
  const resolved = new Set(
    links.flatMap(({ fact, targets, package: known }) => (targets.length > 0 || known ? fact.from : [])),
  );
  const unresolved = (facts?.imports ?? []).filter(({ kind, from }) => kind === 'lazy' && !resolved.has(from));
  const imported = new Set(facts?.imports.flatMap(({ kind, from }) => (kind ? [] : from.split('::').slice(-1))));
  const strangers = unresolved.filter(({ from }) => !imported.has(from.split('::')[0] ?? ''));
  if (strangers.length === 0 || facts?.importsAnything) return [];
  // The file is passed over if it may write code for another crate, or give that name to something within a function.
  const text = readText(workspace, path) ?? '';
  if (/\b(?:macro_rules|\w*quote\w*)!/.test(text)) return [];
  return strangers
    .filter((fact) => !new RegExp(`\\b(?:as|mod|type|struct|enum)\\s+${fact.from.split('::')[0]}\\b(?!::)`).test(text))
    .map((fact) => ({ module, link: { fact, targets: [], package: fact.from } }));
}

function unusedIn(graph: ModuleGraph, path: string): Suspect[] {
  const { readDocument, workspace } = graph;
  const entries = crateDependencies(folderOf(path), readDocument);
  const manifest = readDocument(path);
  const excused = stringsIn([mappingOf(manifest, 'package', 'metadata'), mappingOf(manifest, 'workspace', 'metadata')]);
  const features = stringsIn(manifest.features);
  const needsNoName = ({ key, details }: CrateDependency): boolean =>
    NEVER_NAMED.test(key) ||
    entries.some((other) => other.kind === 'normal' && other.key === NAMED_BY_MACROS[key]) ||
    features.some((each) => each.startsWith(`${key}/`) || each.startsWith(`${key}?/`)) ||
    (SWITCHED.test(key) && 'features' in details);
  const inherited = lazy(() => inheritedFrom(graph, folderOf(path)));
  const lines = lazy(() => parseToml(readText(workspace, path) ?? '').lines);
  return entries.flatMap((entry): Suspect[] => {
    const { key, kind, at } = entry;
    // A workspace lists its own members whether or not one of them needs another.
    const isIdle =
      kind === 'workspace'
        ? entry.folder === undefined && !inherited().has(key)
        : kind === 'normal' && !needsNoName(entry);
    if (!isIdle || excused.includes(key)) return [];
    const mention =
      kind === 'normal' ? mentionOf([...spellingsOf(key), libraryNameOf(entry, readDocument)]) : undefined;
    return [{ manifest: path, name: key, line: lineOf(lines(), at), mention }];
  });
}

function inheritedFrom({ tree, readDocument }: ModuleGraph, top: string): Set<string> {
  const members = tree
    .named('Cargo.toml')
    .map(folderOf)
    .filter((folder) => workspaceOf(folder, readDocument) === top);
  const entries = members.flatMap((folder) => crateDependencies(folder, readDocument));
  return new Set(entries.flatMap(({ key, isInherited }) => (isInherited ? key : [])));
}

/** The name at the start of a path, also in an attribute or a string. In `std::time` and `std::{time}` it is no crate's. */
function mentionOf(spellings: readonly string[]): string {
  const name = `\\b(?:${spellings.map(escapeRegex).join('|')})`;
  const isFirst = String.raw`(?<!\w::\w+|\buse\s+(?:::)?\w+::\{[\w\s:{},*]{0,2000})`;
  return String.raw`${name}\b${isFirst}(?:\s*::|\s*[;"]|\s+as\b|!)|\buse\s+(?:::)?\{[^;]*${name}\b`;
}
