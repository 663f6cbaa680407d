import { FIXABLE, UNUSED_SUPPRESSION } from '../checks/table.ts';
import { withoutExport } from '../fix/exports.ts';
import { exportsOf } from '../graph/exports.ts';
import type { ModuleGraph } from '../graph/graph.ts';
import type { Edit, Span } from '../model/span.ts';
import { applyEdits, shifted } from '../model/span.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { familyOf } from '../modules/families.ts';
import type { Analysis } from '../pipeline/analyse.ts';
import { directivesIn } from '../scan/directives.ts';
import { ensure } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { escapeRegex } from '../support/text.ts';
import { openSource, type Source } from '../syntax/source.ts';
import { suffixOf } from '../syntax/table.ts';

/** Gives each finding of a built-in check its fix, or the reason why it has none. */
export async function withCheckFixes(
  violations: readonly Violation[],
  workspace: Workspace,
  analysis: Analysis,
): Promise<Violation[]> {
  const graph = violations.some(({ id }) => id === 'broken_import' || id === 'dead_export')
    ? await analysis.graph?.()
    : undefined;
  const sources = new Map<string, Source>();
  const exportsFixed = new Set<string>();
  const editFor = (violation: Violation, source: Source): Edit | string | undefined => {
    const { id, file } = violation;
    if (id === UNUSED_SUPPRESSION) return withoutSuppression(violation, source);
    if (id === 'broken_import' && graph) return redirected(violation, source, graph);
    return id === 'dead_export' && graph
      ? unexported(violation, source, graph, exportsFixed.has(file), () => exportsFixed.add(file))
      : undefined;
  };
  return violations.map((violation) => {
    if (!FIXABLE.includes(violation.id)) return violation;
    const { file } = violation;
    const source = ensure(sources, file, () => openSource(suffixOf(file), readText(workspace, file) ?? ''));
    const edit = editFor(violation, source);
    if (typeof edit !== 'object') return { ...violation, fixRefusal: edit };
    return { ...violation, fix: { ...source.lines().locate(edit), text: edit.text } };
  });
}

function redirected(violation: Violation, source: Source, graph: ModuleGraph): Edit | string {
  const module = graph.modules.get(violation.file);
  const link = module?.links.find(
    ({ fact, missing }) => missing && fact.at[0] === violation.line && fact.at[1] === violation.column,
  );
  const meant = link?.missing?.correction?.();
  if (!module || !link || meant === undefined) return 'there is no one file that is surely meant';
  const [mended] = module.linker.link(module.path, { ...link.fact, from: meant });
  if (
    !mended?.targets.length ||
    mended.targets.includes(module.path) ||
    link.fact.names?.some((name) => exportsOf(graph).lacks(mended, name))
  )
    return `"${meant}" does not export what is imported`;
  const { start, end } = source.lines().spanOf(violation);
  const at = source.text.slice(start, end).search(new RegExp(`(?<=['"\`])${escapeRegex(link.fact.from)}(?=['"\`])`));
  return at < 0 || /['"`\\]/.test(meant) || /[?!#]/.test(link.fact.from)
    ? 'the path is not written plainly'
    : { start: start + at, end: start + at + link.fact.from.length, text: meant };
}

/** In a file without imports, one export goes in each pass, so that the last is seen to be the last. */
function unexported(
  { file, match: name }: Violation,
  { blocks, text }: Source,
  graph: ModuleGraph,
  hasOther: boolean,
  note: () => void,
): Edit | string | undefined {
  const [block] = blocks;
  if (familyOf(file) !== 'javascript' || !block) return 'the language has no `export` to take away';
  for (const { path, facts, links } of graph.modules.values()) {
    const isNamed = facts
      ? links.some(({ fact, targets }) => targets.includes(file) && fact.names?.includes(name))
      : familyOf(path) === 'javascript' && readText(graph.workspace, path)?.includes(name);
    if (isNamed) return `${path} still names it`;
  }
  const { root } = block.tree();
  const edits = withoutExport(root, name);
  if (typeof edits === 'string') return edits;
  const stays =
    root.items.some(({ kind }) => kind === 'import_statement') ||
    (graph.modules.get(file)?.facts?.exports ?? []).some((each) => isImported(graph, file, each.name));
  if (hasOther && !stays) return undefined;
  note();
  // Overloads and merged declarations lose their keywords together.
  const [start, end] = [edits[0]?.start ?? 0, edits.at(-1)?.end ?? 0];
  return {
    start,
    end,
    text: applyEdits(
      text.slice(start, end),
      edits.map((edit) => ({ ...edit, ...shifted(edit, -start) })),
    ),
  };
}

function isImported({ modules }: ModuleGraph, file: string, name: string): boolean {
  return [...modules.values()].some(({ links }) =>
    links.some(({ fact, targets }) => !fact.as && targets.includes(file) && fact.names?.includes(name)),
  );
}

function withoutSuppression(violation: Violation, source: Source): Edit | string {
  const { text } = source;
  const lines = source.lines();
  const { start, end } = lines.spanOf(violation);
  const comment = text.slice(start, end);
  const directives = directivesIn(comment);
  const directive = directives.find(({ ids }) => ids.includes(violation.identity));
  if (!directive) return 'the comment cannot be read';
  const others = directive.ids.filter((id) => id !== violation.identity);
  if (others.length > 0) return { ...shifted(directive.idsAt, start), text: others.join(', ') };
  // The rest of the comment may be another tool's.
  const rest = comment.slice(0, directive.start) + comment.slice(directive.end);
  if (/[\p{L}\d]/u.test(rest)) return withoutPart(comment, directive, start);
  if (violation.line !== violation.endLine) return 'the comment has more than one line';
  const [lineStart, nextLine] = [lines.offsetOf(violation.line), lines.offsetOf(violation.line + 1)];
  const [before, after] = [text.slice(lineStart, start), text.slice(end, nextLine)];
  // In JSX a comment stands in braces, which go with it. Elsewhere they may be an empty block.
  const isAlone =
    `${before}${after}`.trim() === '' ||
    (/^\s*\{$/.test(before) && /^\}\s*$/.test(after) && source.suffix.endsWith('x'));
  if (isAlone) return { start: lineStart, end: nextLine, text: '' };
  return after.trim() === ''
    ? { start: lineStart + before.trimEnd().length, end, text: '' }
    : { start, end: end + after.search(/\S/), text: /^$|\s$/.test(before) ? '' : ' ' };
}

/** Takes a directive out of a comment that stays. */
function withoutPart(comment: string, { start, end }: Span, offset: number): Edit | string {
  if (start > 0) return { start: offset + comment.slice(0, start).trimEnd().length, end: offset + end, text: '' };
  const next = end + comment.slice(end).search(/\S/);
  const opener = /^(?:#|\/\/)/.exec(comment)?.[0];
  return opener && comment.startsWith(opener, next)
    ? { start: offset, end: offset + next, text: '' }
    : 'the comment says more than this';
}
