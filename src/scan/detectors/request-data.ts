import type { Filter, PatternDetector } from '../../model/rule.ts';
import { words } from '../../support/text.ts';

/** A pattern with some of its refinements. */
type Entry = Partial<Pick<PatternDetector, 'inside' | 'focus' | 'filters'>> & { pattern: string[] };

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

const CONVERTED = String.raw`^(?:Number(?:\.parse\w+)?|parse(?:Int|Float)|BigInt|Math\.\w+|int|float|bool|Decimal|(?:uuid\.)?(?:UUID|Parse)|strconv\.(?:Atoi|Parse\w+))$|\.parse::<[iuf]`;
/** What a store gives for a key is the application's own data. */
const LOOKED_UP = String.raw`(?:^|\.)(?:find(?:One|First|Unique|All|Many|By)\w*|get_object_or_404|\w+By(?:I[dD]|Pk|Name|Email)|\w+_by_(?:id|name|email)|first_or_404|get_or_404|filter_by|Scan)$|\.(?:objects|query)\.(?:get|filter|first)$|(?:[uU]sers|[sS]essions|[cC]ache|[sS]tore)\.get$`;
const QUERIED = String.raw`(?:^|\.)_?(?:db|DB|conn|connection|pool|cur|cursor|session|tx|sequelize|knex)\.(?:query|execute|get|all|fetch\w*|Query\w*)$`;
const HARMLESS_RESULT: Entry = { pattern: ['$F($$$)'], filters: [where('F', `${CONVERTED}|${LOOKED_UP}|${QUERIED}`)] };
/** To have been seen before makes nothing harmless, and a text is no list. */
const IS_ALLOW_LIST: Filter = { not: where('LIST', '(?i)cache|seen|visited|pending|^["\'`]') };
/** An expression that is not tied to the start of the text lets anything in. */
const IS_ANCHORED: Filter = { not: where('REGEX', '^/[^^]|^r?["\'][^^].*[^$Z]["\']$') };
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
      pattern: ['searchParams.$NAME', 'await searchParams', 'props.searchParams'],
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
    HARMLESS_RESULT,
    { pattern: ['$LIST.includes($X) ? $X : $OTHER'] },
    { pattern: ['+$X', '$A - $B', '$A * $B', '$X | 0', 'z.coerce.number().$$$.parse($X)'] },
    { pattern: ['$LIST.includes($X)', '$LIST.has($X)', '$X in $LIST'], focus: 'X', filters: [IS_ALLOW_LIST] },
    {
      pattern: ['$REGEX.test($X)', '$X.match($REGEX)'],
      focus: 'X',
      filters: [IS_ANCHORED, { not: where('REGEX', String.raw`^/.*[^$]/\w*$`) }],
    },
  ],
};

const ROUTE = '@$APP.$METHOD($PATH, $$$)\n$$$\n';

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
        // Flask takes text from the path alone, and FastAPI takes each `str` that is no dependency.
        {
          either: [
            where(
              'X',
              String.raw`^\w+:\s*(?:\w+\[)?(?:str|UploadFile|\w+(?:Create|Update|In|Input|Request|Body|Payload|Form))\b`,
            ),
            where('PATH', String.raw`<(?:path:|string:)?\w+>`),
          ],
        },
        { not: where('X', 'Depends|Security|^self$') },
      ],
    },
    // Django gives a view the parts of its path. Only the name tells which of them are text.
    {
      pattern: ['def $F(request, $$$, $X, $$$): $$$'],
      focus: 'X',
      filters: [where('X', '^(?:slug|(?:file|user)?_?name)$')],
    },
  ],
  unless: [
    HARMLESS_RESULT,
    { pattern: ['$TABLE.get($$$, type=int)', '$TABLE.get($$$, type=float)'] },
    { pattern: ['$X in $LIST', '$X not in $LIST'], focus: 'X', filters: [IS_ALLOW_LIST] },
    { pattern: ['re.match($REGEX, $X)'], focus: 'X', filters: [IS_ANCHORED] },
    { pattern: ['re.fullmatch($REGEX, $X)', '$REGEX.fullmatch($X)', '$X.isdigit()', '$X.isalnum()'], focus: 'X' },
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
      pattern: members('$C', 'Bind(&$X) BindJSON(&$X) ShouldBind(&$X) ShouldBindJSON(&$X)'),
      focus: 'X',
      filters: [{ variable: 'C', type: ['gin.Context', 'echo.Context'] }],
    },
  ],
  unless: [
    HARMLESS_RESULT,
    { pattern: ['fmt.Sprintf($FORMAT, $$$)'], filters: [where('FORMAT', '^["`](?:[^%]|%[\\d.]*[df%])*$')] },
    { pattern: ['slices.Contains($LIST, $X)', '$REGEX.MatchString($X)'], focus: 'X' },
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
  unless: [HARMLESS_RESULT, { pattern: ['$LIST.contains(&$X)', '$REGEX.is_match(&$X)'], focus: 'X' }],
};

const BY_LANGUAGE: Readonly<Record<string, RequestData>> = {
  typescript: SCRIPTS,
  javascript: SCRIPTS,
  python: PYTHON,
  go: GO,
  rust: RUST,
};

/** What `from: {request: true}` adds to a rule. docs/flow.md lists it for users. */
export function requestData(language: string, end: keyof RequestData): PatternDetector[] {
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
