import type { EntryKind } from '../model/rule.ts';
import { words } from '../support/text.ts';

/** For each exception of the languages and of common libraries, those right below it. */
const CHILDREN: Readonly<Record<string, string>> = {
  BaseException: 'Exception SystemExit KeyboardInterrupt GeneratorExit asyncio.CancelledError',
  ArithmeticError: 'ZeroDivisionError OverflowError decimal.InvalidOperation',
  LookupError: 'KeyError IndexError',
  ValueError: 'UnicodeError json.JSONDecodeError binascii.Error pydantic.ValidationError',
  UnicodeError: 'UnicodeDecodeError UnicodeEncodeError',
  RuntimeError: 'NotImplementedError RecursionError',
  ImportError: 'ModuleNotFoundError',
  OSError: `FileNotFoundError FileExistsError PermissionError IsADirectoryError NotADirectoryError TimeoutError
    ConnectionError urllib.error.URLError requests.RequestException`,
  ConnectionError: 'BrokenPipeError ConnectionRefusedError ConnectionResetError ConnectionAbortedError',
  'urllib.error.URLError': 'urllib.error.HTTPError',
  'subprocess.SubprocessError': 'subprocess.CalledProcessError subprocess.TimeoutExpired',
  'requests.RequestException': 'requests.ConnectionError requests.HTTPError requests.Timeout requests.TooManyRedirects',
  'requests.Timeout': 'requests.ConnectTimeout requests.ReadTimeout',
  'httpx.HTTPError': 'httpx.RequestError httpx.HTTPStatusError',
  'httpx.RequestError': 'httpx.TransportError httpx.TooManyRedirects httpx.DecodingError',
  'httpx.TransportError': 'httpx.TimeoutException httpx.NetworkError',
  'httpx.TimeoutException': 'httpx.ConnectTimeout httpx.ReadTimeout',
  'httpx.NetworkError': 'httpx.ConnectError httpx.ReadError',
  'sqlalchemy.SQLAlchemyError': 'sqlalchemy.StatementError sqlalchemy.InvalidRequestError',
  'sqlalchemy.StatementError': 'sqlalchemy.DBAPIError',
  'sqlalchemy.DBAPIError': 'sqlalchemy.DatabaseError',
  'sqlalchemy.DatabaseError': 'sqlalchemy.IntegrityError sqlalchemy.OperationalError sqlalchemy.DataError',
  'sqlalchemy.InvalidRequestError': 'sqlalchemy.NoResultFound sqlalchemy.MultipleResultsFound',
  'starlette.HTTPException': 'fastapi.HTTPException',
  'werkzeug.HTTPException': `werkzeug.BadRequest werkzeug.Unauthorized werkzeug.Forbidden werkzeug.NotFound werkzeug.Conflict
    werkzeug.MethodNotAllowed werkzeug.UnprocessableEntity werkzeug.TooManyRequests werkzeug.InternalServerError`,
};

export const PARENTS: ReadonlyMap<string, string> = new Map(
  Object.entries(CHILDREN).flatMap(([parent, children]) => words(children).map((child) => [child, parent] as const)),
);

/** Libraries offer one exception under several names. */
export function canonicalName(name: string): string {
  return name
    .replace(/^(?:builtins|globalThis)\./, '')
    .replace(/^(?:IOError|EnvironmentError|socket\.error)$/, 'OSError')
    .replace(/^(?:asyncio\.TimeoutError|socket\.timeout)$/, 'TimeoutError')
    .replace(/\.(?:exceptions|(?:orm\.)?exc|decoder)(?=\.)/, '');
}

/** What a framework turns into a proper answer, for each kind of entry point. */
export const ANSWERED: Readonly<Partial<Record<EntryKind, RegExp>>> = {
  route:
    /^(?:(?:werkzeug|starlette|fastapi)\.(?:HTTPException|RequestValidationError|WebSocket\w+)|django\.(?:http\.Http404|core\.(?:PermissionDenied|BadRequest|SuspiciousOperation))|rest_framework\.(?:serializers\.)?\w+|@nestjs\/common\.\w+Exception|hono\/http-exception\.HTTPException|http-errors\b.*|@hapi\/boom\b.*)$/,
  command: /^(?:SystemExit|(?:click|typer)\.\w+)$/,
  task: /^celery\.(?:Retry|Ignore|Reject)$/,
  main: /^(?:SystemExit|KeyboardInterrupt)$/,
};

const REQUESTS = 'get post put patch delete head request';

/** What functions of libraries raise in ordinary use: the things whose members are meant, the members, and the types. */
const LIBRARIES: readonly [owners: string, members: string, types: string][] = [
  ['', 'open', 'OSError'],
  ['os', 'remove unlink rename replace mkdir makedirs rmdir listdir stat', 'OSError'],
  ['shutil', 'copy copy2 copyfile move rmtree', 'OSError'],
  ['pathlib.Path()', 'read_text read_bytes write_text write_bytes open unlink mkdir', 'OSError'],
  ['json', 'load loads', 'json.JSONDecodeError'],
  ['base64', 'b64decode urlsafe_b64decode', 'binascii.Error'],
  ['uuid', 'UUID', 'ValueError'],
  ['datetime.datetime datetime.date', 'strptime fromisoformat', 'ValueError'],
  ['subprocess', 'check_call check_output', 'subprocess.CalledProcessError'],
  ['urllib.request', 'urlopen', 'urllib.error.URLError'],
  ['asyncio', 'wait_for', 'TimeoutError'],
  ['importlib', 'import_module', 'ImportError'],
  ['sys', 'exit', 'SystemExit'],
  ['requests requests.Session() requests.session()', REQUESTS, 'requests.RequestException'],
  ['httpx httpx.Client() httpx.AsyncClient()', REQUESTS, 'httpx.RequestError'],
  [
    'sqlalchemy.orm.Session() sqlalchemy.ext.asyncio.AsyncSession() flask_sqlalchemy.SQLAlchemy().session',
    'commit flush',
    'sqlalchemy.IntegrityError',
  ],
  ['flask werkzeug.exceptions flask_restx', 'abort', 'werkzeug.HTTPException'],
  ['django.shortcuts', 'get_object_or_404 get_list_or_404', 'django.http.Http404'],
  ['JSON', 'parse', 'SyntaxError'],
  ['', 'URL fetch', 'TypeError'],
  ['', 'decodeURI decodeURIComponent', 'URIError'],
  ['fs', 'readFileSync writeFileSync readdirSync statSync unlinkSync mkdirSync', 'Error'],
  ['fs/promises fs.promises', 'readFile writeFile readdir stat unlink mkdir', 'Error'],
];

export const LIBRARY_RAISES: ReadonlyMap<string, readonly string[]> = new Map(
  LIBRARIES.flatMap(([owners, members, types]) =>
    owners
      .split(' ')
      .flatMap((owner) =>
        words(members).map((member) => [owner ? `${owner}.${member}` : member, words(types)] as const),
      ),
  ),
);

/** For calls at the end of a chain of any length. */
export const CHAIN_RAISES: readonly [callee: RegExp, types: readonly string[]][] = [
  [/^requests\..*\.raise_for_status$/, ['requests.HTTPError']],
  [/^httpx\..*\.raise_for_status$/, ['httpx.HTTPStatusError']],
  [/^(?:flask_)?sqlalchemy\..*\.(?:one|scalar_one)$/, ['sqlalchemy.NoResultFound', 'sqlalchemy.MultipleResultsFound']],
];

/** They fail through their promise. */
export const REJECTING: RegExp = /^fetch$|promises\.|^httpx\.AsyncClient\(\)\.\w+$/;
