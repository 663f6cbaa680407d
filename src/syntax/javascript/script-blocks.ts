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
    // Only the blocks at the top count. In Svelte, `<Script>` is a component, and a string in braces may show a script.
    const isOwn =
      isVue || (text.startsWith('<script', tag.start) && !isInBraces(text.slice(tags[at - 1]?.end, tag.start)));
    if (tag.name !== 'script') at = closerOf(tags, at, isVue);
    const grammar = tag.name === 'script' && isOwn ? grammarOf(tag) : undefined;
    if (grammar) blocks.push({ grammar, start: tag.end, end: tags[at + 1]?.start ?? text.length });
  }
  return blocks;
}

function isInBraces(before: string): boolean {
  return before.lastIndexOf('{') > before.lastIndexOf('}');
}

function grammarOf({ attributes }: Markup): string | undefined {
  const language = (attributes.get('lang') || attributes.get('type') || 'js').replace(/^\w+\//, '').toLowerCase();
  return Object.hasOwn(GRAMMARS, language) ? GRAMMARS[language] : undefined;
}

/** The place of the tag that closes a block, or that of its own if none does. In Vue only templates nest. */
function closerOf(tags: readonly Markup[], opener: number, isVue: boolean): number {
  const name = tags[opener]?.name;
  let depth = 1;
  for (let at = opener + 1; at < tags.length; at++) {
    if (tags[at]?.name !== name) continue;
    depth += tags[at]?.type === 'close' ? -1 : Number(!isVue || name === 'template');
    if (depth === 0) return at;
  }
  return opener;
}
