import type { Workspace } from '../model/workspace.ts';
import { isMapping } from './collections.ts';
import { readText } from './encoding.ts';
import { requireOwn } from './package.ts';

// Lenient readers for other tools' files, whose content can be anything.

export type Document = Record<string, unknown>;

/** A JSON, TOML or YAML file of the project. Undefined if it is missing or does not parse. */
export function readDocument(workspace: Workspace, path: string): Document | undefined {
  const text = readText(workspace, path);
  return text === undefined ? undefined : parseDocument(path, text);
}

export function parseDocument(path: string, text: string): Document | undefined {
  try {
    if (path.endsWith('.toml')) return (requireOwn('smol-toml') as typeof import('smol-toml')).parse(text);
    if (/\.ya?ml$/.test(path)) return mappingOf((requireOwn('js-yaml') as typeof import('js-yaml')).load(text));
    return mappingOf(JSON.parse(toPlainJson(text) || '{}'));
  } catch {
    return undefined;
  }
}

/** Drops the comments and final commas that tsconfig files may have. */
function toPlainJson(text: string): string {
  return text
    .replace(/("[^"\\\n]*(?:\\.[^"\\\n]*)*")|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g, '$1')
    .replace(/("[^"\\\n]*(?:\\.[^"\\\n]*)*")|,(?=\s*[}\]])/g, '$1')
    .trim();
}

/** The mapping at a path of keys, or an empty one. */
export function mappingOf(value: unknown, ...keys: string[]): Document {
  const found = keys.reduce((outer, key) => (isMapping(outer) ? outer[key] : undefined), value);
  return isMapping(found) ? found : {};
}

/** Every string in a value, at any depth, in the order of the document. */
export function stringsIn(value: unknown): string[] {
  const strings: string[] = [];
  const seen = new Set<unknown>();
  for (const pending = [value]; pending.length > 0; ) {
    const next = pending.pop();
    if (typeof next === 'string') strings.push(next);
    else if (typeof next === 'object' && next !== null && !seen.has(next)) {
      seen.add(next);
      for (const inner of Object.values(next).reverse()) pending.push(inner);
    }
  }
  return strings;
}
