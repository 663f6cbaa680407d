// Tells when the host of a URL is no longer the choice of a value that goes into it.

import { modelOf } from '../semantic/model.ts';
import type { Scopes } from '../semantic/scopes.ts';
import { operatorOf } from '../syntax/forms.ts';
import { argumentsOf, calleeOf, lastName } from '../syntax/functions.ts';
import { stringOf } from '../syntax/literals.ts';
import type { Node } from '../syntax/node.ts';
import { underlying } from '../syntax/semantics.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import { latestValue } from './callees.ts';
import { textOf } from './places.ts';

/** Stands for a part that only running the code would tell. */
const UNKNOWN = 'x';
const PLACEHOLDER = /%[^%a-zA-Z]*[a-zA-Z]|\{[^{}]*\}/g;

const HOST = /^(?:[hH]ost(?:name)?|netloc|origin|host_str)$/;

/** The URL of which this is the host, parsed and as the text that it was parsed from. */
export function urlsWithHost(subject: Node, scopes: Scopes): Node[] {
  const { semantics } = scopes;
  const value = textOf(scopes, latestValue(subject, scopes) ?? subject);
  const member = value.kind in semantics.calls ? calleeOf(value, semantics) : value;
  const url = member && member.kind in semantics.members && HOST.test(lastName(member, semantics)) && member.items[0];
  if (!url) return [];
  const parsing = latestValue(url, scopes) ?? underlying(url, semantics);
  return [url, ...(parsing.kind in semantics.calls ? argumentsOf(parsing).slice(0, 1) : [])];
}

/** Whether a value is pasted into a URL at a place where the host is already settled. */
export function followsHost(piece: Node, scopes: Scopes): boolean {
  return /[/?#&]/.test(textBefore(piece, scopes).replace(/^(?:[^/?#]*:)?\/\//, ''));
}

function textBefore(piece: Node, scopes: Scopes): string {
  const { parent } = piece;
  if (!parent) return '';
  const string = /substitution$|^interpolation$/.test(parent.kind) ? parent.parent : undefined;
  if (string) return textBefore(string, scopes) + spelt(string, scopes, parent.start);
  const [left, right] = parent.items;
  if (left && isSum(parent, scopes)) return textBefore(parent, scopes) + (piece === right ? spelt(left, scopes) : '');
  const [format, ...values] = formatting(piece, scopes);
  if (!format) return '';
  const text = spelt(format, scopes);
  const places = [...text.matchAll(PLACEHOLDER)];
  // Where a placeholder names or numbers its value, any of them may be the first.
  const isInOrder = places.every(([written]) => /^(?:\{(?::.*)?\}|%[^([]+)$/.test(written));
  const place = places[isInOrder ? Math.max(0, values.indexOf(piece)) : 0];
  return place ? text.slice(0, place.index).replace(PLACEHOLDER, UNKNOWN) : '';
}

function isSum(node: Node, scopes: Scopes): boolean {
  return scopes.semantics.forms.get(node.kind) === 'operation' && node.items.length === 2 && operatorOf(node) === '+';
}

/** The format string and the values of the `Sprintf`, `format` or `%` that a piece is a part of. */
function formatting(piece: Node, { semantics }: Scopes): readonly Node[] {
  const { parent } = piece;
  const operation = parent?.kind === 'tuple' ? parent.parent : parent;
  const [format, values] = operation?.items ?? [];
  if (operation && format && values && semantics.forms.get(operation.kind) === 'operation')
    return operatorOf(operation) === '%' ? [format, ...(values === parent ? values.items : [values])] : [];
  const call = parent?.parent;
  const isCall = call && (call.kind in semantics.calls || semantics.forms.get(call.kind) === 'macro');
  const callee = isCall ? calleeOf(call, semantics) : undefined;
  if (!call || !callee || !/^(?:format|Sprintf)$/.test(lastName(callee, semantics))) return [];
  const [object] = callee.items;
  return object && object.kind === 'string' ? [object, ...argumentsOf(call)] : argumentsOf(call);
}

/** The text of an expression, or of a string up to an offset. */
function spelt(expression: Node, scopes: Scopes, end?: number): string {
  const node = underlying(expression, scopes.semantics);
  if (isSum(node, scopes)) return node.items.map((part) => spelt(part, scopes)).join('');
  const string = stringOf(node, languageOfGrammar(scopes.tree.grammar));
  if (!string) return modelOf(scopes.tree)?.constants.valueOf(node)?.text ?? UNKNOWN;
  const last = end ?? string.content.end;
  let [text, at] = ['', string.content.start];
  for (const { start, end, items } of string.substitutions.filter(({ start }) => start < last)) {
    text += node.source.slice(at, start) + (items[0] ? spelt(items[0], scopes) : UNKNOWN);
    at = end;
  }
  return text + node.source.slice(at, last);
}
