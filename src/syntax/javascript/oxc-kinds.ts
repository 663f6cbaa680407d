import type { Span } from '../../model/span.ts';
import { interned } from '../../support/text.ts';

// How oxc's tree corresponds to that of the tree-sitter grammars, in which patterns are read.

/** Any node of oxc's. Its fields are read by name, from tables. */
export type Estree = Span & { type: string; [field: string]: unknown };

/** Types whose kind is not their own name in snake case, without `TS`. */
const KINDS: Readonly<Record<string, string>> = {
  AccessorProperty: 'public_field_definition',
  ArrayExpression: 'array',
  ArrowFunctionExpression: 'arrow_function',
  ClassExpression: 'class',
  ConditionalExpression: 'ternary_expression',
  DoWhileStatement: 'do_statement',
  ExportAllDeclaration: 'export_statement',
  ExportDefaultDeclaration: 'export_statement',
  ExportNamedDeclaration: 'export_statement',
  ForOfStatement: 'for_in_statement',
  Hashbang: 'hash_bang_line',
  ImportAttribute: 'pair',
  ImportDeclaration: 'import_statement',
  ImportExpression: 'call_expression',
  ImportNamespaceSpecifier: 'namespace_import',
  JSXClosingFragment: 'jsx_closing_element',
  JSXExpressionContainer: 'jsx_expression',
  JSXFragment: 'jsx_element',
  JSXNamespacedName: 'jsx_namespace_name',
  JSXOpeningFragment: 'jsx_opening_element',
  JSXSpreadAttribute: 'jsx_expression',
  JSXSpreadChild: 'jsx_expression',
  LogicalExpression: 'binary_expression',
  ObjectExpression: 'object',
  PrivateIdentifier: 'private_property_identifier',
  PropertyDefinition: 'public_field_definition',
  RestElement: 'rest_pattern',
  StaticBlock: 'class_static_block',
  TaggedTemplateExpression: 'call_expression',
  TemplateLiteral: 'template_string',
  ThisExpression: 'this',
  TSAbstractAccessorProperty: 'public_field_definition',
  TSAbstractMethodDefinition: 'abstract_method_signature',
  TSAbstractPropertyDefinition: 'public_field_definition',
  TSCallSignatureDeclaration: 'call_signature',
  TSConstructSignatureDeclaration: 'construct_signature',
  TSDeclareFunction: 'function_signature',
  TSEnumMember: 'enum_assignment',
  TSExportAssignment: 'export_statement',
  TSIndexedAccessType: 'lookup_type',
  TSMappedType: 'object_type',
  TSNamespaceExportDeclaration: 'export_statement',
  TSNullKeyword: 'literal_type',
  TSTypeLiteral: 'object_type',
  TSTypeParameterDeclaration: 'type_parameters',
  TSTypeParameterInstantiation: 'type_arguments',
  TSUndefinedKeyword: 'literal_type',
};

const known = new Map(Object.entries(KINDS));

export function usualKind(type: string): string {
  let kind = known.get(type);
  if (kind === undefined) {
    const words = type.replace(/^TS/, '').replace(/^JSX/, 'Jsx');
    kind = type.endsWith('Keyword') ? 'predefined_type' : words.replace(/\B[A-Z]/g, '_$&').toLowerCase();
    kind = interned(kind);
    known.set(type, kind);
  }
  return kind;
}

const ROLES: Readonly<Record<string, string>> = {
  id: 'name',
  init: 'value',
  callee: 'function',
  tag: 'function',
  quasi: 'arguments',
  test: 'condition',
  consequent: 'consequence',
  alternate: 'alternative',
  typeAnnotation: 'type',
  returnType: 'return_type',
  param: 'parameter',
  block: 'body',
  imported: 'name',
  exported: 'alias',
};

const ROLES_BY_TYPE: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  ArrowFunctionExpression: { params: 'parameter' },
  ExportSpecifier: { local: 'name' },
  ForStatement: { init: 'initializer', update: 'increment' },
  ImportSpecifier: { local: 'alias' },
  MethodDefinition: { key: 'name' },
  NewExpression: { callee: 'constructor' },
  PropertyDefinition: { key: 'name' },
  SwitchCase: { test: 'value', consequent: 'body' },
  TSMethodSignature: { key: 'name' },
  TSPropertySignature: { key: 'name' },
  TSTypeAliasDeclaration: { typeAnnotation: 'value' },
  TSTypeReference: { typeName: 'name' },
  TryStatement: { finalizer: 'body' },
};

export function roleOf(type: string, key: string): string {
  return ROLES_BY_TYPE[type]?.[key] ?? ROLES[key] ?? key;
}

/** Kinds that leave the `;` or `,` after them to their parent. */
export const MEMBERS: ReadonlySet<string> = new Set([
  'abstract_method_signature',
  'call_signature',
  'construct_signature',
  'field_definition',
  'index_signature',
  'method_signature',
  'property_signature',
  'public_field_definition',
]);

/** Types that hold their own type annotation. */
export const ANNOTATED: ReadonlySet<string> = new Set(['Identifier', 'ArrayPattern', 'ObjectPattern', 'RestElement']);

export const LEAVES: ReadonlySet<string> = new Set([
  'hash_bang_line',
  'this',
  'this_type',
  'super',
  'private_property_identifier',
  'predefined_type',
]);

/** Whether the grammars have no node for it, and give its parts to its parent. */
export function isTransparent(node: Estree, parent: Estree, key: string): boolean {
  switch (node.type) {
    case 'ChainExpression':
    case 'ImportDefaultSpecifier':
    case 'JSXEmptyExpression':
    case 'TSExternalModuleReference':
      return true;
    case 'TSTypeParameter':
      return parent.type === 'TSInferType';
    case 'TSEnumMember':
      return !node.initializer;
    case 'TSTypeAnnotation':
      return key === 'returnType'
        ? /^TS(?:Function|Constructor)Type$/.test(parent.type)
        : parent.type === 'TSTypePredicate';
    default:
      return false;
  }
}

export function kindOfEstree(node: Estree, parent: Estree, key: string, isTyped: boolean): string {
  switch (node.type) {
    case 'AssignmentExpression':
      return node.operator === '=' ? 'assignment_expression' : 'augmented_assignment_expression';
    case 'ClassDeclaration':
      return node.abstract ? 'abstract_class_declaration' : node.id ? 'class_declaration' : 'class';
    case 'FunctionDeclaration':
    case 'FunctionExpression': {
      const isDeclaration = node.type === 'FunctionDeclaration' && node.id;
      if (node.generator) return isDeclaration ? 'generator_function_declaration' : 'generator_function';
      return isDeclaration ? 'function_declaration' : 'function_expression';
    }
    case 'AccessorProperty':
    case 'PropertyDefinition':
      return isTyped ? 'public_field_definition' : 'field_definition';
    case 'SwitchCase':
      return node.test ? 'switch_case' : 'switch_default';
    case 'TSModuleDeclaration':
      return node.kind === 'namespace' ? 'internal_module' : 'module';
    case 'TSTypeAnnotation': {
      const inner = node.typeAnnotation as Estree;
      if (inner.type !== 'TSTypePredicate' || key !== 'returnType') return 'type_annotation';
      return inner.asserts ? 'asserts_annotation' : 'type_predicate_annotation';
    }
    case 'TSTypeOperator':
      return node.operator === 'keyof'
        ? 'index_type_query'
        : node.operator === 'unique'
          ? 'predefined_type'
          : 'readonly_type';
    case 'TSImportEqualsDeclaration':
      return (node.moduleReference as Estree).type === 'TSExternalModuleReference'
        ? 'import_statement'
        : 'import_alias';
    case 'VariableDeclaration':
      return node.kind === 'var'
        ? 'variable_declaration'
        : String(node.kind).endsWith('using')
          ? 'using_declaration'
          : 'lexical_declaration';
    case 'TSThisType':
      return parent.type === 'TSTypePredicate' ? 'this' : 'this_type';
    case 'TSTypePredicate':
      return node.asserts ? 'asserts' : 'type_predicate';
    default:
      return usualKind(node.type);
  }
}

export function kindOfName(name: string, parent: Estree, key: string, isTyped: boolean): string {
  if (parent.type === 'TSMappedType') return 'type_identifier';
  if (key === 'label' && !parent.type.startsWith('TS')) return 'statement_identifier';
  if ((key === 'property' || key === 'key') && !parent.computed) return 'property_identifier';
  if (parent.type === 'JSXAttribute' || parent.type === 'TSEnumMember')
    return key === 'initializer' ? 'identifier' : 'property_identifier';
  if (name === 'undefined' || name === 'this') return name;
  const namesType =
    /^TS(?:TypeReference|TypeParameter|ClassImplements|Interface\w+|TypeAliasDeclaration)$/.test(parent.type) ||
    (isTyped && key === 'id' && parent.type.startsWith('Class'));
  return namesType ? 'type_identifier' : 'identifier';
}
