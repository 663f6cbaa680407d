import { isMapping } from '../support/collections.ts';
import { lineOf } from '../support/document.ts';
import { Lines } from '../support/lines.ts';
import { escapeRegex } from '../support/text.ts';
import { parseToml } from '../support/toml.ts';

interface Dependency {
  /** The name in the registry, not a local alias. */
  name: string;
  line: number;
}

export interface Manifest {
  languages: readonly string[];
  /** Those needed in production. Throws if the text does not parse. */
  dependencies(text: string): Dependency[];
  /** Maps the spellings that the registry takes for one name to one. */
  normalise(name: string): string;
}

const asItIs = (name: string): string => name;

export const MANIFESTS: ReadonlyMap<string, Manifest> = new Map<string, Manifest>([
  ['package.json', { languages: ['typescript', 'javascript'], dependencies: npm, normalise: asItIs }],
  [
    'pyproject.toml',
    { languages: ['python'], dependencies: python, normalise: (name) => name.toLowerCase().replace(/[-_.]+/g, '-') },
  ],
  ['Cargo.toml', { languages: ['rust'], dependencies: cargo, normalise: (name) => name.replaceAll('_', '-') }],
  ['go.mod', { languages: ['go'], dependencies: go, normalise: asItIs }],
]);

function at(value: unknown, path: readonly string[]): unknown {
  return path.reduce((outer: unknown, key) => (isMapping(outer) ? outer[key] : undefined), value);
}

function entriesAt(value: unknown, path: readonly string[]): [string, unknown][] {
  const table = at(value, path);
  return isMapping(table) ? Object.entries(table) : [];
}

function npm(text: string): Dependency[] {
  const manifest: unknown = JSON.parse(text);
  const lines = new Lines(text);
  const offsets = new Map<string, number>();
  const keys: string[] = [];
  let depth = 0;
  for (const { 0: piece, 1: key, index } of text.matchAll(/("(?:[^"\\]|\\.)*")\s*:|"(?:[^"\\]|\\.)*"|[{}]/g)) {
    if (piece === '{' || piece === '}') depth += piece === '{' ? 1 : -1;
    else if (key && depth <= 2) keys[depth - 1] = JSON.parse(key);
    if (key && depth === 2) offsets.set(keys.join(' '), index);
  }
  return ['dependencies', 'optionalDependencies', 'peerDependencies'].flatMap((section) =>
    entriesAt(manifest, [section]).map(([key, version]) => ({
      name: /^npm:(@?[^@]+)/.exec(String(version))?.[1] ?? key,
      line: lines.lineAt(offsets.get(`${section} ${key}`) ?? 0),
    })),
  );
}

function python(text: string): Dependency[] {
  const { value, lines: keyLines } = parseToml(text);
  const lines = new Lines(text);
  const listed = at(value, ['project', 'dependencies']);
  let offset = lines.offsetOf(lineOf(keyLines, ['project', 'dependencies']));
  const standard = (Array.isArray(listed) ? listed : []).map((requirement): Dependency => {
    const name = /[\w.-]+/.exec(String(requirement))?.[0] ?? '';
    // Comments are skipped, as one may hold a requirement that was taken out.
    const mentions = new RegExp(
      `["']\\s*(${escapeRegex(name)})(?![\\w.-])|"(?:[^"\\\\\\n]|\\\\.)*"|'[^'\\n]*'|#.*`,
      'g',
    );
    mentions.lastIndex = offset;
    let mention = mentions.exec(text);
    while (mention && mention[1] === undefined) mention = mentions.exec(text);
    if (!mention) return { name, line: lines.lineAt(offset) };
    offset = text.indexOf(mention[0][0] ?? '"', mention.index + 1) + 1;
    return { name, line: lines.lineAt(mention.index) };
  });
  const poetry = ['tool', 'poetry', 'dependencies'];
  const named = entriesAt(value, poetry).filter(([name]) => name !== 'python');
  return [...standard, ...named.map(([name]) => ({ name, line: lineOf(keyLines, [...poetry, name]) }))];
}

function cargo(text: string): Dependency[] {
  const { value, lines } = parseToml(text);
  const targets = entriesAt(value, ['target']).map(([target]) => ['target', target, 'dependencies']);
  return [['dependencies'], ['workspace', 'dependencies'], ...targets].flatMap((section) =>
    entriesAt(value, section).map(([key, details]) => ({
      name: String(at(details, ['package']) ?? key),
      line: lineOf(lines, [...section, key]),
    })),
  );
}

function go(text: string): Dependency[] {
  let block = '';
  return text.split(/\r\n?|\n/).flatMap((content, index) => {
    const opened = /^\s*(\w+)\s*\(/.exec(content)?.[1];
    if (opened || /^\s*\)/.test(content)) block = opened ?? '';
    const entry = block === 'require' ? /^\s*"?([^\s"/]\S*?)"?\s+v\d/ : /^\s*require\s+"?(\S+?)"?\s+v\d/;
    const name = entry.exec(content)?.[1];
    // An indirect requirement is some dependency's choice, not this module's.
    return name && !/\/\/\s*indirect/.test(content) ? [{ name, line: index + 1 }] : [];
  });
}
