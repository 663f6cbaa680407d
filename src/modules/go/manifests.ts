import type { Workspace } from '../../model/workspace.ts';
import { readText } from '../../support/encoding.ts';
import { joinPath } from '../../support/paths.ts';

/** A go.mod or a go.work. */
export interface GoManifest {
  module?: string;
  requires: string[];
  /** The packages that `go tool` runs. */
  tools: string[];
  /** The folders that take the place of modules, by module path. */
  replaced: Map<string, string>;
  /** The folders of a workspace's modules. */
  uses: string[];
}

export function readGoManifest(workspace: Workspace, folder: string, name: 'go.mod' | 'go.work'): GoManifest {
  const manifest: GoManifest = { requires: [], tools: [], replaced: new Map(), uses: [] };
  let block: string | undefined;
  for (const line of (readText(workspace, joinPath(folder, name)) ?? '').split(/[\r\n]+/)) {
    const words = (line.replace(/\/\/.*/, '').match(/"[^"]*"|[()]|[^\s()]+/g) ?? []).map((word) =>
      word.replace(/^["`]|["`]$/g, ''),
    );
    if (words.at(-1) === '(') block = words[0];
    else if (words[0] === ')') block = undefined;
    else {
      const [verb, subject, ...rest] = block ? [block, ...words] : words;
      const replacement = rest[rest.indexOf('=>') + 1];
      if (subject === undefined) continue;
      if (verb === 'module') manifest.module = subject;
      else if (verb === 'require') manifest.requires.push(subject);
      else if (verb === 'tool') manifest.tools.push(subject);
      else if (verb === 'use') manifest.uses.push(joinPath(folder, subject));
      else if (verb === 'replace' && replacement?.startsWith('.'))
        manifest.replaced.set(subject, joinPath(folder, replacement));
    }
  }
  return manifest;
}
