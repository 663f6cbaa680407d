// Changes to a file that change nothing of what it means. Each gives insertions, as offsets with texts.
import { parse } from '../../src/syntax/ast-grep.ts';
import { grammarOfPath, languageOfGrammar } from '../../src/syntax/table.ts';

/** Nothing may be put inside these. */
const ATOMS = /string|comment|regex|char_literal|rune_literal|^jsx_|lifetime|^label$|import_prefix|^attribute_item$/;
/** A line of a script or of Go may end after these without ending its statement. */
const GOES_ON = /^(?:[([{,.=+]|:=|&&|\|\||=>)$/;

/** The gaps between two tokens of one line, each with the token before it and the number of open brackets. */
function gapsIn(path, text) {
  const tokens = [];
  const visit = (node) =>
    node.isLeaf() || ATOMS.test(node.kind()) ? tokens.push(node) : node.children().forEach(visit);
  visit(parse(grammarOfPath(path), text));
  let depth = 0;
  return tokens.slice(0, -1).flatMap((token, at) => {
    const [after, offset, next] = [token.text(), token.range().end.index, tokens[at + 1]];
    depth += Number(/^[([{]$/.test(after)) - Number(/^[)\]}]$/.test(after));
    const isWithinLine = !text.slice(token.range().start.index, next.range().start.index + 1).includes('\n');
    // A slash before a comment would open another.
    const isSafe =
      isWithinLine && after !== '/' && !token.kind().includes('comment') && !next.kind().includes('comment');
    return isSafe ? [{ offset, after, depth }] : [];
  });
}

const languageOf = (path) => languageOfGrammar(grammarOfPath(path)).id;

function commentAt(language, { depth }) {
  if (language !== 'python') return ' /* a (remark), "quoted" */ ';
  return depth > 0 ? '  # a (remark), "quoted"\n        ' : undefined;
}

function breakAt(language, { after, depth }) {
  if (language === 'python') return depth > 0 ? '\n        ' : ' \\\n        ';
  return language === 'rust' || GOES_ON.test(after) ? '\n' : undefined;
}

const FUNCTIONS = {
  python: (at) =>
    `\n\ndef _unrelated_${at}(first, second):\n    total = first + second * ${at}\n    return [total, "unrelated"]\n`,
  go: (at) =>
    `\nfunc _(first int, second int) int {\n\ttotal := first + second*${at}\n\treturn total // unrelated\n}\n`,
  rust: (at) =>
    `\nfn _unrelated_${at}(first: i32, second: i32) -> i32 {\n    let total = first + second * ${at};\n    total\n}\n`,
  script: (at) =>
    `\nfunction unrelated${at}(first, second) {\n  const total = first + second * ${at};\n  return [total, 'unrelated'];\n}\n`,
};

const between = (textAt) => (path, text, isChosen) =>
  gapsIn(path, text).flatMap((gap) => {
    const inserted = textAt(languageOf(path), gap);
    return inserted !== undefined && isChosen() ? [{ offset: gap.offset, text: inserted }] : [];
  });

export const REWRITES = {
  comments: between(commentAt),
  'line breaks': between(breakAt),
  'functions below'(path, text) {
    const make = FUNCTIONS[languageOf(path)] ?? FUNCTIONS.script;
    return [{ offset: text.length, text: Array.from({ length: 40 }, (_, at) => make(at)).join('') }];
  },
};

/** The new text, and a function that takes a line and column in it back to an offset in the old one. */
export function apply(text, insertions) {
  let result = '';
  const origins = [];
  for (const [at, { offset, text: inserted }] of [...insertions, { offset: text.length, text: '' }].entries()) {
    for (let from = insertions[at - 1]?.offset ?? 0; from < offset; from++) origins.push(from);
    for (let count = 0; count < inserted.length; count++) origins.push(offset);
    result += text.slice(insertions[at - 1]?.offset ?? 0, offset) + inserted;
  }
  const starts = [0, ...Array.from(result.matchAll(/\n/g), ({ index }) => index + 1)];
  return { text: result, originOf: (line, column = 1) => origins[starts[line - 1] + column - 1] ?? text.length };
}
