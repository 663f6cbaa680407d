import type { TraitTable } from '../trait.ts';

export const TRAITS: TraitTable = {
  binary: 'binary_expression',
  unary: 'unary_expression',
  cast: 'type_assertion_expression',
  valueList: 'expression_list',
  declarator: 'var_spec',
  constant: 'const_spec',
  parameter: 'parameter_declaration variadic_parameter_declaration',
  targetList: 'expression_list',
  unconditional: 'expression_statement var_declaration const_declaration short_var_declaration block',
  typeDeclaration: 'type_spec type_alias',
  field: 'field_declaration',
  typeName: 'type_identifier',
  typeWrapper: 'pointer_type parenthesized_type',
  generic: 'generic_type',
};
