import type { Node } from '../../../syntax/node.ts';
import { type ImportFact, mentionOf } from '../../facts.ts';
import { callsOf, contentOf, dottedName, type Survey, usesOf, withoutParentheses } from './survey.ts';

const DOTTED_STRING = /['"](\.*[A-Za-z_]\w{0,80}(?:\.\w{1,80}){0,20})(?::(\w+)[\w.()]*)?['"]/g;
const SCRIPT_PATH = /(?<=['"\s])[\w./-]{1,200}\.py(?=['"\s])/g;
const DATA_FILE = /\.(?:txt|html|json|ya?ml|com|org)$/;
const LOADERS = ['import_module', '__import__', 'import_string', 'run_module', 'spec_from_file_location'];
const OWN_PACKAGE = ['__package__', '__name__'];

function globOf(from: string, below: string, isGuess?: true): ImportFact {
  return { ...mentionOf(from), glob: true, below, ...(isGuess && { isGuess }) };
}

/** Frameworks and `importlib` take modules by their dotted names, and commands by their paths. */
export function readStrings(found: Survey): ImportFact[] {
  const { prose } = found;
  const names = new Set<string>(prose.includes('.py') ? prose.match(SCRIPT_PATH) : []);
  for (const [, name = '', attribute] of prose.matchAll(DOTTED_STRING))
    if (attribute || name.includes('.')) names.add(attribute ? `${name}.${attribute}` : name);
  const globs = [...readLoaders(found, names), ...readListings(found)];
  // `config.json` is a file, unless a module has just that name.
  return [
    ...[...names].map((name): ImportFact => ({ ...mentionOf(name), ...(DATA_FILE.test(name) && { optional: true }) })),
    ...globs,
  ];
}

/** Adds the modules that are loaded by name to `names`. Returns the globs for those of which a part is not known. */
function readLoaders(found: Survey, names: Set<string>): ImportFact[] {
  const loaded = callsOf(found, ...LOADERS).flatMap((call) => call.field('arguments')?.items[0] ?? []);
  // The name may be put together in a statement of its own.
  const prepared = loaded.some(({ kind }) => kind === 'identifier') ? found.strings.flatMap(preparedName) : [];
  const folders = prepared.length === 0 && loaded.length > 0 ? usesOf(found, '__file__').flatMap(folderBeside) : [];
  const loadsPlugins =
    found.names.has('__file__') &&
    callsOf(found, 'load_module', 'load_modules', 'load_plugin', 'load_plugins').length > 0;
  return [
    ...folders.map((folder) => globOf(`.${folder}`, '*', true)),
    ...[...loaded, ...prepared].flatMap((given) => readLoadedName(given, names)),
    ...(loadsPlugins ? [globOf('.', '*', true)] : []),
  ];
}

function readLoadedName(given: Node, names: Set<string>): ImportFact[] {
  const spelling = spellingOf(given)
    .replace(/\*+/g, '*')
    .replace(/^__(?:package|name)__/, '');
  const [, from, below] = /^([\w.]*?)\.(\w*\*[\w.*]*)$/.exec(spelling) ?? [];
  if (/^[\w.]+$/.test(spelling)) names.add(spelling);
  else if (/^\*(?:\.\w+)+$/.test(spelling)) names.add(`${spelling.slice(2).replaceAll('.', '/')}.py`);
  else if (from !== undefined && below) {
    // The part that is filled in may have dots of its own.
    if (below === '*') for (const name of [...names].slice(0, 200)) names.add(`${from}.${name}`);
    return [globOf(from || '.', below)];
  } else if (given.parent?.items.slice(1).some((other) => OWN_PACKAGE.includes((other.field('value') ?? other).text)))
    return [globOf('.', '*', true)];
  return [];
}

/** The assigned value that starts with this string, if it is a dotted name of which a part is filled in. */
function preparedName(string: Node): Node[] {
  let value = string;
  while (value.parent?.start === string.start) value = value.parent;
  const isAssigned = /^(?:assignment|keyword_argument)$/.test(value.parent?.kind ?? '');
  const spelling = isAssigned ? spellingOf(value) : '';
  return /^[\w.*]+$/.test(spelling) && spelling.includes('.') && spelling !== contentOf(value) ? [value] : [];
}

/** The folder in `join(dirname(__file__), "plugins")` and in `Path(__file__).parent / "plugins"`. */
function folderBeside(file: Node): string[] {
  for (let node = file; node.parent && !node.parent.kind.endsWith('statement'); node = node.parent) {
    const { items } = node.parent;
    const folder = contentOf(items[items.indexOf(node) + 1]);
    if (folder !== undefined) return /^\w+$/.test(folder) ? [folder] : [];
  }
  return [];
}

function readListings(found: Survey): ImportFact[] {
  return Object.entries({ iter_modules: '*', walk_packages: '**' }).flatMap(([lister, below]) =>
    callsOf(found, lister).flatMap((call) => {
      const name = /^([\w.]+)\.__path__/.exec(dottedName(call.field('arguments')?.items[0]))?.[1];
      return (name ? [name, `.${name}`] : ['.']).map((from) => globOf(from, below));
    }),
  );
}

/** The text of an expression, with a star for each part of it that is not known. */
function spellingOf(expression: Node): string {
  const node = withoutParentheses(expression);
  const [first] = node.items;
  const operator = node.field('operator')?.kind;
  if (node.kind === 'string') return node.items.slice(1, -1).map(spellingOf).join('');
  if (node.kind === 'string_content') return node.text.replace(/\{[^}]*\}|%s/g, '*');
  if (node.kind === 'concatenated_string' || operator === '+') return node.items.map(spellingOf).join('');
  if (first && (node.kind === 'interpolation' || operator === '%')) return spellingOf(first);
  if (first?.field('attribute')?.text === 'format' && first.items[0]) return spellingOf(first.items[0]);
  return OWN_PACKAGE.includes(node.text) ? node.text : '*';
}
