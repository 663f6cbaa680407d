import type { Node } from 'oxc-parser';
import { lazy } from '../../support/collections.ts';
import { type Script, walk } from './script.ts';

const TYPE_FIELDS = new Set([
  'typeAnnotation',
  'returnType',
  'typeParameters',
  'typeArguments',
  'superTypeArguments',
  'implements',
]);
const TYPE_DECLARATIONS = new Set(['TSInterfaceDeclaration', 'TSTypeAliasDeclaration', 'ImportDeclaration']);

/** What follows a name that is called or has a member read which, in lower case, is hardly a type. */
const VALUE_AFTER = /\(|\.[a-z_$]/y;

/**
 * Returns a test of whether some imported names appear in the script, and only in types. TypeScript drops such an
 * import, even that of a class. The text settles most cases, so that few files pay for the syntax tree.
 */
export function typeUseTest(script: Script): (names: readonly string[]) => boolean {
  const { code } = script;
  // With decorator metadata, the types of a decorated member are kept as values.
  const isDecorated = lazy(() => /(?:^|[\s(])@[\w$]/.test(code));
  const values = lazy(() => valueNames(script.program()));
  return (names) => {
    let appears = false;
    for (const name of names) {
      for (let at = code.indexOf(name); at >= 0; at = code.indexOf(name, at + name.length)) {
        const end = at + name.length;
        if (/[\w$.]/.test(code[at - 1] ?? '') || /[\w$]/.test(code[end] ?? '')) continue;
        VALUE_AFTER.lastIndex = end;
        if (VALUE_AFTER.test(code) && !code.endsWith('typeof ', at)) return false;
        appears = true;
      }
    }
    return appears && script.errorOffset === undefined && !isDecorated() && !names.some((name) => values().has(name));
  };
}

function valueNames(program: Node): Set<string> {
  const names = new Set<string>();
  walk(program, true, (node, _, parent, field) => {
    if (TYPE_FIELDS.has(field) || TYPE_DECLARATIONS.has(node.type)) return undefined;
    if ('exportKind' in node && node.exportKind === 'type') return undefined;
    if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier') return true;
    const isLabel = (field === 'key' || field === 'property') && !('computed' in parent && parent.computed);
    if (!isLabel) names.add(node.name);
    return undefined;
  });
  return names;
}
