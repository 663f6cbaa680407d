import { words } from '../../../support/text.ts';
import { type ByLanguage, calls, type Entry, members, where } from './entry.ts';

const NEXT_HANDLERS = words('GET POST PUT PATCH DELETE getServerSideProps');
const IS_TEXT_PART = where('X', `^["']?(?:slug|(?:file|user)?_?name)["']?$`);
const ROUTE = '@$APP.$METHOD($PATH, $$$)\n$$$\n';

const PARTS = 'query body params headers cookies url originalUrl path file files nextUrl';

const SCRIPTS: Entry[] = [
  {
    pattern: [...members('req request', PARTS), ...calls('req request', 'header param json text formData')],
    keeps: 'request',
  },
  {
    pattern: members('$REQUEST', `${PARTS} json() text() formData() request.query request.body`),
    keeps: 'requestOfRoute',
  },
  {
    pattern: ['$METHOD($$$, $X, $$$) { $$$ }'],
    focus: 'X',
    filters: [where('X', String.raw`^@(?:Query|Param|Body|Headers)\((?![^]*Parse(?:Int|Float|Bool|UUID|Enum)Pipe)`)],
    inside: ['@Controller($$$) class $NAME { $$$ }'],
  },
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
];

const PYTHON: Entry[] = [
  {
    pattern: members(
      'request flask.request self.request',
      `args form values json data cookies headers files path full_path query_string view_args
          GET POST COOKIES FILES body query_params path_params`,
    ),
    keeps: 'request',
  },
  { pattern: members('$REQUEST', 'GET POST COOKIES FILES query_params path_params'), keeps: 'requestOfRoute' },
  { pattern: ['request.get_json($$$)', 'request.get_data($$$)'] },
  {
    pattern: [`${ROUTE}def $F($$$, $X, $$$): $$$`],
    focus: 'X',
    filters: [{ variable: 'METHOD', values: words('route api_route get post put patch delete') }],
    keeps: 'textOfRoute',
  },
  // Django gives a view the parts of its path. Only the name tells which of them are text.
  {
    pattern: ['def $F(request, $$$, $X, $$$): $$$', 'def $F(self, request, $$$, $X, $$$): $$$'],
    focus: 'X',
    filters: [IS_TEXT_PART],
  },
  { pattern: ['self.kwargs[$X]', 'self.kwargs.get($X, $$$)'], filters: [IS_TEXT_PART] },
  { pattern: ['kwargs[$X]'], inside: ['def $F($$$, request, $$$): $$$'], filters: [IS_TEXT_PART] },
];

const GO: Entry[] = [
  { pattern: [...calls('$R', 'FormValue PostFormValue PathValue FormFile'), 'mux.Vars($R)', 'chi.URLParam($$$)'] },
  {
    pattern: [...members('$R', 'URL Body Form PostForm Header RequestURI'), ...calls('$R', 'Cookie Referer UserAgent')],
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
];

const RUST: Entry[] = [
  {
    pattern: ['async fn $F($$$, $X, $$$) { $$$ }'],
    focus: 'X',
    filters: [where('X', String.raw`:\s*(?:\w+::)*(?:Query|Path|Form|Json)\s*<(?!\s*(?:[iu]\d|Uuid))`)],
  },
];

/** Where the frameworks of each language hand over what a client sent. docs/flow.md lists them for users. */
export const SOURCES: ByLanguage = { typescript: SCRIPTS, javascript: SCRIPTS, python: PYTHON, go: GO, rust: RUST };
