import type { Filter, FlowSanitizer, PatternDetector } from '../../model/rule.ts';
import { words } from '../../support/text.ts';

/** A pattern with some of its refinements. */
type Entry = Partial<Pick<FlowSanitizer, 'inside' | 'focus' | 'filters' | 'result'>> & { pattern: string[] };

interface RequestData {
  /** Where the frameworks of a language hand over what a client sent. */
  from: Entry[];
  /** What makes it harmless for every purpose. */
  unless: Entry[];
}

function members(owners: string, names: string): string[] {
  return words(owners).flatMap((owner) => words(names).map((name) => `${owner}.${name}`));
}

function calls(owners: string, names: string): string[] {
  return members(owners, names).map((callee) => `${callee}($$$)`);
}

function where(variable: string, regex: string): Filter {
  return { variable, regex };
}

/** Conditions that leave `$X` harmless where they have this result. */
function checks(result: boolean, pattern: string[], ...filters: Filter[]): Entry {
  return { pattern, focus: 'X', result, filters };
}

function ofType(types: string): Entry {
  return { pattern: ['$X'], filters: [{ variable: 'X', type: words(types) }] };
}

const CONVERTED = String.raw`^(?:Number(?:\.parse\w+)?|parse(?:Int|Float)|BigInt|Math\.\w+|int|float|bool|Decimal|(?:uuid\.)?(?:UUID|Parse)|strconv\.(?:Atoi|Itoa|(?:Parse|Format)\w+))$|\.parse::<[iuf]`;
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
/** An expression with a wildcard lets anything in. One that is not written in place is taken on trust. */
const IS_STRICT: Filter = { not: where('REGEX', String.raw`(?<!\\)\.[*+{]|\\[SWD]|\[\^`) };
const HAS_START: Filter = { not: where('REGEX', '^/[^^]') };
const HAS_END: Filter = { not: where('REGEX', String.raw`^/.*[^$]/\w*$|^r?["'].*[^$Z]["']$`) };
/** It finds all but letters, digits and the like. */
const FINDS_OTHERS = where('REGEX', String.raw`^(?:/|r?["'])(?:\[\^(?:[\w .-]|\\[wd.-])+\]|\\[WD])\+?(?:/\w*g|["'])`);
const NEXT_HANDLERS = words('GET POST PUT PATCH DELETE getServerSideProps');

const SCRIPTS: RequestData = {
  from: [
    { pattern: members('req request', 'query body params headers cookies url originalUrl path file files nextUrl') },
    { pattern: calls('req request', 'header param json text formData') },
    {
      pattern: ['req.get($$$)', 'searchParams.get($$$)', ...members('ctx', 'query params request.query request.body')],
    },
    {
      pattern: [
        ...calls('$C.req', 'query queries param header json text parseBody formData valid'),
        ...members('c.req', 'url path'),
      ],
    },
    {
      pattern: ['params.$NAME', 'await params', 'context.params', 'context.query'],
      inside: NEXT_HANDLERS.flatMap((name) => [`function ${name}($$$) { $$$ }`, `const ${name} = $HANDLER`]),
    },
    {
      pattern: words('searchParams params').flatMap((name) => [`${name}.$NAME`, `await ${name}`, `props.${name}`]),
      inside: ['function Page($$$) { $$$ }'],
    },
    { pattern: ["req.on('data', $$$)"] },
    {
      pattern: ['($X, res, $$$) => $BODY'],
      focus: 'X',
      filters: [where('X', String.raw`^\{[^}]*\b(?:query|body|params)\b`)],
    },
  ],
  unless: [
    ...HARMLESS_RESULTS,
    { pattern: ['$LIST.includes($X) ? $X : $OTHER'] },
    { pattern: ['$X.replace($REGEX, $_)'], filters: [FINDS_OTHERS] },
    { pattern: ['+$X', '$A - $B', '$A * $B', '$X | 0', 'z.coerce.number().$$$.parse($X)'] },
    checks(true, [...members('$LIST', 'includes($X) has($X) hasOwnProperty($X)'), '$X in $LIST'], IS_ALLOW_LIST),
    checks(true, ['$LIST[$X]', 'Object.hasOwn($LIST, $X)', '$LIST.indexOf($X) !== -1'], IS_ALLOW_LIST),
    checks(false, ['$LIST.indexOf($X) === -1', '$LIST.indexOf($X) < 0'], IS_ALLOW_LIST),
    checks(true, ['$REGEX.test($X)', '$X.match($REGEX)'], IS_STRICT, HAS_START, HAS_END),
    checks(true, ['$F($X)'], where('F', String.raw`(?:^|\.)is(?:UUID|Uuid|Int|Integer|Numeric|Alphanumeric|Finite)$`)),
    checks(false, ['isNaN($X)']),
  ],
};

const IS_TEXT_PART = where('X', `^["']?(?:slug|(?:file|user)?_?name)["']?$`);
const ROUTE = '@$APP.$METHOD($PATH, $$$)\n$$$\n';

/** Types of parameters that hold no free text: numbers, choices, and what the framework or a dependency supplies. */
const NO_MODEL = String.raw`int|float|bool|date\w*|Decimal|UUID\d?|Literal|Request|Response|WebSocket|BackgroundTasks|Current\w*|D[bB]|\w*(?:Dep|Session|Connection|Service|Repository|Client|Settings|Enum|Type|Kind|Order|Direction|Status|Mode|Int)`;

const PYTHON: RequestData = {
  from: [
    {
      pattern: members(
        'request flask.request self.request',
        `args form values json data cookies headers files path full_path query_string view_args
          GET POST COOKIES FILES body query_params path_params`,
      ),
    },
    { pattern: ['request.get_json($$$)', 'request.get_data($$$)'] },
    {
      pattern: [`${ROUTE}def $F($$$, $X, $$$): $$$`],
      focus: 'X',
      filters: [
        { variable: 'METHOD', values: words('route api_route get post put patch delete') },
        // Flask takes text from the path alone. FastAPI takes each text, file and model that is no dependency.
        {
          either: [
            where('X', String.raw`^\w+:\s*(?:\w+\[)*(?:str|dict|(?:\w+\.)*[A-Z]\w*)\b`),
            where('PATH', String.raw`<(?:path:|string:)?\w+>|\{\w+(?::path)?\}`),
          ],
        },
        {
          not: where(
            'X',
            String.raw`Depends|Security|^(?:self|request|\w*_id|id)$|^\w+:\s*(?:\w+\[)*(?:\w+\.)*(?:${NO_MODEL})\b`,
          ),
        },
      ],
    },
    // Django gives a view the parts of its path. Only the name tells which of them are text.
    { pattern: ['def $F(request, $$$, $X, $$$): $$$'], focus: 'X', filters: [IS_TEXT_PART] },
    { pattern: ['self.kwargs[$X]', 'self.kwargs.get($X, $$$)'], filters: [IS_TEXT_PART] },
    { pattern: ['kwargs[$X]'], inside: ['def $F($$$, request, $$$): $$$'], filters: [IS_TEXT_PART] },
  ],
  unless: [
    ...HARMLESS_RESULTS,
    { pattern: ['$TABLE.get($$$, type=int)', '$TABLE.get($$$, type=float)'] },
    ofType('int float bool UUID Decimal date datetime'),
    // The case of an enumeration.
    { pattern: ['$X.value'], inside: ['def $F($$$, $X, $$$): $$$'] },
    { pattern: ['re.sub($REGEX, $$$)'], filters: [FINDS_OTHERS] },
    checks(true, ['$X in $LIST'], IS_ALLOW_LIST),
    checks(false, ['$X not in $LIST'], IS_ALLOW_LIST),
    checks(true, ['re.match($REGEX, $X, $$$)', '$REGEX.match($X)'], IS_STRICT, HAS_END),
    checks(true, ['re.fullmatch($REGEX, $X, $$$)', '$REGEX.fullmatch($X)'], IS_STRICT),
    checks(true, members('$X', 'isdigit() isdecimal() isnumeric() isalnum() isalpha() isidentifier()')),
  ],
};

const GO: RequestData = {
  from: [
    { pattern: [...calls('$R', 'FormValue PostFormValue PathValue FormFile'), 'mux.Vars($R)', 'chi.URLParam($$$)'] },
    {
      pattern: [
        ...members('$R', 'URL Body Form PostForm Header RequestURI'),
        ...calls('$R', 'Cookie Referer UserAgent'),
      ],
      filters: [{ variable: 'R', type: ['http.Request'] }],
    },
    {
      pattern: calls('$C', 'Param Query DefaultQuery QueryParam PostForm GetHeader'),
      filters: [{ variable: 'C', type: ['gin.Context', 'echo.Context'] }],
    },
    {
      pattern: members('$C', 'Bind($X) BindJSON($X) ShouldBind($X) ShouldBindJSON($X) ShouldBindQuery($X)'),
      focus: 'X',
      filters: [{ variable: 'C', type: ['gin.Context', 'echo.Context'] }],
    },
  ],
  unless: [
    ...HARMLESS_RESULTS,
    { pattern: ['fmt.Sprintf($FORMAT, $$$)'], filters: [where('FORMAT', '^["`](?:[^%]|%[\\d.]*[df%])*$')] },

    ofType('int int32 int64 uint uint32 uint64 float64 bool'),
    checks(true, ['slices.Contains($LIST, $X)', '$LIST[$X]'], IS_ALLOW_LIST),
    checks(true, ['$REGEX.MatchString($X)'], IS_STRICT),
  ],
};

const RUST: RequestData = {
  from: [
    {
      pattern: ['async fn $F($$$, $X, $$$) { $$$ }'],
      focus: 'X',
      filters: [where('X', String.raw`:\s*(?:\w+::)*(?:Query|Path|Form|Json)<(?![iu]\d|Uuid)`)],
    },
  ],
  unless: [
    ...HARMLESS_RESULTS,
    {
      pattern: ['$X.parse()'],
      inside: ['let $_: $TYPE = $_;'],
      filters: [where('TYPE', String.raw`^(?:[iuf]\d+|[iu]size|Uuid)$`)],
    },
    ofType('i32 i64 u16 u32 u64 usize f64 bool Uuid'),
    checks(true, ['$LIST.contains(&$X)', '$REGEX.is_match($X)']),
  ],
};

const BY_LANGUAGE: Readonly<Record<string, RequestData>> = {
  typescript: SCRIPTS,
  javascript: SCRIPTS,
  python: PYTHON,
  go: GO,
  rust: RUST,
};

/** What `from: {request: true}` adds to a rule. docs/flow.md lists it for users. */
export function requestData(language: string, end: keyof RequestData): FlowSanitizer[] {
  const plain = {
    type: 'pattern',
    not: [],
    inside: [],
    not_inside: [],
    filters: [],
    absent: false,
    when: [],
  } satisfies Omit<PatternDetector, 'pattern'>;
  return (BY_LANGUAGE[language]?.[end] ?? []).map((entry) => ({ ...plain, ...entry }));
}
