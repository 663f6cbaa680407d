import type { Respelling } from '../patterns/capture.ts';
import { findHoles } from '../patterns/holes.ts';
import { modelOf } from '../semantic/model.ts';
import type { Node } from '../syntax/node.ts';
import type { Tree } from '../syntax/tree.ts';
import { type Token, tokenize } from './tokens.ts';

/** The tokens of a pattern or a template, with the file's own words for what it names otherwise. */
export function inFileWords(tokens: readonly Token[], respellings: readonly Respelling[], source: string): Token[] {
  const result = [...tokens];
  for (const { start, end, written } of respellings) {
    const wanted = tokenize(written, findHoles(written));
    for (let at = 0; at < result.length; at++) {
      const isHere = wanted.every((token, offset) => isSame(token, result[at + offset], offset === 0));
      if (!isHere || quoteAround(result, at) || (/^\w/.test(written) && isLabel(result, at, wanted.length))) continue;
      result.splice(at, wanted.length, {
        gap: result[at]?.gap ?? '',
        text: source.slice(start, end),
        isFromFile: true,
      });
    }
  }
  return result;
}

/** Why some name in the template, which is in the file's words, would not mean there what it means in the rule. */
export function misnaming(
  template: readonly Token[],
  respellings: readonly Respelling[],
  node: Node,
  tree: Tree,
): string | undefined {
  const model = modelOf(tree);
  const names = template.filter(({ text, name, isFromFile }, at) => {
    const quote = quoteAround(template, at);
    return (
      !name && !isFromFile && /^[A-Za-z_]/.test(text) && !isLabel(template, at, 1) && (!quote || quote === 'template')
    );
  });
  const has = (word: string | undefined): boolean => names.some(({ text }) => text === word);
  for (const { through, written, start, end } of respellings) {
    const [root, own] = [/^\w+/.exec(written)?.[0], node.source.slice(start, end)];
    if (through === 'alias' && has(root)) return `the file does not import ${root} under that name`;
    if (through !== 'literal' && has(own)) return `the fix and the file both use the name ${own}`;
  }
  for (const token of model ? names : []) {
    const isOwner = /^[.:]$/.test(template[template.indexOf(token) + 1]?.text ?? '');
    if (isOwner && model?.names.isNamesake(node, token.text)) return `${token.text} is no module there`;
    const other = isOwner && !model?.scopes.variableOf(node, token.text) && model?.names.otherNameOf(token.text, node);
    if (other) return `the file imports ${token.text} as ${other}`;
  }
  return undefined;
}

/** A member, a key or a keyword argument. */
function isLabel(tokens: readonly Token[], at: number, length: number): boolean {
  const [before, after, further] = [tokens[at - 1]?.text, tokens[at + length]?.text, tokens[at + length + 1]?.text];
  const isMember = (before === '.' && tokens[at - 2]?.text !== '.') || (before === ':' && tokens[at - 2]?.text === ':');
  return (
    isMember ||
    (/^[({,]$/.test(before ?? '') && ((after === ':' && further !== ':') || (after === '=' && further !== '>')))
  );
}

/** The kind of string in which a token stands. Only a template can have code in it. */
function quoteAround(tokens: readonly Token[], at: number): 'plain' | 'template' | undefined {
  let open: number | undefined;
  for (const [index, { text, name }] of tokens.slice(0, at).entries()) {
    if (name || !/^["'`]$/.test(text) || tokens[index - 1]?.text === '\\') continue;
    if (open === undefined) open = index;
    else if (tokens[open]?.text === text) open = undefined;
  }
  if (open === undefined) return undefined;
  return tokens[open]?.text === '`' || /^r?fr?$/i.test(tokens[open - 1]?.text ?? '') ? 'template' : 'plain';
}

function isSame(wanted: Token, token: Token | undefined, isFirst: boolean): boolean {
  if (!token || token.isFromFile || (!isFirst && wanted.gap !== token.gap)) return false;
  if (wanted.name || token.name) return wanted.text === token.text || wanted.name === token.name;
  return wanted.text === token.text || (/^["']$/.test(wanted.text) && /^["']$/.test(token.text));
}
