import type { Program } from 'oxc-parser';
import type { Span } from '../../model/span.ts';
import { inRole, joined, Node } from '../node.ts';
import type { Tree } from '../tree.ts';
import { oxc, realised } from './oxc.ts';
import { blockOf } from './oxc-blocks.ts';
import { insertInOrder, regroup } from './oxc-groups.ts';
import type { Estree } from './oxc-kinds.ts';
import { ANNOTATED, isTransparent, kindOfEstree, kindOfName, LEAVES, MEMBERS, roleOf, usualKind } from './oxc-kinds.ts';
import { bareSpan, importKeyword, kindOfQualified, leaf, literal, nested, qualified, template } from './oxc-leaves.ts';
import { withTokens } from './oxc-tokens.ts';
import { Unread } from './oxc-unread.ts';
import { jsxText } from './repair.ts';

/** oxc's reading of a script, in the shape of the tree-sitter grammar, so that one matcher serves both. */
export function treeOfScript(program: Program, grammar: string, source: string, span: Span): Tree {
  const root = new Converter(source, grammar !== 'JavaScript').block('program', program as unknown as Estree, span);
  return { grammar, root, errors: () => [] };
}

class Converter {
  readonly #source: string;
  readonly #isTyped: boolean;
  readonly #keys = oxc().visitorKeys;

  constructor(source: string, isTyped: boolean) {
    this.#source = source;
    this.#isTyped = isTyped;
  }

  node(kind: string, from: Estree, span: Span = from, parts?: () => Node[]): Node {
    const last = this.#source[span.end - 1];
    const end = (last === ';' || last === ',') && MEMBERS.has(kind) ? span.end - 1 : span.end;
    return new Node(this.#source, kind, span.start, end, true, new Unread(this, from, parts));
  }

  childrenOf({ kind, start, end }: Node, from: Estree, parts: Node[] = this.#parts(from)): Node[] {
    return regroup(kind, withTokens(this.#source, start, end, parts, kind.startsWith('jsx_')), this.#isTyped);
  }

  block(kind: string, from: Estree, span: Span = from): Node {
    return blockOf(this.#source, kind, from, span, (statement) => this.#plain(statement, from, 'body') as Node);
  }

  #parts(parent: Estree, skipped?: string): Node[] {
    const parts: Node[] = [];
    const keys = this.#keys[parent.type] ?? [];
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at] as string;
      const value = key === skipped ? undefined : (parent[key] as Estree | (Estree | null)[] | null);
      if (!value) continue;
      if (!Array.isArray(value)) this.#add(parts, value, parent, key);
      else for (let index = 0; index < value.length; index++) this.#add(parts, value[index], parent, key);
    }
    return parts;
  }

  #add(parts: Node[], child: Estree | null | undefined, parent: Estree, key: string): void {
    if (!child) return;
    const converted = this.#convert(realised(child), parent, key);
    const role = roleOf(parent.type, key);
    if (!Array.isArray(converted)) insertInOrder(parts, converted, role);
    else for (const node of converted) insertInOrder(parts, node, role);
  }

  /** Several nodes where the grammars have none for this one, and give its parts to its parent. */
  #convert(node: Estree, parent: Estree, key: string): Node | Node[] {
    const isParameter = key === 'params' && this.#isTyped && !parent.type.startsWith('TSTypeParameter');
    if (
      isParameter &&
      (parent.type !== 'ArrowFunctionExpression' || this.#source.slice(parent.start, node.start).includes('('))
    ) {
      return this.#parameter(node);
    }
    if (parent.type === 'TSIndexSignature' && key === 'parameters') {
      return [
        leaf(this.#source, 'identifier', bareSpan(this.#source, node)),
        ...this.#parts(node.typeAnnotation as Estree),
      ];
    }
    const annotation = ANNOTATED.has(node.type) ? (node.typeAnnotation as Estree | null) : null;
    const own = this.#plain(node, parent, key);
    if (!annotation) return own;
    return [own, inRole('type', this.node('type_annotation', annotation))].flat();
  }

  #parameter(node: Estree): Node {
    const inner = (node.parameter ?? node) as Estree;
    const target = (inner.type === 'AssignmentPattern' ? inner.left : inner) as Estree;
    const decorators = [...new Set([node, inner, target])].flatMap((each) => (each.decorators ?? []) as Estree[]);
    const span = { start: Math.min(node.start, decorators[0]?.start ?? node.start), end: node.end };
    return this.node(target.optional ? 'optional_parameter' : 'required_parameter', node, span, () => {
      const [pattern, ...type] = [this.#convert(target, node, 'pattern')].flat();
      const value = inner === target ? [] : [this.#convert(inner.right as Estree, inner, 'right')].flat();
      const prefix = decorators.map((each) => this.node('decorator', each));
      return [...prefix, inRole('pattern', pattern as Node), ...type, ...value.map((each) => inRole('value', each))];
    });
  }

  #plain(node: Estree, parent: Estree, key: string): Node | Node[] {
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
      // The `const` of `as const` is a keyword.
      if (node.name === 'const' && parent.type === 'TSTypeReference') return [];
      return leaf(
        this.#source,
        kindOfName(node.name as string, parent, key, this.#isTyped),
        bareSpan(this.#source, node),
      );
    }

    const isMember = node.type === 'MemberExpression' && !node.computed && !parent.type.startsWith('TS');
    return isMember || node.type === 'CallExpression'
      ? this.node(usualKind(node.type), node)
      : this.#rarer(node, parent, key);
  }

  #rarer(node: Estree, parent: Estree, key: string): Node | Node[] {
    switch (node.type) {
      case 'TSQualifiedName':
        return qualified(this.#source, node, kindOfQualified(parent));
      case 'JSXMemberExpression':
        return qualified(this.#source, node, 'member_expression');
      case 'MetaProperty':
        return this.node('meta_property', node, node, () => []);
      case 'TSNamedTupleMember': {
        const [label, ...type] = this.#parts(node) as [Node, ...Node[]];
        const colon = { start: this.#source.indexOf(':', label.end), end: node.end };
        const parts = (): Node[] => [label, this.node('type_annotation', node, colon, () => type)];
        return this.node(node.optional ? 'optional_parameter' : 'required_parameter', node, node, parts);
      }
      case 'BlockStatement':
      case 'TSModuleBlock':
        return this.block('statement_block', node);
      case 'Literal':
        return literal(this.#source, node);
      case 'ArrayPattern':
      case 'ObjectPattern':
      case 'RestElement': {
        const parts = (): Node[] => this.#parts({ ...node, decorators: null }, 'typeAnnotation');
        return this.node(usualKind(node.type), node, bareSpan(this.#source, node), parts);
      }
      case 'TemplateLiteral':
      case 'TSTemplateLiteralType':
        return template(this.#source, node, () => this.#parts(node, 'quasis'), this.#isTyped);
      case 'JSXText':
        return jsxText(this.#source, node);
      case 'JSXElement':
        return node.closingElement
          ? this.node('jsx_element', node)
          : this.node('jsx_self_closing_element', node.openingElement as Estree);
      case 'ImportExpression':
        return this.node('call_expression', node, node, () => [
          importKeyword(this.#source, node),
          ...this.#parts(node),
        ]);
      case 'MemberExpression':
        if (/^TS(?:ClassImplements|InterfaceHeritage)$/.test(parent.type))
          return qualified(this.#source, node, 'nested_type_identifier');
        return node.computed ? this.#subscript(node) : this.node('member_expression', node);
      case 'Property':
        return this.#property(node, parent);
      case 'MethodDefinition':
      case 'TSAbstractMethodDefinition':
        return this.#method(node);
      case 'ImportSpecifier':
      case 'ExportSpecifier': {
        const isRenamed = (node.local as Estree).start !== ((node.imported ?? node.exported) as Estree).start;
        const twin = node.imported ? 'local' : 'exported';
        return this.node(usualKind(node.type), node, node, () => this.#parts(node, isRenamed ? undefined : twin));
      }
      case 'TSTypeReference':
      case 'TSClassImplements':
      case 'TSInterfaceHeritage':
        return node.typeArguments
          ? this.node('generic_type', node)
          : this.#parts(node).map((each) => inRole(undefined, each));
      case 'TSNullKeyword':
      case 'TSUndefinedKeyword':
        return joined('literal_type', [leaf(this.#source, node.type === 'TSNullKeyword' ? 'null' : 'undefined', node)]);
      case 'TSUnionType':
      case 'TSIntersectionType':
        return nested(usualKind(node.type), withTokens(this.#source, node.start, node.end, this.#parts(node)));
      case 'ExportNamedDeclaration':
      case 'ExportDefaultDeclaration':
        return this.#export(node);
    }
    if (key === 'left' && node.type === 'VariableDeclaration') {
      return this.#parts((node.declarations as Estree[])[0] as Estree).map((each, at) =>
        at === 0 ? inRole('left', each) : each,
      );
    }
    if (isTransparent(node, parent, key)) return this.#parts(node).map((each) => inRole(undefined, each));
    const kind = kindOfEstree(node, parent, key, this.#isTyped);
    if (LEAVES.has(kind)) return leaf(this.#source, kind, node);
    if (!node.declare || kind === 'public_field_definition' || !this.#source.startsWith('declare', node.start)) {
      return this.node(kind, node);
    }
    if (node.kind === 'global') return this.node('ambient_declaration', node, node, () => this.#parts(node, 'id'));
    const start = node.start + this.#source.slice(node.start + 7, node.end).search(/\S/) + 7;
    return this.node('ambient_declaration', node, node, () => [this.node(kind, node, { start, end: node.end })]);
  }

  #subscript(node: Estree): Node {
    const parts = (): Node[] => this.#parts(node).map((each, at) => (at === 1 ? inRole('index', each) : each));
    return this.node('subscript_expression', node, node, parts);
  }

  #property(node: Estree, parent: Estree): Node {
    const isPattern = parent.type === 'ObjectPattern';
    if (node.method || node.kind !== 'init')
      return this.node('method_definition', node, node, () => this.#signature(node));
    if (!node.shorthand) return this.node(isPattern ? 'pair_pattern' : 'pair', node);
    const name = leaf(this.#source, `shorthand_property_identifier${isPattern ? '_pattern' : ''}`, node.key as Estree);
    const value = node.value as Estree;
    if (value.type !== 'AssignmentPattern') return name;
    return this.node('object_assignment_pattern', node, node, () => [
      inRole('left', name),
      ...this.#parts(value, 'left'),
    ]);
  }

  #signature(node: Estree): Node[] {
    const own = this.#parts(node, 'value').map((each) => (each.role === 'key' ? inRole('name', each) : each));
    return [...own, ...this.#parts(node.value as Estree)];
  }

  /** In TypeScript's grammar, the decorators of a method stand before it. */
  #method(node: Estree): Node[] {
    const hasBody = Boolean((node.value as Estree).body) || node.type !== 'MethodDefinition';
    const kind = hasBody ? usualKind(node.type) : 'method_signature';
    const decorators = this.#isTyped ? (node.decorators as Estree[]) : [];
    const after = decorators.at(-1)?.end;
    const first =
      after && withTokens(this.#source, after, (node.key as Estree).start, []).find((each) => !each.isComment);
    const span = after ? { start: (first || (node.key as Estree)).start, end: node.end } : node;
    const own = this.node(kind, node, span, () => this.#signature(after ? { ...node, decorators: null } : node));
    return [...decorators.map((each) => this.node('decorator', each)), own];
  }

  /** Decorators that stand before `export` belong to the export. */
  #export(node: Estree): Node {
    const declaration = node.declaration as Estree | null;
    const decorators = ((declaration?.decorators ?? []) as Estree[]).filter(({ start }) => start < node.start);
    if (!declaration || !decorators[0]) return this.node('export_statement', node);
    return this.node('export_statement', node, { start: decorators[0].start, end: node.end }, () => [
      ...decorators.map((each) => this.node('decorator', each)),
      ...this.#parts({ ...node, declaration: { ...declaration, decorators: [] } }),
    ]);
  }
}
