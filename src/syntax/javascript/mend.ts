import type { Node as Estree, Program } from 'oxc-parser';
import { applyEdits, type Edit, outermostFirst } from '../../model/span.ts';
import type { Node } from '../node.ts';
import { respelt } from '../tokens.ts';
import { walk } from './walk.ts';

/**
 * Respells valid code that the grammar rejects, keeping every offset, for ast-grep's own rules. oxc has parsed the
 * text, and says where such code is.
 */
export function mended(text: string, program: Program): string {
  const edits: Edit[] = [];
  const swap = ({ start, end }: Estree, what: RegExp, replace: (found: string) => string): void => {
    const found = what.exec(text.slice(start, end));
    if (found)
      edits.push({ start: start + found.index, end: start + found.index + found[0].length, text: replace(found[0]) });
  };
  const blank = (found: string): string => ' '.repeat(found.length);
  walk(program, true, (node, _, parent, field) => {
    if (node.type === 'TSTypeParameter' && (node.in || node.out)) swap(node, /\b(?:in\s+out|in|out)\b/, blank);
    // In type arguments, the grammar takes `typeof import('a')` for a comparison.
    else if (
      node.type === 'TSTypeQuery' &&
      node.exprName.type === 'TSImportType' &&
      parent.type === 'TSTypeParameterInstantiation'
    )
      swap(node, /^typeof\s+import\([^()\n]*\)/, (found) => '_'.repeat(found.length));
    else if (node.type === 'ExportAllDeclaration' && node.exportKind === 'type') swap(node, /type/, blank);
    else if (node.type === 'TemplateElement' && parent.type === 'TSTemplateLiteralType')
      swap(node, /\\.*[^`${]/s, (found) => '_'.repeat(found.length));
    else if (node.type === 'VariableDeclaration' && /^(?:left|init)$/.test(field) && node.kind.endsWith('using')) {
      swap(node, /^(?:await\s+)?using/, (found) => 'const'.padEnd(found.length));
    } else if (node.type === 'TSInterfaceBody' || node.type === 'TSTypeLiteral') {
      // A generic call signature is taken for type arguments of the member before it, unless a semicolon parts them.
      const members = node.type === 'TSInterfaceBody' ? node.body : node.members;
      for (const [at, { start }] of members.entries()) {
        const isOpen = at > 0 && !/[;,]/.test(text[(members[at - 1]?.end ?? 0) - 1] ?? '');
        if (isOpen && text[start] === '<' && /[ \t]/.test(text[start - 1] ?? ''))
          edits.push({ start: start - 1, end: start, text: ';' });
      }
    }
    return true;
  });
  return applyEdits(text, edits.sort(outermostFirst));
}

/** JavaScript's grammar takes no keyword for the name of a JSX attribute. */
export function keywordAttributes(tokens: readonly Node[]): Edit[] {
  return tokens.flatMap((token, at) =>
    ['class', 'for', 'in'].includes(token.text) && tokens[at + 1]?.kind === '=' ? respelt(token) : [],
  );
}
