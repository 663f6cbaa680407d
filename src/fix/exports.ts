import type { Edit } from '../model/span.ts';
import type { Node } from '../syntax/node.ts';

/** The edits that stop a script from exporting a name, or why there are none. */
export function withoutExport(root: Node, name: string): Edit[] | string {
  const statements = root.items.filter(({ kind }) => kind === 'export_statement');
  const edits = statements.map((statement) => editIn(statement, name)).filter((edit) => edit !== undefined);
  const refusal = edits.find((edit) => typeof edit === 'string');
  if (refusal !== undefined || edits.length === 0) return refusal ?? 'only an `export` with a name can be taken away';
  const isWhole = (edit: Edit | string): boolean =>
    typeof edit !== 'string' &&
    statements.some(
      ({ start, end }) => start <= edit.start && edit.start < end && root.source.startsWith('export', edit.start),
    );
  const staysModule =
    statements.length > edits.filter(isWhole).length || root.items.some(({ kind }) => kind === 'import_statement');
  return staysModule ? (edits as Edit[]) : 'without its last export the file would no longer be a module';
}

function editIn(statement: Node, name: string): Edit | string | undefined {
  const { children, items, source } = statement;
  const at = children.findIndex(({ kind }) => kind === 'export');
  const [keyword, next] = [children[at], children[at + 1]];
  if (!keyword || !next || next.kind === 'default') return undefined;
  const clause = items.find(({ kind }) => kind === 'export_clause');
  if (!clause) {
    const declaration = next.kind === 'ambient_declaration' ? (next.items[0] ?? next) : next;
    const parts = /^(?:lexical|variable)_declaration$/.test(declaration.kind) ? declaration.items : [declaration];
    if (!parts.some((part) => part.field('name')?.text === name)) return undefined;
    return parts.length > 1
      ? 'its statement declares other names too'
      : { start: keyword.start, end: next.start, text: '' };
  }
  const index = clause.items.findIndex((specifier) => specifier.items.at(-1)?.text === name);
  const [before, entry, after] = [clause.items[index - 1], clause.items[index], clause.items[index + 1]];
  if (!entry) return undefined;
  if (clause.children.some(({ isComment }) => isComment)) return 'its list has comments';
  if (after) return { start: entry.start, end: after.start, text: '' };
  if (before) return { start: before.end, end: entry.end, text: '' };
  // The other module still has to run, for whatever it does when it loads.
  if (children.some(({ kind }) => kind === 'from') && next.kind !== 'type')
    return 'the module that it comes from would no longer be loaded';
  return {
    start: statement.start,
    end: statement.end + (/^[ \t]*\r?\n/.exec(source.slice(statement.end, statement.end + 80))?.[0].length ?? 0),
    text: '',
  };
}
