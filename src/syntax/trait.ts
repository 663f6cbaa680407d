/** What the code above `syntax/` asks of a kind of node, so that it need not know any grammar. */
interface Traits {
  // Values
  /** `null`, `undefined` or `None`. */
  absent: string;
  await: string;
  binary: string;
  unary: string;
  /** Python's `and` and `or`. */
  logical: string;
  /** It has its operand's value, and names its type. */
  cast: string;
  /** It has its operand's type: `await a`, `&a`, `a?`. */
  keepsType: string;
  construction: string;
  /** Several values with commas between them. */
  valueList: string;
  /** A string that may hold code, and that code with its braces. */
  interpolated: string;
  /** The name of a member or of a key. */
  propertyName: string;

  // Bindings
  assignment: string;
  /** A declaration that may have no value. */
  declarator: string;
  /** A declaration whose value is fixed when the program is compiled. */
  constant: string;
  /** It holds declarations that are seen in all of their function. */
  hoisted: string;
  mutability: string;
  parameter: string;
  /** A binder whose name does not simply get the value: `a += b`, `with b as a`. */
  indirect: string;
  /** Several targets with commas between them. */
  targetList: string;
  export: string;
  /** What stands in it runs whenever it does. */
  unconditional: string;

  // Types
  class: string;
  /** The declaration of a type whose fields can be looked up. */
  typeDeclaration: string;
  /** The methods of a type that is declared elsewhere. */
  implementation: string;
  /** A function with a `this` of its own. */
  ownSelf: string;
  field: string;
  /** It makes a field of a constructor's parameter. */
  fieldModifier: string;
  /** It stands before the name of a member. */
  modifier: string;
  typeName: string;
  /** It says nothing about which type it holds. */
  typeWrapper: string;
  union: string;
  generic: string;
}

export type Trait = keyof Traits;

/** For each trait, a language's kinds that have it, with white space between them. */
export type TraitTable = Partial<Traits>;
