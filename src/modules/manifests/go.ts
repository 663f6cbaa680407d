import type { Workspace } from '../../model/workspace.ts';
import { readText } from '../../support/encoding.ts';
import { below, folderOf, joinPath, nameOf } from '../../support/paths.ts';
import type { Dependency } from './dependency.ts';

/** A go.mod or a go.work. */
export interface GoManifest {
  module?: string;
  requires: (Dependency & { isIndirect: boolean })[];
  /** The packages that `go tool` runs. */
  tools: string[];
  /** The folders that take the place of modules, by module path. */
  replaced: Map<string, string>;
  /** The folders of a workspace's modules. */
  uses: string[];
  /** Folders that the go command passes over: from the module's own if they start with `./`, and else at any depth. */
  ignored: string[];
}

interface Directive {
  verb: string;
  words: string[];
  comment: string;
  line: number;
}

/** A comment, a string, a bracket, the arrow of `replace`, or a word, which ends where a comment starts. */
const TOKEN = /\/\/.*|"(?:[^"\\]|\\.)*"|`[^`]*`|[()]|=>|(?:(?!\/\/|=>)[^\s()"`])+/g;

export function readGoManifest(workspace: Workspace, folder: string, name: 'go.mod' | 'go.work'): GoManifest {
  return parseGoManifest(readText(workspace, joinPath(folder, name)) ?? '', folder);
}

export function parseGoManifest(text: string, folder: string): GoManifest {
  const manifest: GoManifest = { requires: [], tools: [], replaced: new Map(), uses: [], ignored: [] };
  for (const { verb, words, comment, line } of directivesIn(text)) {
    const [subject = ''] = words;
    const replacement = words[words.indexOf('=>') + 1] ?? '';
    if (verb === 'module') manifest.module = subject;
    else if (verb === 'require')
      manifest.requires.push({ name: subject, line, isIndirect: /^\/\/\s*indirect(?:;|\s*$)/.test(comment) });
    else if (verb === 'tool') manifest.tools.push(subject);
    else if (verb === 'use') manifest.uses.push(joinPath(folder, subject));
    else if (verb === 'ignore') manifest.ignored.push(subject);
    else if (verb === 'replace' && replacement.startsWith('.'))
      manifest.replaced.set(subject, joinPath(folder, replacement));
  }
  return manifest;
}

/** Each line of a block is a directive with the block's verb. */
function directivesIn(text: string): Directive[] {
  let block: string | undefined;
  return text.split(/\r\n?|\n/).flatMap((content, at) => {
    const tokens: string[] = content.match(TOKEN) ?? [];
    const comment = (tokens.at(-1)?.startsWith('//') && tokens.pop()) || '';
    if (tokens.includes('(') || tokens.includes(')')) {
      block = tokens.includes(')') ? undefined : tokens[0];
      return [];
    }
    const [verb = '', ...words] = [...(block ? [block] : []), ...tokens].map((token) =>
      token.replace(/^["`]|["`]$/g, ''),
    );
    return words.length > 0 ? { verb, words, comment, line: at + 1 } : [];
  });
}

/** Whether `ignore` names a folder of a file, whose path starts at the module's folder. */
export function isIgnoredBy({ ignored }: GoManifest, path: string): boolean {
  return ignored.some((written) => {
    const folder = `/${written.replace(/^\.?\/|\/$/g, '')}/`;
    return written.startsWith('./') ? `/${path}`.startsWith(folder) : `/${path}`.includes(folder);
  });
}

/** The module that a package belongs to: of those that its path starts with, the longest. */
export function owningModule(modules: readonly string[], packagePath: string): string | undefined {
  return modules.filter((path) => `${packagePath}/`.startsWith(`${path}/`)).sort((a, b) => b.length - a.length)[0];
}

/** Returns a function that gives the path of a Go file for its name below a module's path, as Go's tools write it. */
export function goFileFinder(workspace: Workspace): (name: string) => string | undefined {
  const homes = workspace.paths.filter((path) => nameOf(path) === 'go.mod').map(folderOf);
  const byModule = new Map(homes.map((home) => [readGoManifest(workspace, home, 'go.mod').module ?? '', home]));
  return (name) => {
    const module = name.endsWith('.go') ? owningModule([...byModule.keys()], name) : undefined;
    const path = module && joinPath(byModule.get(module) ?? '', below(module, name));
    return path && workspace.has(path) ? path : undefined;
  };
}
