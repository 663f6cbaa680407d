import type { TraitTable } from '../trait.ts';

export const TRAITS: TraitTable = {
  await: 'await_expression',
  binary: 'binary_expression',
  unary: 'unary_expression',
  cast: 'type_cast_expression',
  keepsType: 'await_expression reference_expression try_expression',
  assignment: 'assignment_expression',
  declarator: 'let_declaration',
  constant: 'const_item',
  mutability: 'mutable_specifier',
  parameter: 'parameter closure_parameters',
  unconditional: 'expression_statement let_declaration block',
  typeDeclaration: 'struct_item type_item',
  implementation: 'impl_item',
  field: 'field_declaration',
  modifier: 'visibility_modifier',
  typeName: 'type_identifier',
  typeWrapper: 'pointer_type reference_type dynamic_type abstract_type',
  generic: 'generic_type generic_type_with_turbofish',
};
