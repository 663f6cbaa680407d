import type { Span } from '../../model/span.ts';

const GRAMMARS: Record<string, string> = {
  ts: 'TypeScript',
  typescript: 'TypeScript',
  tsx: 'Tsx',
  js: 'JavaScript',
  jsx: 'JavaScript',
  javascript: 'JavaScript',
  module: 'JavaScript',
  babel: 'JavaScript',
};

/** The `<script>` blocks of a Vue or Svelte component. Those in HTML comments and those that hold data are left out. */
export function scriptBlocks(text: string, isVue: boolean): (Span & { grammar: string })[] {
  const blocks: (Span & { grammar: string })[] = [];
  // An attribute may hold `>`, as in generic="T extends Map<K, V>".
  const opening =
    /<!--|\{\{|<script(?=[\s>])((?:[^<>"']|"[^"]*"|'[^']*'){0,2000})>|<([a-z][\w-]*)(?:[^<>"']|"[^"]*"|'[^']*'){0,2000}(?<!\/)>/gi;
  const closing = /<\/script\s*>/gi;
  for (let tag = opening.exec(text); tag; tag = opening.exec(text)) {
    const [, attributes, other] = tag;
    if (other !== undefined) {
      // In Vue only the blocks at the top count, and not a script that is shown within one.
      if (isVue) opening.lastIndex = endOfBlock(text, other, opening.lastIndex);
      continue;
    }
    if (attributes === undefined) {
      const isComment = tag[0] === '<!--';
      const rest = isComment ? text : text.slice(0, opening.lastIndex + 200);
      const end = rest.indexOf(isComment ? '-->' : '}}', opening.lastIndex);
      if (end >= 0) opening.lastIndex = end;
      else if (isComment) break;
      continue;
    }
    if (attributes.endsWith('/')) continue;
    const start = opening.lastIndex;
    closing.lastIndex = start;
    const end = closing.exec(text)?.index ?? text.length;
    const declared = (name: string): string | undefined =>
      new RegExp(`\\s${name}\\s*=\\s*["']?(?:\\w+/)?([\\w+-]+)`, 'i').exec(attributes)?.[1]?.toLowerCase();
    const language = declared('lang') ?? declared('type') ?? 'js';
    const grammar = Object.hasOwn(GRAMMARS, language) ? GRAMMARS[language] : undefined;
    if (grammar) blocks.push({ grammar, start, end });
    opening.lastIndex = end;
  }
  return blocks;
}

/** Where a block that opens at `start` is closed; `start` if it never is. Only templates nest. */
function endOfBlock(text: string, name: string, start: number): number {
  const tags = new RegExp(`<!--[\\s\\S]*?-->|<(/?)${name}(?=[\\s>])(?:[^<>"']|"[^"]*"|'[^']*'){0,2000}(?<!/)>`, 'gi');
  tags.lastIndex = start;
  let depth = 1;
  for (let tag = tags.exec(text); tag; tag = tags.exec(text)) {
    depth += tag[1] === '/' ? -1 : Number(tag[1] === '' && name === 'template');
    if (depth === 0) return tags.lastIndex;
  }
  return start;
}
