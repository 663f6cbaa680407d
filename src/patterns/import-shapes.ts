import { contains } from '../model/span.ts';
import type { Language } from '../syntax/language.ts';
import type { Node } from '../syntax/node.ts';
import type { Imported, Token, Variable } from '../syntax/syntax.ts';
import type { Hole } from './holes.ts';
import type { Spelt } from './spelling.ts';

/** What an import statement of a pattern asks for. Only where a module is named by a path, and not by a string. */
export function importedBy(statement: Node, { semantics }: Language, { holes, text }: Spelt): Imported[] | undefined {
  if (!semantics?.importKinds.includes(statement.kind)) return undefined;
  const holeNamed = (name: string): Hole | undefined =>
    holes.find((each) => contains(statement, each) && text.slice(each.start, each.end) === name)?.hole;
  const segment = (name: string): Token | Variable => {
    const hole = holeNamed(name);
    return hole ? { type: 'variable', name: hole.name } : { type: 'token', text: name };
  };
  const isSpread = (name = ''): boolean => holeNamed(name)?.marks === '$$$';
  const imports = semantics
    .importsOf(statement)
    .filter(({ member, module }) => !isSpread(member?.name) && !module.some(isSpread));
  if (imports.length === 0 || imports.some(({ source }) => source.kind.includes('string'))) return undefined;
  return imports.map(({ module, member, local }) => ({
    module: module.map(segment),
    member: member && segment(member.name),
    local: local?.node.previous?.kind === 'as' ? segment(local.name) : undefined,
  }));
}
