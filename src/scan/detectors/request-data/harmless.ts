import type { Filter } from '../../../model/rule.ts';
import { words } from '../../../support/text.ts';
import { RUST_NUMBER } from './conditions.ts';
import { type ByLanguage, type Entry, members, where } from './entry.ts';

/** Conditions that leave `$X` harmless where they have this result. */
function checks(result: boolean, pattern: string[], ...filters: Filter[]): Entry {
  return { pattern, focus: 'X', result, filters };
}

function ofType(types: string): Entry {
  return { pattern: ['$X'], filters: [{ variable: 'X', type: words(types) }] };
}

/** Checks with a `$REGEX`. */
function matches(pattern: string[], keeps: Entry['keeps']): Entry {
  return { ...checks(true, pattern), keeps };
}

const CONVERTED = String.raw`^(?:Number(?:\.parse\w+)?|parse(?:Int|Float)|BigInt|Math\.\w+|int|float|bool|Decimal|(?:uuid\.)?(?:UUID|Parse)|strconv\.(?:Atoi|Itoa|(?:Parse|Format)\w+))$|\.parse::<[iuf]|(?:^|\.)(?:hash(?:Sync|Password)?|(?:hex)?digest)$`;
/** What a store gives for a key is the application's own data. */
const LOOKED_UP = String.raw`(?:^|\.)(?:find(?:One|First|Unique|All|Many|By)\w*|get_object_or_404|\w+By(?:I[dD]|Pk|Name|Email)|\w+_by_(?:id|name|email)|first_or_404|get_or_404|filter_by|Scan|[rR]eadFile(?:Sync)?)$|\.(?:objects|query)\.(?:get|filter|first)$|(?:[uU]sers|[sS]essions|[cC]ache|[sS]tore)\.get$`;
const QUERIED = String.raw`(?:^|\.)_?(?:db|DB|conn|connection|pool|cur|cursor|session|tx|sequelize|knex)\.(?:query|execute|get|all|fetch\w*|Query\w*)$`;
const HARMLESS_RESULTS: Entry[] = [
  { pattern: ['$F($$$)'], filters: [where('F', `${CONVERTED}|${LOOKED_UP}|${QUERIED}`)] },
  {
    pattern: ['$F($ID)'],
    filters: [where('F', String.raw`\.[gG]et[A-Z_]\w*$`), where('ID', String.raw`^[\w.]*(?:\bid|_id|I[dD])$`)],
  },
];
/** To have been seen before makes nothing harmless, a text is no list, and a request vouches for nothing. */
const IS_ALLOW_LIST: Filter = { not: where('LIST', '(?i)cache|seen|visited|pending|^["\'`]|^req(?:uest)?\\b') };
/** It finds all but letters, digits and the like. */
const FINDS_OTHERS = where('REGEX', String.raw`^(?:/|r?["'])(?:\[\^(?:[\w .-]|\\[wd.-])+\]|\\[WD])\+?(?:/\w*g|["'])`);

const SCRIPTS: Entry[] = [
  ...HARMLESS_RESULTS,
  { pattern: ['$LIST.includes($X) ? $X : $OTHER'] },
  { pattern: ['$X.replace($REGEX, $_)'], filters: [FINDS_OTHERS] },
  { pattern: ['+$X', '$A - $B', '$A * $B', '$X | 0', 'z.coerce.number().$$$.parse($X)'] },
  checks(true, [...members('$LIST', 'includes($X) has($X) hasOwnProperty($X)'), '$X in $LIST'], IS_ALLOW_LIST),
  checks(true, ['$LIST[$X]', 'Object.hasOwn($LIST, $X)', '$LIST.indexOf($X) !== -1'], IS_ALLOW_LIST),
  checks(true, ['$LIST.some(($EACH) => $X === $_)', '$LIST.some(($EACH) => $_ === $X)'], IS_ALLOW_LIST),
  checks(false, ['$LIST.indexOf($X) === -1', '$LIST.indexOf($X) < 0'], IS_ALLOW_LIST),
  matches(['$REGEX.test($X)', '$X.match($REGEX)'], 'strictWithBothEnds'),
  { pattern: ['$X'], keeps: 'harmlessInSchema' },
  { pattern: ['$LIST.map(Number)'] },
  // These are chosen by the server.
  { pattern: ['req.file.path', 'req.file.filename', '$REQUEST.nextUrl.origin'] },
  checks(
    true,
    ['$F($X)'],
    where('F', String.raw`(?:^|\.)is(?:IP(?:v[46])?|UUID|Uuid|Int|Integer|Numeric|Alphanumeric|Finite)$`),
  ),
  checks(false, ['isNaN($X)']),
];

const PYTHON: Entry[] = [
  ...HARMLESS_RESULTS,
  { pattern: ['$TABLE.get($$$, type=int)', '$TABLE.get($$$, type=float)'] },
  ofType('int float bool UUID Decimal date datetime'),
  // The case of an enumeration.
  { pattern: ['$X.value'], inside: ['def $F($$$, $X, $$$): $$$'] },
  { pattern: ['re.sub($REGEX, $$$)'], filters: [FINDS_OTHERS] },
  checks(true, ['$X in $LIST'], IS_ALLOW_LIST),
  checks(false, ['$X not in $LIST'], IS_ALLOW_LIST),
  matches(['re.match($REGEX, $X, $$$)', '$REGEX.match($X)'], 'strictWithEnd'),
  matches(['re.fullmatch($REGEX, $X, $$$)', '$REGEX.fullmatch($X)'], 'strict'),
  { pattern: ['map(int, $LIST)'] },
  // They raise an exception for anything else.
  { pattern: ['ipaddress.ip_address($X)', 'uuid.UUID($X)'], focus: 'X' },
  checks(true, members('$X', 'isdigit() isdecimal() isnumeric() isalnum() isalpha() isidentifier()')),
];

const GO: Entry[] = [
  ...HARMLESS_RESULTS,
  { pattern: ['fmt.Sprintf($FORMAT, $$$)'], filters: [where('FORMAT', '^["`](?:[^%]|%[\\d.]*[df%])*$')] },
  ofType('int int32 int64 uint uint32 uint64 float64 bool'),
  checks(true, ['slices.Contains($LIST, $X)', '$LIST[$X]'], IS_ALLOW_LIST),
  matches(['$REGEX.MatchString($X)', 'regexp.MatchString($REGEX, $X)'], 'strictWithBothEnds'),
  // What is tested of these is their error.
  checks(false, ['strconv.Atoi($X)', 'strconv.ParseInt($X, $$$)', 'uuid.Parse($X)']),
  checks(true, ['net.ParseIP($X)']),
  checks(true, ['$F($X, $LIST)'], where('F', 'In(?:Array|Slice|List)$'), IS_ALLOW_LIST),
];

const RUST: Entry[] = [
  ...HARMLESS_RESULTS,
  {
    pattern: ['$X.parse()'],
    inside: ['let $_: $TYPE = $_;'],
    filters: [where('TYPE', RUST_NUMBER.source)],
  },
  ofType('i32 i64 u16 u32 u64 usize f64 bool Uuid'),
  { pattern: ['$X'], keeps: 'harmlessInStruct' },
  checks(true, ['$LIST.contains(&$X)']),
  checks(true, ['$X.chars().all($TEST)'], where('TEST', 'is_(?:ascii_)?(?:alphanumeric|digit|hexdigit)')),
  matches(['$REGEX.is_match($X)'], 'strictWithBothEnds'),
];

/** What makes the data of a request harmless for every purpose. */
export const HARMLESS: ByLanguage = { typescript: SCRIPTS, javascript: SCRIPTS, python: PYTHON, go: GO, rust: RUST };
