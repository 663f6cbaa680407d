import { messageOf } from '../model/errors.ts';
import type { Notice } from '../model/report.ts';
import type { Workspace } from '../model/workspace.ts';
import { ensure, isMapping } from './collections.ts';
import { readText } from './encoding.ts';
import { parseJson } from './json.ts';
import { requireOwn } from './package.ts';
import { shorten } from './text.ts';

// Lenient readers for other tools' files, whose content can be anything.

export type Document = Record<string, unknown>;

/** Reads a JSON, TOML or YAML file of the project or of an installed package. One that is missing is empty. */
export type DocumentReader = (path: string) => Document;

/** A file that cannot be read or parsed is empty too, and gets a notice. */
export function documentReader(workspace: Workspace, notices: Notice[]): DocumentReader {
  const known = new Map<string, Document>();
  const read = (file: string): Document => {
    const text = file.includes('node_modules/') ? workspace.readInstalled(file) : readText(workspace, file);
    // A sparse checkout has a notice of its own.
    if (text === undefined && (!workspace.has(file) || workspace.notCheckedOut.has(file))) return {};
    try {
      if (text === undefined) throw new Error('it is no readable text');
      return parseDocument(file, text);
    } catch (error) {
      const cause = shorten(messageOf(error).split('\n')[0] ?? '', 120);
      const message = `It cannot be parsed (${cause}), so the imports and entry points that rest on it were not checked. Correct it, or add it to ignored_paths.`;
      notices.push({ code: 'syntax-error', file, message });
      return {};
    }
  };
  return (path) => ensure(known, path, () => read(path));
}

function parseDocument(path: string, text: string): Document {
  if (/\.toml$|(?:uv|poetry)\.lock$/.test(path))
    return (requireOwn('smol-toml') as typeof import('smol-toml')).parse(text);
  if (/\.ya?ml$/.test(path)) return mappingOf((requireOwn('js-yaml') as typeof import('js-yaml')).loadAll(text)[0]);
  // TypeScript takes an empty file for an empty configuration, and npm does not.
  const value = parseJson(text) ?? (path.endsWith('package.json') ? undefined : {});
  if (!isMapping(value) && /(?:package|[jt]sconfig[\w.-]*)\.json$/.test(path)) throw new Error('it holds no object');
  return mappingOf(value);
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
