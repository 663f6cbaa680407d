# The security pack. The rules for secrets match only a prefix and look ahead for the rest, so that no report shows one.
id: sec-private-key
name: Private key in the repository
severity: P1
cwe: 321
description: Everyone who can read the repository, or any clone of it, can use the key.
suggestion: Replace the key, since the history keeps it, and load the new one from a secret store.
regex: '-----BEGIN (?:[A-Z]{2,7} )?PRIVATE KEY-----(?=(?:\s|\\[rn]){1,40}[A-Za-z0-9+/]{60})'
exclude:
  - "{test,tests,testing,testdata,__tests__,spec,fixtures,__fixtures__,example,examples}/"
  - "*{.test,.spec,_test}.*"
  - test*
examples:
  valid:
    - if (pem.startsWith('-----BEGIN PRIVATE KEY-----')) load(pem);
    - "-----BEGIN PRIVATE KEY-----\n...\n-----END PRIVATE KEY-----"
  invalid:
    # The escape keeps secret scanners from reporting this file.
    - "-----BEGIN RSA PRIVATE \x4bEY-----\nThisIsNoKeyThisIsNoKeyThisIsNoKeyThisIsNoKeyThisIsNoKeyThisIsNo0\n"
---
id: sec-access-token
name: Access token in the repository
severity: P1
cwe: 798
message: A token that starts with $1 is written out here.
description: The text has the form of a live AWS, GitHub, GitLab, npm, Slack or Stripe credential, which everyone who can read the repository can use.
suggestion: Revoke the token, since the history keeps it, and read the new one from the environment or a secret store.
regex: '(?<![\w+/-])(AKIA(?=[A-Z2-7]{16}(?![\w+/%]))|(?:gh[pousr]|npm)_(?=[A-Za-z0-9]{36}\b)|github_pat_(?=\w{82}\b)|glpat-(?=[\w-]{20})|xox[bp]-(?=\d{10,13}-\d{10,13}-\w{20})|[sr]k_live_(?=[A-Za-z0-9]{24}))(?![\w-]{0,90}(?:EXAMPLE|[Ee]xample|[Xx]{5}|0{6}|123456|ABCDEF|abcdef))'
exclude:
  - "{test,tests,testdata,__tests__,spec,fixtures,__fixtures__}/"
  - "*{.test,.spec,_test}.*"
  - test_*.py
examples:
  valid:
    - token = process.env.GITHUB_TOKEN
    - GITHUB_TOKEN=ghp_xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx
    - aws_access_key_id = AKIAIOSFODNN7EXAMPLE
  invalid:
    # The escapes keep secret scanners from reporting this file.
    - "GITHUB_TOKEN=ghp\x5fThisIsNoTokenThisIsNoTokenThisIsNone"
    - "aws_access_key_id = AKI\x41THISISNOTAKEYID2"
---
id: sec-bidi-override
name: Character that reorders source text
severity: P2
cwe: 451
language: [typescript, javascript, python, go, rust]
description: A bidirectional override changes the order in which an editor shows a line, so a reader sees other code than the compiler does.
suggestion: Remove the character. Where a string needs it, write it as an escape such as `\u202E`.
# Nobody reads a minified line, and tests hold such characters on purpose.
regex: '[\u202D\u202E](?<=^.{1,500})'
exclude: ["{test,tests,testdata,__tests__,spec}/", "*{.test,.spec,_test}.*", test_*.py]
examples:
  valid:
    - const override = '\u202E';
  invalid:
    - "const role = 'user\u202E';"
---
id: sec-tls-unverified
name: TLS certificate check turned off
severity: P2
cwe: 295
language: [typescript, javascript, python, go, rust]
description: Without the check, anyone on the network path can pose as the server and read or change the traffic.
suggestion: Leave the check on. For a private certificate authority, add its certificate to the client's trusted ones.
pattern:
  - "rejectUnauthorized: false"
  - process.env.NODE_TLS_REJECT_UNAUTHORIZED = '0'
  - process.env.NODE_TLS_REJECT_UNAUTHORIZED = 0
  - process.env['NODE_TLS_REJECT_UNAUTHORIZED'] = '0'
  - $OPTIONS.rejectUnauthorized = false
  - $CLIENT.$VERB($$$, verify=False, $$$)
  - $SESSION.verify = False
  - requests.$METHOD($$$, verify=False, $$$)
  - httpx.$METHOD($$$, verify=False, $$$)
  - ssl._create_default_https_context = ssl._create_unverified_context
  - ssl._create_unverified_context($$$)
  - aiohttp.TCPConnector($$$, ssl=False, $$$)
  - boto3.$METHOD($$$, verify=False, $$$)
  - "InsecureSkipVerify: true"
  - $CONFIG.InsecureSkipVerify = true
  - $BUILDER.danger_accept_invalid_certs(true)
  - $BUILDER.danger_accept_invalid_hostnames(true)
  - $BUILDER.set_verify(SslVerifyMode::NONE)
# Other things have a `verify` too. A filter on a variable that a pattern lacks does not hold.
filters:
  - either:
      - not: { variable: VERB, regex: . }
      - { variable: VERB, values: [get, post, put, patch, delete, head, options, request] }
  - either:
      - not: { variable: SESSION, regex: . }
      - { variable: SESSION, type: requests.Session }
      - { variable: SESSION, regex: "(?i)session$" }
# Under a condition, it is usually an option that the user has asked for.
not_inside:
  - if ($CONDITION) { $$$ }
  - if $CONDITION { $$$ }
  - if $SETUP; $CONDITION { $$$ }
  - "if $CONDITION: $$$"
  - switch $MODE { $$$ }
  - switch { $$$ }
  - match $MODE { $$$ }
  - "$CONDITION ? $ONE : $OTHER"
  - $CONDITION && $OPTIONS
  # Neither a type, nor a check of origins, nor a check of its own, nor a test turns anything off.
  - interface $NAME { $$$ }
  - type $NAME = $TYPE
  - websocket.AcceptOptions{$$$}
  - "tls.Config{$$$, VerifyConnection: $CHECK, $$$}"
  - "tls.Config{$$$, VerifyPeerCertificate: $CHECK, $$$}"
  - mod tests { $$$ }
exclude:
  - "{test,tests,testdata,__tests__,spec,e2e}/"
  - "*{.test,.spec,_test}.*"
  - test_*.py
examples:
  valid:
    - { file: api.ts, code: "const options = insecure ? { rejectUnauthorized: false } : {};" }
    - { file: api.go, code: "var config = &tls.Config{InsecureSkipVerify: true, VerifyConnection: check}" }
    - { file: api.ts, code: "new Agent({ ca, rejectUnauthorized: true });" }
    - { file: api.ts, code: "if (flags.insecure) { agent = new Agent({ rejectUnauthorized: false }); }" }
    - { file: api.py, code: 'requests.get(url, verify="ca.pem")' }
    - { file: api.py, code: "tokens.decode(text, verify=False)\noptions.verify = False" }
    - { file: api.go, code: 'func f() { switch mode { case "skip": config = &tls.Config{InsecureSkipVerify: true} } }' }
    - { file: api_test.go, code: "var config = &tls.Config{InsecureSkipVerify: true}" }
  invalid:
    - { file: api.ts, code: "new Agent({ rejectUnauthorized: false });" }
    - { file: api.js, code: 'process.env.NODE_TLS_REJECT_UNAUTHORIZED = "0";' }
    - { file: api.py, code: "requests.get(url, verify=False, timeout=5)" }
    - { file: api.go, code: "var config = &tls.Config{InsecureSkipVerify: true}" }
    - { file: api.go, code: "func f() { config.InsecureSkipVerify = true }" }
    - { file: api.js, code: "options.rejectUnauthorized = false;" }
    - { file: api.py, code: "self.web.post(url, verify=False)" }
    - { file: api.py, code: "import requests\nweb = requests.Session()\nweb.verify = False" }
    - { file: api.rs, code: "fn f() { Client::builder().danger_accept_invalid_certs(true).build(); }" }
---
id: sec-shell-injection
name: Shell command built from text
severity: P2
cwe: 78
language: [typescript, javascript, python, go]
description: A value that is pasted into a shell command can end it and start another, with `;` or `$(...)`.
suggestion: Pass the program and a list of arguments, with no shell, to `execFile`, `subprocess.run` or `exec.Command`.
pattern:
  - execSync($COMMAND, $$$)
  - child_process.exec($COMMAND, $$$)
  - child_process.execSync($COMMAND, $$$)
  - os.system($COMMAND)
  - os.popen($COMMAND, $$$)
  - subprocess.$RUN($COMMAND, $$$, shell=True, $$$)
  - exec.Command($SHELL, "-c", $COMMAND)
filters:
  - { variable: COMMAND, template: '(?i)\$\{(?![^}]*(?:(?<!un)quote|(?<!un)escape))' }
  - not: { variable: COMMAND, regex: "%q" }
exclude:
  - "{test,tests,testdata,__tests__,spec,e2e,playwright,cypress,scripts,tools,extra}/"
  - "*{.test,.spec,_test}.*"
  - test_*.py
examples:
  valid:
    - { file: git.ts, code: "execFileSync('git', ['show', ref]);" }
    - { file: git.ts, code: "execSync('git status');" }
    - { file: git.py, code: 'os.system(f"git show {shlex.quote(ref)}")' }
  invalid:
    - { file: git.ts, code: "execSync(`git show ${ref}`);" }
    - { file: git.py, code: 'subprocess.run(f"git show {ref}", check=True, shell=True)' }
    - { file: git.py, code: 'os.system("git show %s" % ref)' }
    - { file: git.go, code: 'var show = exec.Command("sh", "-c", "git show "+ref)' }
---
id: sec-sql-injection
name: Value pasted into SQL
severity: P2
cwe: 89
language: [typescript, javascript, python, go, rust]
description: A value that is pasted into a statement can close its quotes and change what the statement does.
suggestion: Put a placeholder in the statement, and pass the value as a parameter.
pattern:
  - $DB.query($SQL, $$$)
  - "$DB.query({ text: $SQL }, $$$)"
  - $DB.execute($SQL, $$$)
  - $DB.executemany($SQL, $$$)
  - $DB.executescript($SQL)
  - $DB.prepare($SQL, $$$)
  - $DB.raw($SQL, $$$)
  - $DB.all($SQL, $$$)
  - $DB.run($SQL, $$$)
  - $DB.exec($SQL, $$$)
  - $DB.fetch($SQL, $$$)
  - $DB.fetchrow($SQL, $$$)
  - $DB.read_sql($SQL, $$$)
  - $DB.$queryRawUnsafe($SQL, $$$)
  - $DB.$executeRawUnsafe($SQL, $$$)
  - $DB.Query($$$, $SQL, $$$)
  - $DB.QueryRow($$$, $SQL, $$$)
  - $DB.Exec($$$, $SQL, $$$)
  - $DB.QueryContext($CONTEXT, $SQL, $$$)
  - $DB.QueryRowContext($CONTEXT, $SQL, $$$)
  - $DB.ExecContext($CONTEXT, $SQL, $$$)
  - $DB.Prepare($SQL)
  - $DB.PrepareContext($CONTEXT, $SQL)
  - $DB.Raw($SQL, $$$)
  - $DB.Get($INTO, $SQL, $$$)
  - $DB.Select($INTO, $SQL, $$$)
  - $DB.query_row($SQL, $$$)
  - sqlx::query($SQL)
  - sqlx::query_as($SQL)
  - diesel::sql_query($SQL)
filters:
  - { variable: SQL, template: '(?i)^\s*(?:select|insert|update|delete|with)\s' }
  # Only the place of a value counts: the name of a table cannot be a parameter. In a list, that is between quotes,
  # as what stands there bare is mostly a row of placeholders. A value that is escaped, or is a number, is harmless.
  - variable: SQL
    template: '(?i)(?:(?:[=<>]|\blike)\s*(?:[''"]%?)?|\b(?:values|in)\s*\((?:[^()]*,)?\s*[''"])\$\{(?![^}]*(?<!un)(?:quote|escape)\w*\(|(?:int|float|len|Number|parseInt|strconv\.Itoa)\([^}]*\)\}|[^}?]*\? *\d+ *: *\d+\}|[^}]*\}\.\w)'
exclude:
  - "{test,tests,testdata,__tests__,spec,e2e,migrations}/"
  - "*{.test,.spec,_test}.*"
  - test_*.py
examples:
  valid:
    - { file: db.py, code: 'cursor.execute(f"SELECT * FROM {table} WHERE tags = ''{{}}'' AND id = {int(id)}")' }
    - { file: db.py, code: 'cursor.execute(f"SELECT * FROM a JOIN b ON a.id = {table}.id")' }
    - {
        file: db.go,
        code: 'var row = db.QueryRow(fmt.Sprintf("SELECT * FROM %s WHERE n LIKE ''%%son'' AND id = %d", table, id))',
      }
    - { file: db.ts, code: "db.query('SELECT * FROM users WHERE id = $1', [id]);" }
    - { file: db.ts, code: "db.query(sql`SELECT * FROM users WHERE id = ${id}`);" }
    - { file: db.js, code: "db.query('SELECT * FROM users WHERE id = ' + db.escape(id));" }
    - { file: db.py, code: 'cursor.execute("SELECT * FROM users WHERE id = %s", (id,))' }
    - { file: db.py, code: 'cursor.execute(f"SELECT * FROM {table} WHERE id = ?", (id,))' }
    - { file: db.py, code: 'cursor.execute(f"INSERT INTO users VALUES ({marks})", row)' }
    - { file: db.js, code: "const KIND = 'book'; db.query(`SELECT * FROM items WHERE kind = '${KIND}'`);" }
  invalid:
    - { file: db.py, code: "cursor.execute('SELECT * FROM users WHERE id = {user.id}'.format(user=user))" }
    - { file: db.js, code: 'db.query(`SELECT * FROM users WHERE a = ${db.escape(a)} AND b = "${b}"`);' }
    - {
        file: db.go,
        code: 'var rows, err = pool.Query(ctx, fmt.Sprintf("SELECT * FROM users WHERE n LIKE ''%%%[1]s%%''", name))',
      }
    - { file: db.py, code: 'cursor.execute("SELECT * FROM users " f"WHERE id = {id}")' }
    - { file: db.py, code: 'cursor.execute(f"INSERT INTO users VALUES (1, ''{name}'')")' }
    - { file: db.js, code: "db.prepare('SELECT * FROM users ' + `WHERE id = ${id}`);" }
    - { file: db.ts, code: "db.query(`SELECT * FROM users WHERE id = ${id}`);" }
    - { file: db.js, code: "db.query('DELETE FROM users WHERE id = ' + id);" }
    - { file: db.py, code: 'cursor.execute(f"SELECT * FROM users WHERE name = ''{name}''")' }
    - { file: db.py, code: 'cursor.execute("SELECT * FROM users WHERE id = %s" % id)' }
    - { file: db.go, code: 'var row = db.QueryRow(fmt.Sprintf("SELECT * FROM users WHERE id = %s", id))' }
    - { file: db.rs, code: 'fn f() { sqlx::query(&format!("DELETE FROM users WHERE id = {id}")); }' }
---
id: sec-request-evaluated
name: Request data run as code
severity: P1
cwe: [94, 502]
language: [typescript, javascript, python]
description: "`eval`, `exec` and `pickle` run what they are given, so whoever sends the request can run any code on the server."
suggestion: Parse the data, with `JSON.parse` or `json.loads`, and choose what to run from a fixed list.
pattern:
  - eval($INPUT, $$$)
  - exec($INPUT, $$$)
  - new Function($$$, $INPUT)
  - pickle.loads($INPUT)
filters:
  - variable: INPUT
    regex: '(?<![\w.])(?:req\.(?:body|query|params)|request\.(?:args|form|data|cookies|get_data|GET|POST|COOKIES))\b'
examples:
  valid:
    - { file: app.js, code: "const filter = JSON.parse(req.query.filter);" }
    - { file: app.py, code: "model = pickle.loads(cached)" }
  invalid:
    - { file: app.js, code: "const filter = eval(req.query.filter);" }
    - { file: app.py, code: 'cart = pickle.loads(b64decode(request.cookies["cart"]))' }
---
id: sec-unsafe-yaml
name: YAML loader that can run code
severity: P2
cwe: 502
language: python
description: PyYAML's `Loader`, `UnsafeLoader` and `unsafe_load` construct any Python object that the document names, which can run any code.
suggestion: Use `yaml.safe_load`.
pattern:
  - yaml.unsafe_load($$$)
  - yaml.load($TEXT, Loader=yaml.Loader)
  - yaml.load($TEXT, Loader=yaml.CLoader)
  - yaml.load($TEXT, Loader=yaml.UnsafeLoader)
  - yaml.load($TEXT, yaml.Loader)
exclude: [test/, tests/, test_*.py, "*_test.py"]
examples:
  valid:
    - config = yaml.safe_load(text)
    - config = yaml.load(text, Loader=yaml.SafeLoader)
  invalid:
    - config = yaml.load(text, Loader=yaml.Loader)
    - config = yaml.unsafe_load(text)
---
id: sec-guessable-secret
name: Secret from a predictable random generator
severity: P2
cwe: 338
language: [typescript, javascript, python]
message: $NAME comes from a generator whose output can be predicted.
description: "`Math.random` and Python's `random` are not made for secrets: a few outputs give away those that follow."
suggestion: Use `crypto.randomUUID()` or `crypto.getRandomValues()`, or Python's `secrets` module.
pattern:
  - Math.random()
  - random.choice($$$)
  - random.choices($$$)
  - random.randint($$$)
  - random.getrandbits($$$)
inside:
  - const $NAME = $VALUE
  - let $NAME = $VALUE
  - $NAME = $VALUE
# A single choice picks one of the secrets that there are, and makes none.
not_inside: $_ = random.choice($_)
filters:
  - variable: NAME
    regex: '(?i)(?:secret|password|(?:\b|_)otp|nonce|salt|(?:api|secret)_?key|session_?id|(?:access|auth|csrf|reset|session)_?token)$'
exclude:
  - "{test,tests,__tests__,spec,e2e}/"
  - "*{.test,.spec,_test}.*"
  - test_*.py
examples:
  valid:
    - { file: auth.ts, code: "const resetToken = crypto.randomUUID();" }
    - { file: auth.ts, code: "const delay = Math.random() * 100;" }
    - { file: auth.py, code: "api_key = random.choice(api_keys)" }
  invalid:
    - { file: auth.ts, code: "const resetToken = Math.random().toString(36).slice(2);" }
    - { file: auth.py, code: 'password = "".join(random.choice(letters) for _ in range(12))' }
---
id: sec-weak-password-hash
name: Password hashed with a fast hash
severity: P2
cwe: 916
language: [typescript, javascript, python, go]
description: MD5 and the SHA family are built for speed, so a leaked hash can be tried against billions of passwords a second.
suggestion: Store passwords with Argon2, scrypt or bcrypt.
pattern:
  - createHash($ALGORITHM).update($INPUT)
  - crypto.createHash($ALGORITHM).update($INPUT)
  - hashlib.md5($INPUT)
  - hashlib.sha1($INPUT)
  - hashlib.sha256($INPUT)
  - md5.Sum($INPUT)
  - sha1.Sum($INPUT)
  - sha256.Sum256($INPUT)
filters:
  - { variable: INPUT, regex: '^(?:\[\] ?byte\()?[\w.]*[Pp]assword(?:\)|\.encode\([^)]*\))?$' }
examples:
  valid:
    - { file: auth.ts, code: "createHash('sha256').update(content).digest('hex');" }
    - { file: auth.py, code: "hashlib.scrypt(password.encode(), salt=salt, n=2**14, r=8, p=1)" }
  invalid:
    - { file: auth.ts, code: "createHash('md5').update(user.password).digest('hex');" }
    - { file: auth.py, code: "hashlib.sha256(password.encode()).hexdigest()" }
    - { file: auth.go, code: "var sum = md5.Sum([]byte(password))" }
