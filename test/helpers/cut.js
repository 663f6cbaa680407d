import { trimmed } from '../../src/model/span.ts';
import { parse, spanOf, syntaxErrors } from '../../src/syntax/ast-grep.ts';

/** Nodes that are a part of one token to a reader, or that have no text of their own. */
const NOT_CODE =
  /string_(?:content|fragment|start|end)|literal_content|escape|regex_|doc_comment|comment_marker|jsx_text|format_|type_conversion$|interpolation|line_continuation|html_character/;

/** The nodes of a source text from which patterns can be cut; none if it has syntax errors. */
export function cuttableNodes(grammar, source) {
  const root = parse(grammar, source);
  if (syntaxErrors(root, grammar).length > 0) return [];
  return root.findAll({ rule: { pattern: '$_' } }).filter((node) => {
    const { start, end } = spanOf(node);
    if (end - start > 400 || node.isLeaf() || !node.parent() || NOT_CODE.test(node.kind())) return false;
    // A `$NAME` in the code would be a metavariable in the pattern.
    return !/\$[A-Z_$]/.test(source.slice(start, end));
  });
}

/** A pattern made from a node: each of its children becomes a metavariable when `pick()` says so. */
export function cutPattern(node, source, pick) {
  const span = trimmed(source, spanOf(node));
  const captures = {};
  let pattern = '';
  let position = span.start;
  for (const child of node.children()) {
    const { start, end } = trimmed(source, spanOf(child));
    const isWhole = start === span.start && end === span.end;
    const touchesWord = /[\w$]/.test(source[start - 1] ?? '') || /[\w$]/.test(source[end] ?? '');
    if (
      !child.isNamed() ||
      isWhole ||
      touchesWord ||
      /comment/.test(child.kind()) ||
      NOT_CODE.test(child.kind()) ||
      !pick(child)
    )
      continue;
    const name = `V${Object.keys(captures).length}`;
    captures[name] = source.slice(start, end);
    pattern += `${source.slice(position, start)}$${name}`;
    position = end;
  }
  const margin = /^[ \t]*/.exec(source.slice(source.lastIndexOf('\n', span.start) + 1))[0];
  return { pattern: margin + pattern + source.slice(position, span.end), span, captures };
}
