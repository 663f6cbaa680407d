import type { Node } from 'oxc-parser';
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

/** A name with type arguments, and what follows them. Unless it is called, made or inherited from, it is a type. */
const GENERIC = /(?:\.[A-Z][\w$]*)*<(?:[^<>()]|<[^<>()]{0,200}>){1,300}>(?!\s*[(`])/y;

/**
 * Of the lists of imported names, those that appear in the script, and only in types. TypeScript drops such an
 * import, even that of a class. The text settles most cases, and only the code around the rest is parsed.
 */
export function usedOnlyAsTypes(script: Script, lists: readonly (readonly string[])[]): Set<readonly string[]> {
  const { code } = script;
  const candidates = lists.flatMap((names) => {
    const unsure = unsurePlaces(code, names);
    return unsure ? [{ names, unsure }] : [];
  });
  // With decorator metadata, the types of a decorated member are kept as values.
  if (candidates.length === 0 || script.errorOffset !== undefined || /(?:^|[\s(])@[\w$]/.test(code)) return new Set();
  const places = candidates.flatMap(({ unsure }) => unsure);
  const values = places.length > 0 ? valueNames(script.programAround(places)) : new Set();
  return new Set(candidates.map(({ names }) => names).filter((names) => !names.some((name) => values.has(name))));
}

/** Where the names may be values. Undefined if one surely is, or if none appears. */
function unsurePlaces(code: string, names: readonly string[]): number[] | undefined {
  let unsure: number[] | undefined;
  for (const name of names) {
    for (let at = code.indexOf(name); at >= 0; at = code.indexOf(name, at + name.length)) {
      const end = at + name.length;
      if (/[\w$.]/.test(code[at - 1] ?? '') || /[\w$]/.test(code[end] ?? '')) continue;
      VALUE_AFTER.lastIndex = end;
      GENERIC.lastIndex = end;
      if (VALUE_AFTER.test(code) && !code.endsWith('typeof ', at)) return undefined;
      unsure ??= [];
      if (!GENERIC.test(code) || /(?:new|extends|=|(?<![\w$>])<)\s*$/.test(code.slice(Math.max(0, at - 12), at)))
        unsure.push(at);
    }
  }
  return unsure;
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
