# The injection pack. docs/flow.md says what counts as the data of a request.
id: inj-sql
name: Request data in an SQL statement
severity: P1
cwe: 89
language: [typescript, javascript, python, go, rust]
message: $SOURCE becomes a part of this SQL statement.
description: A value that is pasted into a statement can close its quotes and change what the statement does.
suggestion: Keep the statement constant, and pass the value as a parameter. Take the names of columns from a fixed list.
flow:
  from: { request: true }
  to:
    - pattern:
        - $DB.query($SQL, $$$)
        - $DB.execute($SQL, $$$)
        - $DB.exec($SQL, $$$)
        - $DB.prepare($SQL, $$$)
        - $DB.raw($SQL, $$$)
        - $DB.unsafe($SQL, $$$)
        - $DB.run($SQL, $$$)
        - $DB.all($SQL, $$$)
        - $DB.each($SQL, $$$)
        - conn.fetch($SQL, $$$)
        - $DB.fetchrow($SQL, $$$)
        - $DB.fetchval($SQL, $$$)
        - $DB.fetch_all($SQL, $$$)
        - $DB.fetch_one($SQL, $$$)
      focus: SQL
      filters:
        - {
            variable: DB,
            regex: '(?i)(?:db|database|\bcon|conn|connection|source|manager|pool|client|cur|cursor|session|sequelize|knex|sql|sqlite|pg|tx|trx|objects|engine|\.promise|^c)(?:\(\))?$',
          }
        - not: { variable: DB, regex: "(?i)apollo|graphql|gql|queryclient|http|api" }
        - not: { variable: SQL, regex: '^(?:[{\[]|\w+`|[\w.]*(?:\bid|_id|Id)$)' }
    # These take other things too, so the value has to be in a text that is put together on the spot.
    - pattern: ["$DB.get($SQL, $$$)", "$DB.where($SQL, $$$)", "$DB.andWhere($SQL, $$$)", "$DB.Where($SQL, $$$)"]
      focus: SQL
      filters: [{ variable: SQL, regex: '(?i)^(?:fmt\.Sprintf\()?f?["''`](?:select\s|[\w.]+\s*(?:=|like\s))' }]
    - pattern: ["$DB.get($SQL, $$$)", "$DB.Where($SQL, $$$)"]
      focus: SQL
      inside: ["const $SQL = $TEXT; $$$", "let $SQL = $TEXT; $$$", "$SQL := $TEXT; $$$"]
      filters: [{ variable: TEXT, regex: '(?i)^(?:fmt\.Sprintf\()?["''`]\s*(?:select\s|[\w.]+\s*(?:=|like\s))' }]
    - { pattern: db.$$$.Order($SQL), focus: SQL, filters: [{ not: { variable: SQL, regex: '^clause\.' } }] }
    - pattern: $DB.format($SQL, $$$)
      focus: SQL
      filters: [{ variable: DB, values: [mysql, db, pool, conn, connection] }]
    - { pattern: "$QUERY.extra($$$, where=$SQL)", focus: SQL }
    - pattern:
        [
          "$DB.query({ $$$, text: $SQL }, $$$)",
          "$DB.query({ $$$, sql: $SQL }, $$$)",
          "$DB.execute({ $$$, sql: $SQL }, $$$)",
        ]
      focus: SQL
    - pattern: ["$DB.Query($CONTEXT, $SQL, $$$)", "$DB.QueryRow($CONTEXT, $SQL, $$$)", "$DB.Exec($CONTEXT, $SQL, $$$)"]
      focus: SQL
      filters: [{ variable: CONTEXT, regex: '(?i)^c$|(?:ctx|context)(?:\(\))?$|^context\.' }]
    - pattern: ["$DB.Get(&$INTO, $SQL, $$$)", "$DB.Select(&$INTO, $SQL, $$$)"]
      focus: SQL
    - pattern:
        [
          "pandas.read_sql($SQL, $$$)",
          "pandas.read_sql_query($SQL, $$$)",
          sqlx::query_as($SQL),
          sqlx::query_scalar($SQL),
        ]
      focus: SQL
    - pattern:
        - $DB.$queryRawUnsafe($SQL, $$$)
        - $DB.$executeRawUnsafe($SQL, $$$)
        - $DB.whereRaw($SQL, $$$)
        - $DB.orderByRaw($SQL, $$$)
        - $DB.executemany($SQL, $$$)
        - $DB.executescript($SQL)
        - sqlalchemy.text($SQL)
        - RawSQL($SQL, $$$)
        - $DB.Query($SQL, $$$)
        - $DB.QueryRow($SQL, $$$)
        - $DB.Exec($SQL, $$$)
        - $DB.Prepare($SQL)
        - $DB.Raw($SQL, $$$)
        - $DB.QueryContext($CONTEXT, $SQL, $$$)
        - $DB.QueryRowContext($CONTEXT, $SQL, $$$)
        - $DB.ExecContext($CONTEXT, $SQL, $$$)
        - sqlx::query($SQL)
      focus: SQL
      # A prepared statement takes only its parameters.
      not_inside: ["$DB, $_ := $_.Prepare($$$); $$$", "$DB, $_ := $_.PrepareContext($$$); $$$"]
      filters:
        - not: { variable: DB, regex: "(?i)(?:stmt|statement)$" }
        - not: { variable: DB, type: [gin.Context, fiber.Ctx] }
  unless:
    - pattern: $F($$$)
      filters:
        - { variable: F, regex: '(?i)(?<!un|get|get_)(?:escape|quote)\w*$|sql\.(?:Identifier|Literal)$' }
    # The builders of SQLAlchemy and Django make parameters of what they are given.
    - pattern: $QUERY.$STEP($$$)
      filters:
        - {
            variable: QUERY,
            regex: '(?i)\b(?:select|insert|update|delete|query|objects|text|stmt|statement)\b(?![.]\w+$)',
          }
        - { variable: STEP, values: [where, filter, values, bindparams, params, limit, offset, order_by] }
        - not: { variable: QUERY, regex: '^(?:req|request|ctx)\b' }
    - "{ $$$, text: $TEXT, values: $VALUES }"
    - "{ $$$, sql: $TEXT, values: $VALUES }"
    - "{ $$$, sql: $TEXT, args: $VALUES }"
    - $BUILDER.ToSql()
    # These are reported themselves.
    - { pattern: "$DB.format($$$)", filters: [{ variable: DB, values: [mysql, db, pool, conn, connection] }] }
    - sql.raw($$$)
    - sqlalchemy.text($$$)
    - sql`$$$`
exclude: ["{test,tests,__tests__,spec,e2e,cypress,vendor}/", "*{.test,.spec,_test,.min,-min}.*", test_*.py]
examples:
  valid:
    - app.get('/', (req) => db.query('select * from t where id = ?', [req.query.id]));
    - app.get('/', (req) => db.query(`select * from t limit ${Number(req.query.size)}`));
    - |
      db.query(`select * from t where id in (${req.body.ids.map(() => '?')})`, req.body.ids);
    - |
      if (COLUMNS.includes(req.query.sort)) db.query(`select * from t order by ${req.query.sort}`);
    - |
      const row = await db.query('select a from t where id = ?', [req.query.id]);
      db.query(`select * from ${row.a} limit ${+req.query.size}`);
    - |
      const statement = { text: 'select $1', values: [req.query.id] };
      pool.query(statement);
    - file: a.py
      code: |
        db.execute(select(User).where(User.name == request.args['name']).limit(request.args['size']))
    - file: a.py
      code: |
        def find(request):
            session.execute(select(User).filter_by(name=request.GET["name"]))
    - |
      pool.query(mysql.format('select * from t where id = ?', [req.params.id]));
    - file: a.go
      code: |
        package a
        func f(w http.ResponseWriter, r *http.Request) {
          find, _ := db.Prepare("select ?")
          find.Query(r.FormValue("a"))
        }
  invalid:
    - |
      const text = `select * from t where id = ${req.query.id}`;
      db.get(text);
    - file: a.go
      code: |
        package a
        func f(w http.ResponseWriter, r *http.Request) {
          pool.Query(r.Context(), "select " + r.FormValue("a"))
        }
    - |
      app.get('/', (req) => {
        const { query } = req;
        const sql = `select * from t where id = ${query.id}`;
        return db.query(sql);
      });
    - app.get('/', (c) => db.prepare('select ' + c.req.query('column')));
    - |
      db.query('select ' + req.body.columns.filter(Boolean).join());
    - |
      if (!cache.has(req.query.id)) db.get(`select * from t where id = ${req.query.id}`);
    - |
      pool.query({ text: `select ${req.query.column}`, values: [] });
    - |
      export const GET = async (request, { params }) => db.query(`select ${params.id}`);
    - |
      export default async function Page({ searchParams }) { await db.query(`select ${searchParams.q}`); }
    - |
      app.get('/', ({ query }, res) => db.query(`select ${query.q}`));
    - file: a.py
      code: |
        @app.post('/users')
        def create(user: UserCreate):
            db.execute(text(f'select {user.name}'))
    - file: a.py
      code: |
        def show(request, slug):
            cursor.execute('select ' + unquote(slug))
    - file: a.go
      code: |
        package a
        func f(w http.ResponseWriter, r *http.Request) { pool.Query(ctx, "select " + r.FormValue("a")) }
    - file: a.go
      code: |
        package a
        func f(w http.ResponseWriter, r *http.Request) { db.Where("name = " + r.FormValue("a")) }
    - file: a.py
      code: |
        @app.get("/users/{name}")
        async def find(name: str, db: Session = Depends(open_db)):
            db.execute(f"select * from users where name = '{name}'")
    - file: a.go
      code: |
        package a
        func find(w http.ResponseWriter, r *http.Request) {
          db.Query("select * from t where id = " + r.URL.Query().Get("id"))
        }
    - file: a.rs
      code: |
        pub async fn find(Path(name): Path<String>) -> String {
            sqlx::query(&format!("select * from t where name = '{name}'"))
        }
---
id: inj-shell
name: Request data in a command
severity: P1
cwe: 78
language: [typescript, javascript, python, go, rust]
message: $SOURCE becomes a part of this command.
description: A value that is pasted into a shell command can end it and start another, with `;` or `$(...)`.
suggestion: Run a fixed program without a shell, and pass the value as an argument of its own.
flow:
  from: { request: true }
  to:
    - pattern:
        - child_process.exec($COMMAND, $$$)
        - child_process.execSync($COMMAND, $$$)
        - child_process.spawn($COMMAND, $$$)
        - child_process.execFile($COMMAND, $$$)
        - child_process.spawnSync($COMMAND, $$$)
        - child_process.execFileSync($COMMAND, $$$)
        - "child_process.$RUN($PROGRAM, $COMMAND, { $$$, shell: true }, $$$)"
        - execAsync($COMMAND, $$$)
        - execPromise($COMMAND, $$$)
        - subprocess.$RUN($COMMAND.split(), $$$)
        - Command::new($COMMAND)
        - $SHELL.arg("-c").arg($COMMAND)
        - '$SHELL.args(["-c", $COMMAND])'
        - os.system($COMMAND)
        - os.popen($COMMAND, $$$)
        - subprocess.getoutput($COMMAND)
        - subprocess.$RUN($COMMAND, $$$, shell=True)
        - asyncio.create_subprocess_shell($COMMAND, $$$)
        - exec.Command($COMMAND, $$$)
        - exec.CommandContext($CONTEXT, $COMMAND, $$$)
      focus: COMMAND
    - pattern:
        - child_process.$RUN($SHELL, [$FLAG, $COMMAND, $$$], $$$)
        - subprocess.$RUN([$SHELL, $FLAG, $COMMAND, $$$], $$$)
        - exec.Command($SHELL, $FLAG, $COMMAND, $$$)
        - exec.CommandContext($CONTEXT, $SHELL, $FLAG, $COMMAND, $$$)
      focus: COMMAND
      filters:
        - { variable: SHELL, regex: '(?i)sh["'']$|shell|cmd|python' }
        - { variable: FLAG, values: [-c, -lc, /c, /C, -Command] }
    - pattern: $RUN($COMMAND, $$$)
      inside: ["const $RUN = util.promisify(child_process.exec); $$$"]
      focus: COMMAND
  unless:
    pattern: $F($$$)
    filters: [{ variable: F, regex: '(?i)(?<!un)(?:quote|escape)\w*$|^shlex\.join$' }]
exclude: ["{test,tests,__tests__,spec,e2e,cypress,vendor}/", "*{.test,.spec,_test,.min,-min}.*", test_*.py]
examples:
  valid:
    - |
      import { execFile } from 'node:child_process';
      app.get('/', (req) => execFile('ping', [req.query.host]));
    - file: a.py
      code: os.system("ping " + shlex.quote(request.args["host"]))
    - file: a.go
      code: |
        package a
        func f(w http.ResponseWriter, r *http.Request) {
          exec.Command("ping", "-c", r.FormValue("count"), "example.com")
        }
  invalid:
    - |
      import { exec } from 'node:child_process';
      import { promisify } from 'node:util';
      const run = promisify(exec);
      app.get('/', (req) => run(`ping ${req.query.host}`));
    - |
      import { exec } from 'node:child_process';
      export async function POST(request) {
        const { host } = await request.json();
        exec(`ping ${host}`);
      }
    - |
      import { spawn } from 'node:child_process';
      spawn('sh', ['-c', `ping ${req.query.host}`]);
    - file: a.rs
      code: 'async fn ping(Path(host): Path<String>) { Command::new("sh").arg("-c").arg(format!("ping {host}")); }'
    - file: a.py
      code: |
        @app.route("/ping/<host>")
        @login_required
        def ping(host):
            subprocess.run("ping " + host, shell=True, check=True)
    - file: a.go
      code: |
        package a
        func ping(w http.ResponseWriter, r *http.Request) {
          exec.Command("sh", "-c", "ping "+r.FormValue("host"))
        }
---
id: inj-path
name: Request data in a file path
severity: P2
cwe: 22
language: [typescript, javascript, python, go]
message: $SOURCE chooses this file.
description: With `../` or an absolute path, whoever sends the request can read or overwrite any file that the server can.
suggestion: Keep only the base name, or resolve the path and check that it still starts with the intended folder.
flow:
  from: { request: true }
  to:
    - pattern: ["fs.$ACTION($PATH, $$$)", "fs.promises.$ACTION($PATH, $$$)"]
      focus: PATH
      filters:
        - {
            variable: ACTION,
            regex: "^(?:(?:read|write|append)File|create(?:Read|Write)Stream|readdir|unlink|rm|rmdir|open)(?:Sync)?$",
          }
    - pattern: ["fs.$ACTION($$$, $PATH, $$$)", "fs.promises.$ACTION($$$, $PATH, $$$)"]
      focus: PATH
      filters:
        [{ variable: ACTION, regex: "^(?:rename|copyFile)(?:Sync)?$" }, { not: { variable: PATH, regex: '\.path$' } }]
    - {
        pattern: "res.sendFile($PATH, $DONE)",
        focus: PATH,
        filters: [{ variable: DONE, regex: "=>|^function|^next$" }],
      }
    - { pattern: $UPLOAD.save($PATH), focus: PATH, inside: "$PATH = os.path.join($$$)\n$$$" }
    - pattern:
        - res.sendFile($PATH)
        - res.download($PATH, $$$)
        - flask.send_file($PATH, $$$)
        - fastapi.responses.FileResponse($PATH, $$$)
        - open($PATH, $$$)
        - $PATH.read_text($$$)
        - $PATH.read_bytes()
        - $PATH.write_text($$$)
        - $PATH.write_bytes($$$)
        - $UPLOAD.save(os.path.join($$$, $PATH))
        - c.File($PATH)
        - c.SaveUploadedFile($UPLOAD, $PATH)
        - os.remove($PATH)
        - shutil.rmtree($PATH, $$$)
        - os.Open($PATH)
        - os.OpenFile($PATH, $$$)
        - os.Create($PATH)
        - os.ReadFile($PATH)
        - os.WriteFile($PATH, $$$)
        - os.Remove($PATH)
        - os.RemoveAll($PATH)
        - ioutil.ReadFile($PATH)
        - http.ServeFile($W, $R, $PATH)
      focus: PATH
      # Some of these also take a file that is already open.
      filters: [{ not: { variable: PATH, regex: '(?i)^\w*(?:output|buffer|buf|stream|io)$' } }]
  unless:
    - pattern: $F($$$)
      filters:
        [
          {
            variable: F,
            regex: '(?i)(?:\.base|basename|\.ext|extname|splitext|extension|digest|BytesIO|StringIO)$|sanitiz|secure_filename|safe_?join|slugify',
          },
        ]
    - pattern: [$PATH.startsWith($ROOT), $PATH.startswith($ROOT), "strings.HasPrefix($PATH, $ROOT)"]
      focus: PATH
      result: true
      filters: [{ not: { variable: ROOT, regex: '^["''`][./]*["''`]$' } }]
    - {
        pattern: [$PATH.is_relative_to($ROOT), filepath.IsLocal($PATH), "'..' not in $PATH"],
        focus: PATH,
        result: true,
      }
    - pattern: [$PATH.includes('/'), $PATH.includes('..'), "'..' in $PATH", 'strings.Contains($PATH, "..")']
      focus: PATH
      result: false
    # Code that works out where the path lies within a folder does so to check it.
    - {
        pattern:
          [
            "path.relative($ROOT, $PATH)",
            $PATH.relative_to($ROOT),
            "os.path.commonpath([$$$, $PATH, $$$])",
            "filepath.Rel($ROOT, $PATH)",
          ],
        focus: PATH,
      }
    - pattern: $CHECK($$$, $PATH, $$$)
      focus: PATH
      filters:
        - {
            variable: CHECK,
            regex: '(?i)(?:^|[._])(?:(?:is|assert|ensure)_?\w*(?:safe|valid|allowed|inside|within|sub_?path)|validate\w*(?:path|file_?name))\w*$',
          }
    # No part of it has a dot, or a slash.
    - $NAME.split('/').pop()
    - $NAME.split('/')[-1]
    - $NAME.split('.', $$$)
    - $NAME.rsplit('.', $$$)
    - filepath.Clean("/" + $NAME)
    # The content of an upload is no choice of a path.
    - $FILE.buffer
exclude: ["{test,tests,__tests__,spec,e2e,cypress,vendor}/", "*{.test,.spec,_test,.min,-min}.*", test_*.py]
examples:
  valid:
    - app.get('/', (req, res) => res.sendFile(path.join(root, path.basename(req.params.name))));
    - |
      app.get('/', (req) => {
        const file = path.resolve(root, req.params.name);
        if (!file.startsWith(root)) return;
        return fs.readFileSync(file);
      });
  invalid:
    - |
      const { name } = req.query;
      if (!name.startsWith('.')) fs.readFileSync(name);
    - |
      import { readFile } from 'node:fs/promises';
      export async function GET(request, { params }) {
        return readFile(`files/${params.name}`);
      }
    - file: a.py
      code: |
        upload = request.files['file']
        upload.save(os.path.join(ROOT, upload.filename))
    - file: a.py
      code: |
        (ROOT / request.args['name']).read_text()
    - file: a.py
      code: |
        def download(request):
            return open(os.path.join(ROOT, request.GET.get("name")))
    - file: a.go
      code: |
        package a
        func get(c *gin.Context) { os.ReadFile(filepath.Join(root, c.Param("name"))) }
---
id: inj-request-forgery
name: Request data chooses the server to call
severity: P2
cwe: 918
language: [typescript, javascript, python, go, rust]
message: $SOURCE chooses the address of this request.
description: Whoever sends the request can make the server call addresses that only it can reach, such as internal services.
suggestion: Keep the host constant, or check it against a list of allowed hosts.
flow:
  from: { request: true }
  to:
    - pattern:
        - fetch($URL, $$$)
        - axios($URL, $$$)
        - axios.get($URL, $$$)
        - axios.post($URL, $$$)
        - "axios({ $$$, url: $URL })"
        - got($URL, $$$)
        - http.get($URL, $$$)
        - https.get($URL, $$$)
        - requests.get($URL, $$$)
        - requests.post($URL, $$$)
        - requests.put($URL, $$$)
        - requests.head($URL, $$$)
        - requests.delete($URL, $$$)
        - requests.request($METHOD, $URL, $$$)
        - httpx.get($URL, $$$)
        - httpx.post($URL, $$$)
        - urllib.request.urlopen($URL, $$$)
        - reqwest::get($URL)
        - reqwest::Client::new().get($URL)
        - http.Get($URL)
        - http.DefaultClient.Get($URL)
        - http.Post($URL, $$$)
        - http.NewRequest($METHOD, $URL, $$$)
        - http.NewRequestWithContext($CONTEXT, $METHOD, $URL, $$$)
      focus: URL
      filters: [{ not: { variable: URL, regex: '^\{|^req(?:uest)?\.url$' } }]
    - { pattern: $CLIENT.Get($URL), focus: URL, filters: [{ variable: CLIENT, type: http.Client }] }
    - pattern: ["$CLIENT.get($URL, $$$)", "$CLIENT.post($URL, $$$)"]
      focus: URL
      filters: [{ variable: CLIENT, type: [httpx.Client, httpx.AsyncClient, requests.Session, aiohttp.ClientSession] }]
  unless:
    - fixed_host: true
    - {
        pattern: "new URL($PATH, $BASE)",
        filters: [{ variable: PATH, regex: '^["''`]/\w' }, { variable: BASE, regex: "^req" }],
      }
    - pattern: $F($$$)
      filters:
        [
          {
            variable: F,
            regex: '(?i)encode\w*$|(?<!un)(?:quote\w*|escape)$|URLSearchParams$|searchParams\.(?:set|append)$',
          },
        ]
exclude: ["{test,tests,__tests__,spec,e2e,cypress,vendor}/", "*{.test,.spec,_test,.min,-min}.*", test_*.py]
examples:
  valid:
    - app.get('/', (req) => fetch(`https://api.example.com/users/${req.params.id}`));
    - app.get('/', (req) => fetch('https://api.example.com/users/' + req.params.id + '/posts'));
    - |
      const url = new URL('https://api.example.com');
      url.searchParams.set('q', req.query.q);
      fetch(url);
    - file: a.py
      code: requests.get(f"{BASE}/users/{request.args['id']}")
  invalid:
    - app.get('/', (req) => fetch(`${req.query.server}/status`));
    - app.get('/', (req) => fetch(req.query.url));
    - |
      axios({ method: 'get', url: req.query.url });
    - file: a.py
      code: |
        import httpx
        client = httpx.Client()
        client.get(request.args['url'])
    - file: a.py
      code: requests.get(f"https://{request.args['host']}/status")
    - file: a.go
      code: |
        package a
        func get(w http.ResponseWriter, r *http.Request) { http.Get(r.FormValue("url")) }
---
id: inj-html
name: Request data in HTML
severity: P2
cwe: 79
language: [typescript, javascript, python, go]
message: $SOURCE is sent as HTML without being escaped.
description: A value that is pasted into a page can bring a script with it, which runs in the browser of whoever follows the link.
suggestion: Render the page with a template that escapes its values, or escape the value first.
flow:
  from: { request: true }
  to:
    - pattern: [res.$$$.send($HTML), response.$$$.send($HTML), res.write($HTML)]
      focus: HTML
      not_inside:
        - res.setHeader('Content-Type', 'application/$$$'); $$$
        - res.setHeader('Content-Type', 'text/plain$$$'); $$$
        - res.type('text').send($$$)
      # An object or a list is sent as JSON.
      filters: [{ not: { variable: HTML, regex: '^(?:[{\[]|req(?:uest)?\.\w+$|JSON\.)' } }]
    - { pattern: [HttpResponse($HTML), 'HttpResponse($HTML, content_type="text/html")'], focus: HTML }
    # These are sent as HTML only if they look like it.
    - pattern: [ctx.body = $HTML, "make_response($HTML, $$$)", "new Response($HTML, $$$)", "res.end($HTML)"]
      focus: HTML
      filters: [{ variable: HTML, regex: '^f?["''`]+\s*<' }]
    - pattern: return $HTML
      focus: HTML
      inside: "@$APP.route($$$)\n$$$\ndef $VIEW($$$): $$$"
      filters: [{ variable: HTML, regex: '^f?["'']|^(?:\w*html|page)$' }]
    # FastAPI has these decorators too, and sends other text as JSON.
    - pattern: return $HTML
      focus: HTML
      inside: ["@$APP.get($$$)\n$$$\ndef $VIEW($$$): $$$", "@$APP.post($$$)\n$$$\ndef $VIEW($$$): $$$"]
      filters: [{ variable: HTML, regex: '^f?["'']+\s*<|^\w*html$' }]
    - pattern: $W.Write([]byte($HTML))
      focus: HTML
      filters: [{ variable: W, type: http.ResponseWriter }, { variable: HTML, regex: '^(?:fmt\.Sprintf\()?["`]\s*<' }]
    - pattern:
        - c.html($HTML, $$$)
        - "dangerouslySetInnerHTML={{ __html: $HTML }}"
        - render_template_string($HTML, $$$)
        - Markup($HTML)
        - mark_safe($HTML)
        - HTMLResponse($HTML, $$$)
        - HTMLResponse($$$, content=$HTML)
        - template.HTML($HTML)
      focus: HTML
      not_inside: [Markup($$$).unescape(), Markup($$$).striptags()]
      filters: [{ not: { variable: HTML, regex: '^\w+\s*=' } }]
    - pattern:
        [
          "fmt.Fprintf($W, $$$HTML)",
          "fmt.Fprint($W, $$$HTML)",
          "fmt.Fprintln($W, $$$HTML)",
          "io.WriteString($W, $$$HTML)",
        ]
      focus: HTML
      not_inside:
        - $W.Header().Set("Content-Type", "application/$$$"); $$$
        - $W.Header().Set("Content-Type", "text/plain$$$"); $$$
      filters: [{ variable: W, type: http.ResponseWriter }]
  unless:
    # What a template engine or a store makes of a value is seldom that value as HTML.
    - unknown_call: true
    - pattern: $F($$$)
      filters: [{ variable: F, regex: "(?i)(?<!un)(?:escape|quote)|sanitiz|encode|dumps$|marshal$|url_for$" }]
    - html`$$$`
    - <$TAG $$$>$$$</$TAG>
    - <$TAG $$$ />
    # An object is sent as JSON.
    - pattern: "{ $$$ }"
      inside: ["const $NAME = $VALUE; $$$; res.$$$.send($NAME)"]
exclude: ["{test,tests,__tests__,spec,e2e,cypress,vendor}/", "*{.test,.spec,_test,.min,-min}.*", test_*.py]
examples:
  valid:
    - "app.get('/', (req, res) => res.send({ name: req.query.name }));"
    - "const user = { name: req.query.name }; res.send(user);"
    - app.get('/', (req, res) => res.send(`<p>${escapeHtml(req.query.name)}</p>`));
    - app.get('/', (c) => c.html(html`<p>${c.req.query('name')}</p>`));
    - |
      app.post('/', async (req, res) => res.send(await User.create(req.body)));
    - |
      const user = { name: req.query.name };
      res.status(201).send(user);
  invalid:
    - app.get('/', (req, res) => res.send(`<p>${req.query.name}</p>`));
    - |
      ctx.body = `<p>${ctx.query.name}</p>`;
    - file: a.py
      code: |
        @app.route('/')
        def greet():
            return f"<p>{request.args['name']}</p>"
    - file: a.go
      code: |
        package a
        func f(w http.ResponseWriter, r *http.Request) { w.Write([]byte("<p>" + r.FormValue("a"))) }
    - file: a.py
      code: |
        def greet(request):
            return HttpResponse("<p>" + request.GET["name"])
    - file: a.go
      code: |
        package a
        func greet(w http.ResponseWriter, r *http.Request) { fmt.Fprintf(w, "<p>%s", r.FormValue("name")) }
