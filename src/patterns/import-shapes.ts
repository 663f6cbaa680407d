import { contains } from '../model/span.ts';
import type { Language } from '../syntax/language.ts';
import type { Node } from '../syntax/node.ts';
import { descendants } from '../syntax/node.ts';
import type { Import } from '../syntax/semantics.ts';
import type { Imported, Token, Variable } from '../syntax/syntax.ts';
import type { Hole } from './holes.ts';
import type { Spelt } from './spelling.ts';

/** What an import statement of a pattern asks for. */
export function importedBy(statement: Node, { semantics }: Language, { holes, text }: Spelt): Imported[] | undefined {
  const isGroup = statement.kind === 'import_declaration';
  if (!semantics || !(isGroup || semantics.importKinds.includes(statement.kind)) || statement.kind === 'import_spec')
    return undefined;
  const statements = isGroup ? [...descendants(statement)].filter(({ kind }) => kind === 'import_spec') : [statement];
  const holeNamed = (name: string): Hole | undefined =>
    holes.find((each) => contains(statement, each) && text.slice(each.start, each.end) === name)?.hole;
  const segment = (name: string): Token | Variable => {
    const hole = holeNamed(name);
    return hole ? { type: 'variable', name: hole.name } : { type: 'token', text: name };
  };
  const isSpread = (name = ''): boolean => holeNamed(name)?.marks === '$$$';
  const imports = statements
    .flatMap(semantics.importsOf)
    .filter(({ member, local }) => !isSpread(member?.name) && !isSpread(local?.name));
  const hasHoleInName = ({ source, module }: Import): boolean =>
    module.some(isSpread) ||
    (source.kind.includes('string') &&
      (source.text.includes('=~/') || holes.some((each) => each.start < source.end && each.end > source.start)));
  if (imports.length === 0 || imports.some(hasHoleInName)) return undefined;
  return imports.map(({ module, source, member, local }) => {
    const isNamed =
      local &&
      (local.node.previous?.kind === 'as' || (source.kind.includes('string') && !member && local.node !== source));
    return {
      module: (isGroup ? source.text.slice(1, -1).split('/') : module).map(segment),
      member: member && segment(member.name),
      local: isNamed ? segment(local.name) : undefined,
    };
  });
}
