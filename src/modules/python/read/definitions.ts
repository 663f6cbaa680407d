import type { SgNode } from '@ast-grep/napi';
import { kindOf } from '../../../syntax/ast-grep.ts';
import { type ModuleFacts, pointOf } from '../../facts.ts';
import type { Skeleton } from '../../tree-facts.ts';
import { fieldText } from '../../tree-facts.ts';
import { MAIN_GUARD } from './imports.ts';
import { MODEL_FIELD } from './skeleton.ts';

const COMPOUND =
  /^(?:block|(?:if|try|with|for|while|match)_statement|(?:elif|else|except|except_group|finally|case)_clause)$/;
/** Decorators that change a definition without registering it anywhere. */
const PLAIN_DECORATOR =
  /^@(?:\w+\.)*(?:dataclass|define|frozen|lru_cache|cache|wraps|total_ordering|(?:async)?contextmanager|overload|final|runtime_checkable|unique|deprecated|singledispatch)\b/;
const HANDLER_DECORATOR =
  /^@(?:(?:\w+\.)+(?:route|api_route|get|post|put|patch|delete|websocket|on|on_event|event|command|group|callback|task|tool|function|\w*handler)|shared_task|task|dag|flow|receiver|hookimpl|command|route)\b/;
/** A method's name where it is defined or called is not that of a function. */
const OF_A_METHOD = String.raw`(?:\bdef \w+(?=\(\s*(?:self|cls)\b)|\b(?:self|cls)\.\w+)`;
const WORD = /[\p{L}_][\p{L}\p{N}_]*/gu;

/**
 * Lists the names that the module binds. Python has no `export`, so only those that could be dead get a place:
 * public functions, classes and constants which the file neither uses itself, nor lists in `__all__`, nor registers.
 */
export function readDefinitions({ source, root, spanOf }: Skeleton, code: string, facts: ModuleFacts): void {
  const names = new Map<string, SgNode | undefined>();
  const bindAll = (text: string): void => {
    for (const name of text.match(WORD) ?? []) names.set(name, undefined);
  };
  const pending = root.children().reverse();
  for (let node = pending.pop(); node; node = pending.pop()) {
    const kind = kindOf(node);
    if (kind === 'function_definition' || kind === 'class_definition') {
      const name = node.field('name');
      // A base class such as `Model`, or a metaclass, may keep a list of its subclasses.
      const registers =
        kind === 'class_definition' &&
        (/\bmetaclass\b|\.Model\b|\bBase\b|TestCase\b/.test(fieldText(node, 'superclasses')) ||
          MODEL_FIELD.test(node.text()));
      if (name) names.set(name.text(), registers ? undefined : name);
    } else if (kind === 'decorated_definition') {
      const decorators = node
        .children()
        .filter((child) => kindOf(child) === 'decorator')
        .map((child) => child.text());
      const definition = node.field('definition');
      if (decorators.some((text) => HANDLER_DECORATOR.test(text))) facts.runs ??= 'handlers';
      if (definition && decorators.every((text) => PLAIN_DECORATOR.test(text))) pending.push(definition);
      else if (definition) bindAll(fieldText(definition, 'name'));
    } else if (kind === 'expression_statement') {
      for (let value = node.child(0); value && kindOf(value).endsWith('assignment'); value = value.field('right')) {
        const target = value.field('left');
        const text = target?.text() ?? '';
        if (target && /^[A-Z][A-Z\d_]*$/.test(text)) names.set(text, target);
        else if (target && !/^(?:attribute|subscript)$/.test(kindOf(target))) bindAll(text);
      }
    } else if (kind === 'type_alias_statement') bindAll(/^type\s+(\w+)/.exec(node.text())?.[1] ?? '');
    else if (COMPOUND.test(kind)) {
      if (kind === 'if_statement' && MAIN_GUARD.test(fieldText(node, 'condition'))) facts.runs = 'program';
      if (kind === 'for_statement') bindAll(fieldText(node, 'left'));
      for (const child of node.children().reverse()) pending.push(child);
    } else if (kind === 'with_clause' || kind === 'case_pattern') bindAll(node.text());
  }
  for (const [, name = ''] of code.matchAll(/\b(\w+)[ \t]*:=/g)) if (!names.has(name)) bindAll(name);

  const counts = new Map<string, number>();
  const candidates = [...names].filter(([name, node]) => node && /^[A-Za-z]\w*$/.test(name)).map(([name]) => name);
  for (const word of candidates.length > 0
    ? (code.match(new RegExp(`\\b(?:${candidates.join('|')})\\b(?<!${OF_A_METHOD})`, 'g')) ?? [])
    : []) {
    counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  for (const [name, node] of names) {
    const mayBeDead = node && counts.get(name) === 1 && source.suffix !== '.pyi';
    facts.exports.push(mayBeDead ? { name, at: pointOf(source.lines(), spanOf(node).start) } : { name });
  }
}
