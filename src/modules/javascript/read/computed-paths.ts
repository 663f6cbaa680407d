import type { CallExpression, Node } from 'oxc-parser';

const MAX_PARTS = 50;

export function stringValueOf(node: Node | null | undefined): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  if (node?.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}

/** A glob for all that a computed specifier may come to, if it starts in a known folder. */
export function patternOf(argument: Node): string | undefined {
  return globFor(spellingOf(argument));
}

/** A text that is put together from parts, with a star for each that is not known. */
export function spellingOf(argument: Node): string {
  let pattern = '';
  const pending: (Node | string)[] = [argument];
  for (let part = pending.pop(); part !== undefined && pending.length < MAX_PARTS; part = pending.pop()) {
    const parts = typeof part === 'string' ? undefined : partsOf(part);
    if (parts) pending.push(...parts.slice(0, MAX_PARTS).reverse());
    else if (typeof part === 'string') pattern += part;
    else pattern += isOwnFolder(part) ? '.' : (stringValueOf(part) ?? '*');
  }
  return pattern;
}

function isOwnFolder(node: Node): boolean {
  return node.type === 'Identifier'
    ? node.name === '__dirname'
    : node.type === 'MemberExpression' &&
        node.object.type === 'MetaProperty' &&
        node.property.type === 'Identifier' &&
        node.property.name === 'dirname';
}

export function globFor(pattern: string): string | undefined {
  if (!/^[^*]+\//.test(pattern)) return undefined;
  // A variable may hold slashes, and the extension may be left out or be that of the compiled file.
  return `${pattern
    .replace(/\*+/g, '*')
    .replace(/\/\*/, '/**/*')
    .replace(/\.[cm]?js$/, '.*')}{,.*}`;
}

export function partsOf(node: Node): (Node | string)[] | undefined {
  if (node.type === 'BinaryExpression' && node.operator === '+') return [node.left, node.right];
  if (node.type === 'TemplateLiteral') {
    return node.quasis.flatMap((quasi, index) => [
      quasi.value.cooked ?? '',
      ...node.expressions.slice(index, index + 1),
    ]);
  }
  if (node.type !== 'CallExpression') return undefined;
  const callee = node.callee.type === 'MemberExpression' ? node.callee.property : node.callee;
  const joins = callee.type === 'Identifier' && (callee.name === 'join' || callee.name === 'resolve');
  return joins ? node.arguments.flatMap((part, index) => (index === 0 ? [part] : ['/', part])) : undefined;
}

/** The globs of Vite's `import.meta.glob` and webpack's `require.context`. */
export function globsOfCall({ callee, arguments: [first] }: CallExpression, text: string): string[] {
  if (callee.type !== 'MemberExpression' || callee.end - callee.start > 30) return [];
  const name = text.slice(callee.start, callee.end);
  if (name !== 'require.context' && !name.startsWith('import.meta.glob')) return [];
  const written = (first?.type === 'ArrayExpression' ? first.elements : [first]).flatMap(
    (each) => stringValueOf(each) ?? [],
  );
  if (name === 'require.context') return written.map((folder) => `${folder.replace(/\/$/, '')}/**`);
  return written;
}

/**
 * The folder that a call or a sum names beside the file, as in `join(__dirname, 'plugins')`. A file that also loads
 * computed paths probably loads what it finds there.
 */
export function folderGlobOf(node: Node): string | undefined {
  const parts =
    node.type === 'CallExpression' ? node.arguments : node.type === 'BinaryExpression' ? [node.left, node.right] : [];
  const at = parts.findIndex(isOwnFolder);
  if (at < 0) return undefined;
  const after = parts.slice(at + 1).map(stringValueOf);
  const known = after.slice(0, after.includes(undefined) ? after.indexOf(undefined) : undefined).join('/');
  if (/\w/.test(known)) return `./${known}/**`;
  return after.length === 0 && node.type === 'CallExpression' ? './*' : undefined;
}
