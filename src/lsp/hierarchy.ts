import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type CallHierarchyItem, type Connection, Range, SymbolKind, type TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { CallGraph } from '../functions/call-graph.ts';
import type { Routine } from '../functions/link/things.ts';
import { listedEdges, routineAt } from '../functions/queries.ts';
import { withProject } from '../pipeline/project.ts';
import { ensure, groupBy } from '../support/collections.ts';
import { Lines } from '../support/lines.ts';
import { readTextOnDisk } from '../workspace/listing.ts';
import { placeOf } from './roots.ts';

const LETTER = String.raw`[\p{ID_Continue}$#]`;
const NAME_BEFORE = new RegExp(`${LETTER}*$`, 'u');
/** A call stands at its name, or at the `new` or the `<` before that. */
const CALLED_NAME = new RegExp(String.raw`^(?:new\s+|[<@])?(?:${LETTER}|\.)*`, 'u');

/** Answers the editor's questions on who calls what, from the text as the editor has it. */
export function serveCallHierarchy(
  connection: Connection,
  documents: TextDocuments<TextDocument>,
  folders: ReadonlySet<string>,
): void {
  /** Opening a tree asks many questions, and they all go to the graph that its first one made. */
  const graphs = new Map<string, CallGraph>();
  const buffersIn = (root: string): Map<string, string> =>
    new Map(
      documents.all().flatMap((document) => {
        const place = placeOf(document.uri, folders);
        return place?.root === root ? [[place.path, document.getText()] as const] : [];
      }),
    );
  const graphOf = async (root: string): Promise<CallGraph> => {
    const { graph } = await withProject({ cwd: root, repo: root, buffers: buffersIn(root) }, async (project) =>
      (await import('../operations/load-graph.ts')).loadCallGraph(project),
    );
    graphs.set(root, graph);
    return graph;
  };
  const related = async (
    { data }: CallHierarchyItem,
    near: 'from' | 'to',
  ): Promise<{ item: CallHierarchyItem; fromRanges: Range[] }[]> => {
    const { root, id } = data as { root: string; id: string };
    const edges = listedEdges(graphs.get(root) ?? (await graphOf(root))).filter((edge) => edge[near].id === id);
    const known = new Map<string, Lines>();
    const linesOf = (path: string): Lines =>
      ensure(known, path, () => new Lines(buffersIn(root).get(path) ?? readTextOnDisk(root, path) ?? ''));
    return [...groupBy(edges, (edge) => edge[near === 'from' ? 'to' : 'from'])].map(([routine, calls]) => ({
      item: itemOf(routine, root),
      fromRanges: calls.map(({ from, line, column }) => {
        const length =
          CALLED_NAME.exec(
            linesOf(from.unit.path)
              .textOf(line)
              .slice(column - 1),
          )?.[0].length || 1;
        return Range.create(line - 1, column - 1, line - 1, column - 1 + length);
      }),
    }));
  };

  const { callHierarchy } = connection.languages;
  callHierarchy.onPrepare(async ({ textDocument, position }) => {
    const place = placeOf(textDocument.uri, folders);
    const graph = place && (await graphOf(place.root));
    const unit = place && graph?.units.get(place.path);
    if (!place || !graph || !unit) return null;
    const [line, column] = [position.line + 1, position.character + 1];
    const text = documents.get(textDocument.uri)?.getText(Range.create(position.line, 0, line, 0)) ?? '';
    const start = column - (NAME_BEFORE.exec(text.slice(0, position.character))?.[0].length ?? 0);
    // The cursor is on the name of a function, on a call, or somewhere within a function.
    const declared = unit.functions.filter(({ fact: { at } }) => at[0] === line && at[1] === start && at[2] > 0);
    const called = graph.edges
      .filter(
        (edge) =>
          edge.from.unit === unit &&
          edge.line === line &&
          (edge.column === start || (edge.column === start - 4 && text.startsWith('new ', edge.column - 1))),
      )
      .map(({ to }) => to);
    const found =
      declared.length > 0 ? declared : called.length > 0 ? [...new Set(called)] : [routineAt(unit, line, column)];
    return found.map((routine) => itemOf(routine, place.root));
  });
  callHierarchy.onIncomingCalls(async ({ item }) =>
    (await related(item, 'to')).map(({ item: from, fromRanges }) => ({ from, fromRanges })),
  );
  callHierarchy.onOutgoingCalls(async ({ item }) =>
    (await related(item, 'from')).map(({ item: to, fromRanges }) => ({ to, fromRanges })),
  );
}

function itemOf({ id, name, unit, fact, entry }: Routine, root: string): CallHierarchyItem {
  const [line, column, length] = fact.at;
  const selectionRange = Range.create(line - 1, column - 1, line - 1, column - 1 + length);
  // The name of an arrow function stands before it, and the range has to hold the name.
  const isNameFirst = line < fact.line || (line === fact.line && column < fact.column);
  const start = isNameFirst ? selectionRange.start : { line: fact.line - 1, character: fact.column - 1 };
  return {
    name,
    kind:
      fact === unit.facts.functions[0]
        ? SymbolKind.Module
        : fact.owner === undefined
          ? SymbolKind.Function
          : SymbolKind.Method,
    detail: entry ? `${unit.path} (${entry.label})` : unit.path,
    uri: pathToFileURL(join(root, unit.path)).href,
    range: { start, end: { line: fact.endLine - 1, character: fact.endColumn - 1 } },
    selectionRange,
    data: { root, id },
  };
}
