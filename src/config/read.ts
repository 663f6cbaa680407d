import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ForgeError, systemCause } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';
import { type Document, DocumentError } from '../support/document.ts';
import { decode } from '../support/encoding.ts';
import { requireOwn } from '../support/package.ts';
import { parseToml } from '../support/toml.ts';
import { parseYaml } from '../support/yaml.ts';

type Parsed = (Document | DocumentError)[];
type Explorer = new (options: object) => { load(path: string): { config?: { documents: Parsed } } | null };

/**
 * Reads a configuration file with cosmiconfig's explorer alone. Its usual entry point would run `.config/config.js`
 * from the working directory. The loaders wrap what they return, so that cosmiconfig never sees a `$import`.
 * The explorer's file is private, and any release may move it, so package.json pins cosmiconfig to one version.
 */
export function readConfigFile(root: string, file: string): Document | undefined {
  const { ExplorerSync }: { ExplorerSync: Explorer } = requireOwn('cosmiconfig/dist/ExplorerSync.js');
  // cosmiconfig hands over the content as UTF-8, which it may not be.
  const loader =
    (parse: (text: string) => Parsed) =>
    (path: string): object => ({ documents: parse(textOf(path)) });
  const loaders = {
    '.yml': loader(parseYaml),
    '.yaml': loader(parseYaml),
    '.toml': loader((text) => [parseToml(text)]),
  };
  const explorer = new ExplorerSync({
    loaders,
    searchPlaces: [],
    cache: false,
    transform: (result: unknown) => result,
  });
  try {
    const path = join(root, file);
    if (statSync(path).size > LIMITS.pluginBytes) throw new DocumentError(1, 'It is larger than 1 MiB. Shorten it.');
    const [document, second] = explorer.load(path)?.config?.documents ?? [];
    if (document instanceof DocumentError) throw document;
    if (second instanceof DocumentError) throw second;
    if (second)
      throw new DocumentError(second.lines[''] ?? 1, 'It holds a second document. Remove the --- between them.');
    return document;
  } catch (error) {
    if (error instanceof DocumentError) throw new ForgeError(`${file}:${error.line}:`, error.message);
    throw new ForgeError(`${file} cannot be read: ${systemCause(error)}.`, 'Make it a readable file, or remove it.');
  }
}

function textOf(path: string): string {
  const text = decode(readFileSync(path))?.text;
  if (text === undefined) throw new DocumentError(1, 'It is not text. Save it as UTF-8.');
  return text;
}
