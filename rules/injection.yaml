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
      focus: SQL
      filters:
        - {
            variable: DB,
            regex: '(?i)(?:db|database|conn|connection|pool|client|cur|cursor|session|sequelize|knex|sql|sqlite|pg|tx|trx|objects|engine|^c)(?:\(\))?$',
          }
        - not: { variable: SQL, regex: '^(?:[{\[]|\w+`)' }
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
      filters: [{ not: { variable: DB, regex: "(?i)(?:stmt|statement)$" } }]
  unless:
    - pattern: $F($$$)
      filters:
        - {
            variable: F,
            regex: '(?i)escape\w*$|quote\w*$|\.(?:where|filter|values|bindparams|params|limit|offset|order_by)$|sql\.(?:Identifier|Literal)$',
          }
    - sql`$$$`
exclude: ["{test,tests,__tests__,spec,e2e,cypress,vendor}/", "*{.test,.spec,_test,.min,-min}.*", test_*.py]
examples:
  valid:
    - app.get('/', (req) => db.query('select * from t where id = ?', [req.query.id]));
    - app.get('/', (req) => db.query(`select * from t limit ${Number(req.query.size)}`));
    - file: a.py
      code: |
        def find(request):
            session.execute(select(User).filter_by(name=request.GET["name"]))
  invalid:
    - |
      app.get('/', (req) => {
        const { query } = req;
        const sql = `select * from t where id = ${query.id}`;
        return db.query(sql);
      });
    - app.get('/', (c) => db.prepare('select ' + c.req.query('column')));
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
language: [typescript, javascript, python, go]
message: $SOURCE becomes a part of this command.
description: A value that is pasted into a shell command can end it and start another, with `;` or `$(...)`.
suggestion: Run a fixed program without a shell, and pass the value as an argument of its own.
flow:
  from: { request: true }
  to:
    pattern:
      - child_process.exec($COMMAND, $$$)
      - child_process.execSync($COMMAND, $$$)
      - child_process.spawn($COMMAND, $$$)
      - child_process.execFile($COMMAND, $$$)
      - "child_process.spawn($PROGRAM, $COMMAND, { $$$, shell: true })"
      - os.system($COMMAND)
      - os.popen($COMMAND, $$$)
      - subprocess.getoutput($COMMAND)
      - subprocess.$RUN($COMMAND, $$$, shell=True)
      - asyncio.create_subprocess_shell($COMMAND, $$$)
      - exec.Command($COMMAND, $$$)
      - exec.Command($SHELL, "-c", $COMMAND, $$$)
      - exec.CommandContext($CONTEXT, $COMMAND, $$$)
      - exec.CommandContext($CONTEXT, $SHELL, "-c", $COMMAND, $$$)
    focus: COMMAND
  unless:
    pattern: $F($$$)
    filters: [{ variable: F, regex: '(?i)(?:quote|escape)\w*$|^shlex\.join$' }]
exclude: ["{test,tests,__tests__,spec,e2e,cypress,vendor}/", "*{.test,.spec,_test,.min,-min}.*", test_*.py]
examples:
  valid:
    - |
      import { execFile } from 'node:child_process';
      app.get('/', (req) => execFile('ping', [req.query.host]));
    - file: a.py
      code: os.system("ping " + shlex.quote(request.args["host"]))
  invalid:
    - |
      import { exec } from 'node:child_process';
      export async function POST(request) {
        const { host } = await request.json();
        exec(`ping ${host}`);
      }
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
    - pattern:
        - res.sendFile($PATH)
        - res.download($PATH, $$$)
        - flask.send_file($PATH, $$$)
        - fastapi.responses.FileResponse($PATH, $$$)
        - open($PATH, $$$)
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
            regex: "(?i)base(?:name)?$|sanitiz|secure_filename|safe_?join|slugify|ext(?:name)?$|hexdigest|digest$|BytesIO$|StringIO$",
          },
        ]
    - pattern:
        [
          $PATH.startsWith($ROOT),
          $PATH.startswith($ROOT),
          $PATH.is_relative_to($ROOT),
          "strings.HasPrefix($PATH, $ROOT)",
          filepath.IsLocal($PATH),
        ]
      focus: PATH
    # The name of an upload on disk, and its content, are not the client's choice of a path.
    - $FILE.buffer
    - req.file.path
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
      import { readFile } from 'node:fs/promises';
      export async function GET(request, { params }) {
        return readFile(`files/${params.name}`);
      }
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
language: [typescript, javascript, python, go]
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
        - http.get($URL, $$$)
        - https.get($URL, $$$)
        - requests.get($URL, $$$)
        - requests.post($URL, $$$)
        - requests.request($METHOD, $URL, $$$)
        - httpx.get($URL, $$$)
        - httpx.post($URL, $$$)
        - urllib.request.urlopen($URL, $$$)
        - http.Get($URL)
        - http.Post($URL, $$$)
        - http.NewRequest($METHOD, $URL, $$$)
        - http.NewRequestWithContext($CONTEXT, $METHOD, $URL, $$$)
      focus: URL
      filters: [{ not: { variable: URL, regex: '^\{' } }]
  unless:
    # The host is settled before the value comes in.
    - pattern: ["fmt.Sprintf($A, $$$)", $A]
      filters: [{ variable: A, regex: '^f?["''`](?:(?:https?://[\w.:-]+|\$?\{[\w.]+\}|%s)/|/\w)' }]
    - pattern: $F($$$)
      filters: [{ variable: F, regex: '(?i)encode\w*$|quote\w*$|escape$|URLSearchParams$' }]
exclude: ["{test,tests,__tests__,spec,e2e,cypress,vendor}/", "*{.test,.spec,_test,.min,-min}.*", test_*.py]
examples:
  valid:
    - app.get('/', (req) => fetch(`https://api.example.com/users/${req.params.id}`));
    - app.get('/', (req) => fetch('https://api.example.com/users/' + req.params.id + '/posts'));
    - file: a.py
      code: requests.get(f"{BASE}/users/{request.args['id']}")
  invalid:
    - app.get('/', (req) => fetch(req.query.url));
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
    - pattern: [res.send($HTML), res.status($CODE).send($HTML), res.write($HTML), HttpResponse($HTML)]
      focus: HTML
      filters: [{ variable: HTML, regex: '^(?:[\w$.]+$|f?["''`])' }]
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
    - pattern: ["fmt.Fprintf($W, $$$HTML)", "fmt.Fprint($W, $$$HTML)", "io.WriteString($W, $$$HTML)"]
      focus: HTML
      filters: [{ variable: W, type: http.ResponseWriter }]
  unless:
    - pattern: $F($$$)
      filters: [{ variable: F, regex: "(?i)escape|sanitiz|encode|clean$|render|format_html|json|dumps$" }]
    - html`$$$`
    - <$TAG $$$>$$$</$TAG>
    - <$TAG $$$ />
    - "({ $$$ })"
exclude: ["{test,tests,__tests__,spec,e2e,cypress,vendor}/", "*{.test,.spec,_test,.min,-min}.*", test_*.py]
examples:
  valid:
    - "app.get('/', (req, res) => res.send({ name: req.query.name }));"
    - app.get('/', (req, res) => res.send(`<p>${escapeHtml(req.query.name)}</p>`));
    - app.get('/', (c) => c.html(html`<p>${c.req.query('name')}</p>`));
  invalid:
    - app.get('/', (req, res) => res.send(`<p>${req.query.name}</p>`));
    - file: a.py
      code: |
        def greet(request):
            return HttpResponse("<p>" + request.GET["name"])
    - file: a.go
      code: |
        package a
        func greet(w http.ResponseWriter, r *http.Request) { fmt.Fprintf(w, "<p>%s", r.FormValue("name")) }
