# The privacy pack. Its rules stop at unknown calls: what a lookup or a hash makes of a password is seldom a password.
id: priv-log
name: Sensitive data in a log
severity: P2
cwe: 532
language: [typescript, javascript, python, go, rust]
message: $SOURCE is written to a log.
description: Logs are kept for long, copied to other systems and read by more people than the data was meant for.
suggestion: Log an id in its place, or mask the value.
flow:
  from: { sensitive: true }
  to:
    - pattern:
        [
          console.$LEVEL($$$),
          log.$LEVEL($$$),
          logging.$LEVEL($$$),
          slog.$LEVEL($$$),
          logger.$LEVEL($$$),
          $OWNER.logger.$LEVEL($$$),
          $OWNER.log.$LEVEL($$$),
          logging.getLogger($$$).$LEVEL($$$),
          logrus.$LEVEL($$$),
          LOGGER.$LEVEL($$$),
          _LOGGER.$LEVEL($$$),
          LOG.$LEVEL($$$),
          Logger.$LEVEL($$$),
          $OWNER._logger.$LEVEL($$$),
        ]
      filters:
        [
          {
            variable: LEVEL,
            regex: "(?i)^(?:log|trace|debug|info|warn|warning|error|exception|critical|fatal|print)(?:f|ln|Context)?$",
          },
        ]
    - { pattern: "log.$$$.Str($KEY, $VALUE)", focus: VALUE }
    - pattern: [trace!($$$), debug!($$$), info!($$$), warn!($$$), error!($$$), log::$LEVEL!($$$), tracing::$LEVEL!($$$)]
  unless: { unknown_call: true }
exclude: ["{test,tests,__tests__,spec,e2e,cypress,vendor}/", "*{.test,.spec,_test,.min,-min}.*", test_*.py]
examples:
  valid:
    - console.log('signed in', user.id, password.length);
    - console.log('token', mask(accessToken), Boolean(apiKey));
    - |
      const user = await findUser(email);
      logger.info('found', user);
    - |
      console.log(errors.email);
  invalid:
    - |
      const note = `login with ${form.password.trim()}`;
      console.log(note);
    - |
      const lines = [];
      lines.push(btoa(resetToken));
      req.log.info(lines);
    - file: a.py
      code: logger.info("sent to %s", user.email)
    - file: a.go
      code: |
        package a
        func f(c Config) { log.Printf("key %s", c.APIKey) }
    - file: a.rs
      code: 'fn f(api_key: &str) { info!("key {api_key}"); }'
---
id: priv-error-message
name: Sensitive data in an error message
severity: P2
cwe: 209
language: [typescript, javascript, python, go, rust]
message: $SOURCE becomes a part of an error message.
description: The text of an error ends up in logs, in error trackers and often in the response.
suggestion: Say which field is wrong, and leave its value out.
flow:
  from: { sensitive: true }
  to:
    - pattern:
        [
          "new Error($MESSAGE, $$$)",
          "throw new $TYPE($MESSAGE, $$$)",
          raise $TYPE($MESSAGE),
          raise $TYPE($MESSAGE) from $CAUSE,
          errors.New($MESSAGE),
        ]
      focus: MESSAGE
    - pattern: raise $TYPE($$$, detail=$MESSAGE)
      focus: MESSAGE
    - pattern: [fmt.Errorf($$$), panic!($$$), anyhow!($$$), bail!($$$)]
  unless: { unknown_call: true }
exclude: ["{test,tests,__tests__,spec,e2e,cypress,vendor}/", "*{.test,.spec,_test,.min,-min}.*", test_*.py]
examples:
  valid:
    - throw new Error(`The password has only ${password.length} characters`);
  invalid:
    - throw new Error(`Wrong password ${password}`);
    - file: a.py
      code: raise ValueError(f"no account for {card_number}")
    - file: a.go
      code: |
        package a
        func f(ssn string) error { return fmt.Errorf("bad number %s", ssn) }
---
id: priv-url
name: Sensitive data in a URL
severity: P2
cwe: 598
language: [typescript, javascript, python, go]
message: $SOURCE becomes a part of a URL.
description: URLs are kept in the logs of servers and proxies and in the browser's history, and are sent on as the referrer.
suggestion: Send the value in the body of the request, or in a header.
flow:
  from: { sensitive: true }
  to:
    pattern:
      - fetch($URL, $$$)
      - axios.$METHOD($URL, $$$)
      - "axios.$METHOD($$$, { $$$, params: $URL })"
      - $ADDRESS.searchParams.set($KEY, $URL)
      - $ADDRESS.searchParams.append($KEY, $URL)
      - res.redirect($URL)
      - router.push($URL)
      - window.open($URL, $$$)
      - window.location.href = $URL
      - location.href = $URL
      - requests.get($URL, $$$)
      - requests.post($URL, $$$)
      - requests.$METHOD($$$, params=$URL)
      - httpx.get($URL, $$$)
      - httpx.$METHOD($$$, params=$URL)
      - redirect($URL)
      - http.Get($URL)
      - http.NewRequest($METHOD, $URL, $$$)
      - http.Redirect($W, $R, $URL, $$$)
    focus: URL
    filters: [{ not: { variable: METHOD, values: [create, request] } }]
  unless:
    - unknown_call: true
    # What is put into these is reported there.
    - $ADDRESS.searchParams.$ADD($$$)
    # This one is a URL by its nature.
    - { pattern: new URL($TEXT), filters: [{ variable: TEXT, regex: "(?i)connection_?string$" }] }
exclude: ["{test,tests,__tests__,spec,e2e,cypress,vendor}/", "*{.test,.spec,_test,.min,-min}.*", test_*.py]
examples:
  valid:
    - "fetch('/login', { method: 'POST', body: JSON.stringify({ password }) });"
  invalid:
    - fetch(`/login?password=${encodeURIComponent(password)}`);
    - |
      axios.get('/login', { params: { password } });
    - file: a.py
      code: 'requests.get(url, params={"key": settings.API_KEY})'
---
id: priv-analytics
name: Sensitive data sent to analytics
severity: P2
cwe: 359
language: [typescript, javascript, python]
message: $SOURCE is sent to an analytics service.
description: The data leaves for a third party, which needs the person's consent and makes it hard to delete.
suggestion: Send an id that means nothing outside your own systems.
flow:
  from: { sensitive: true }
  to:
    - gtag($$$)
    - dataLayer.push($$$)
    - window.dataLayer.push($$$)
    - analytics.track($$$)
    - analytics.page($$$)
    - mixpanel.track($$$)
    - amplitude.track($$$)
    - posthog.capture($$$)
    - logEvent($$$)
    - trackEvent($$$)
    - Sentry.captureMessage($$$)
    - Sentry.setExtra($$$)
    - sentry_sdk.capture_message($$$)
  unless: { unknown_call: true }
exclude: ["{test,tests,__tests__,spec,e2e,cypress,vendor}/", "*{.test,.spec,_test,.min,-min}.*", test_*.py]
examples:
  valid:
    - "analytics.track('Signed up', { plan: user.plan, hasPhone: !!user.phone });"
  invalid:
    - "analytics.track('Signed up', { born: user.dateOfBirth });"
---
id: priv-browser-storage
name: Sensitive data in the browser's storage
severity: P2
cwe: 922
language: [typescript, javascript]
message: $SOURCE is kept where every script on the page can read it.
description: Any script on the page, an injected one included, can read this storage, and it outlasts the visit.
suggestion: Keep a credential in an HttpOnly cookie that the server sets, and other data on the server.
flow:
  from: { sensitive: true }
  to:
    pattern:
      - localStorage.setItem($KEY, $VALUE)
      - sessionStorage.setItem($KEY, $VALUE)
      - window.localStorage.setItem($KEY, $VALUE)
      - window.sessionStorage.setItem($KEY, $VALUE)
      - localStorage.$KEY = $VALUE
      - localStorage[$KEY] = $VALUE
    focus: VALUE
  unless: { unknown_call: true }
exclude: ["{test,tests,__tests__,spec,e2e,cypress,vendor}/", "*{.test,.spec,_test,.min,-min}.*", test_*.py]
examples:
  valid:
    - localStorage.setItem('theme', user.theme);
  invalid:
    - localStorage.setItem('session', JSON.stringify({ accessToken }));
