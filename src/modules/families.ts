import type { Source } from '../syntax/source.ts';
import { extensionOf } from '../syntax/table.ts';
import type { ModuleFacts } from './facts.ts';
import { mentionOf } from './facts.ts';
import { looksGenerated } from './generated.ts';
import { readGo } from './go/read-module.ts';
import { readJavaScript } from './javascript/read/read-module.ts';
import { readPython } from './python/read/read-module.ts';
import { readRust } from './rust/read/read-module.ts';

/** Languages whose files can import each other. */
export type Family = 'javascript' | 'python' | 'go' | 'rust';

const FAMILIES = new Map<string, Family>([
  ...['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs', '.vue', '.svelte'].map(
    (extension) => [extension, 'javascript'] as const,
  ),
  ['.py', 'python'],
  ['.pyi', 'python'],
  ['.pyw', 'python'],
  ['.go', 'go'],
  ['.rs', 'rust'],
]);

const READERS: Record<Family, (source: Source, isExhaustive: boolean) => ModuleFacts> = {
  javascript: readJavaScript,
  python: readPython,
  go: readGo,
  rust: readRust,
};

export function familyOf(path: string): Family | undefined {
  return FAMILIES.get(extensionOf(path));
}

/** Whether the file belongs in the module graph. */
export function isModulePath(path: string): boolean {
  return familyOf(path) !== undefined;
}

/** A pure function of the suffix and the text. */
export function readModule(source: Source, isExhaustive: boolean): ModuleFacts {
  const family = familyOf(source.suffix);
  const facts = family ? READERS[family](source, isExhaustive) : { imports: [], exports: [] };
  // A server names the scripts that it sends to the browser.
  if (family !== 'javascript' && source.text.includes('.js'))
    for (const path of new Set(source.text.match(/(?<=["'])[\w/-][\w./-]{0,200}\.m?js(?=["'?])/g)))
      facts.imports.push({ ...mentionOf(path), isScript: true });
  return looksGenerated(source.text) ? { ...facts, generated: true } : facts;
}
