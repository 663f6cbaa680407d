import type { Span } from '../../model/span.ts';
import { type Markup, markupIn } from '../../support/html.ts';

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
  const tags = markupIn(text).filter(({ type }) => type === 'open' || type === 'close');
  const blocks: (Span & { grammar: string })[] = [];
  for (let at = 0; at < tags.length; at++) {
    const tag = tags[at] as Markup;
    if (tag.type !== 'open') continue;
    // In Vue only the blocks at the top count, and not a script that is shown within one.
    if (tag.name !== 'script' && isVue) at = closerOf(tags, at);
    const grammar = tag.name === 'script' ? grammarOf(tag) : undefined;
    if (grammar) blocks.push({ grammar, start: tag.end, end: tags[at + 1]?.start ?? text.length });
  }
  return blocks;
}

function grammarOf({ attributes }: Markup): string | undefined {
  const language = (attributes.get('lang') || attributes.get('type') || 'js').replace(/^\w+\//, '').toLowerCase();
  return Object.hasOwn(GRAMMARS, language) ? GRAMMARS[language] : undefined;
}

/** The place of the tag that closes a block, or that of its own if none does. Only templates nest. */
function closerOf(tags: readonly Markup[], opener: number): number {
  const name = tags[opener]?.name;
  let depth = 1;
  for (let at = opener + 1; at < tags.length; at++) {
    if (tags[at]?.name !== name) continue;
    depth += tags[at]?.type === 'close' ? -1 : Number(name === 'template');
    if (depth === 0) return at;
  }
  return opener;
}
