import { normalisedDistribution } from '../modules/manifests/python.ts';
import { words } from '../support/text.ts';

/** Distributions whose modules cannot be told from their names, as `distribution:module,module`. */
const MODULES = new Map(
  words(`pyyaml:yaml pillow:PIL beautifulsoup4:bs4 scikit-learn:sklearn scikit-image:skimage opencv-python:cv2
    opencv-python-headless:cv2 opencv-contrib-python:cv2 attrs:attr,attrs pycryptodome:Crypto pycryptodomex:Cryptodome
    mini-racer:py_mini_racer pycrypto:Crypto mysqlclient:MySQLdb protobuf:google grpcio:grpc grpcio-tools:grpc_tools pymupdf:fitz,pymupdf
    djangorestframework:rest_framework djangorestframework-simplejwt:rest_framework_simplejwt django-filter:django_filters
    django-crispy-forms:crispy_forms django-oauth-toolkit:oauth2_provider django-compressor:compressor django-ses:django_ses
    social-auth-app-django:social_django social-auth-core:social_core django-activity-stream:actstream dnspython:dns pymongo:pymongo,bson,gridfs
    setuptools:setuptools,pkg_resources pywin32:win32api,win32con,win32com,win32gui,win32event,win32file,pythoncom,pywintypes
    pygobject:gi wxpython:wx pyqt5:PyQt5 gitpython:git ipython:IPython matplotlib:matplotlib,mpl_toolkits,pylab
    pytest:pytest,_pytest biopython:Bio pysocks:socks,sockshandler apache-airflow:airflow faiss-cpu:faiss faiss-gpu:faiss
    websocket-client:websocket google-api-python-client:googleapiclient,apiclient discord-py:discord ffmpeg-python:ffmpeg
    msgpack-python:msgpack argon2-cffi:argon2 markdown-it-py:markdown_it pdfminer-six:pdfminer factory-boy:factory
    python-telegram-bot:telegram pytelegrambotapi:telebot speechrecognition:speech_recognition paho-mqtt:paho
    mysql-connector-python:mysql cassandra-driver:cassandra newspaper3k:newspaper umap-learn:umap imbalanced-learn:imblearn
    antlr4-python3-runtime:antlr4 graphql-core:graphql strawberry-graphql:strawberry ansible-core:ansible python3-saml:onelogin
    python-gitlab:gitlab pygithub:github tortoise-orm:tortoise pyserial:serial pyusb:usb setuptools-scm:setuptools_scm`).map(
    (entry) => {
      const [name = '', modules = ''] = entry.split(':');
      return [name, modules.toLowerCase().split(',')];
    },
  ),
);

/** Packages that others load when they are installed, so that no code imports them, as `loader:package,package`. */
const DRIVERS =
  'psycopg,psycopg2,psycopg2-binary,psycopg-binary,psycopg-pool,mysqlclient,pymysql,mysql-connector-python,oracledb,pyodbc';
const LOADED =
  words(`django:${DRIVERS},pillow,argon2-cffi,bcrypt,redis,hiredis,pymemcache,tzdata,docutils,sqlparse,asgiref
  sqlalchemy:${DRIVERS},asyncpg,aiosqlite,aiomysql,asyncmy,pg8000,greenlet sqlmodel:${DRIVERS},asyncpg,aiosqlite,greenlet
  flask-sqlalchemy:${DRIVERS} fastapi:python-multipart,email-validator,jinja2,httpx,itsdangerous,orjson,ujson
  pydantic:email-validator,eval-type-backport,tzdata pydantic-settings:python-dotenv flask:python-dotenv,blinker
  wtforms:email-validator flask-wtf:email-validator celery:redis,hiredis,gevent,eventlet,flower flask-caching:redis
  django-redis:redis,hiredis redis:hiredis pandas:openpyxl,xlrd,xlsxwriter,pyarrow,fastparquet,tabulate,lxml,matplotlib,jinja2
  beautifulsoup4:lxml,html5lib passlib:bcrypt,argon2-cffi pyjwt:cryptography pymysql:cryptography python-jose:cryptography
  gunicorn:gevent,eventlet,uvicorn,setproctitle uvicorn:uvloop,httptools,websockets,watchfiles requests:pysocks,brotli
  httpx:h2,socksio,brotli aiohttp:aiodns,brotli django-storages:boto3 transformers:torch,sentencepiece,accelerate,protobuf
  djangorestframework:markdown,pyyaml,uritemplate flask-socketio:python-engineio,python-socketio,eventlet,simple-websocket jsonschema:referencing apprise:paho-mqtt whitenoise:brotli markdown:pygments`).map(
    (entry) => entry.split(/[:,]/),
  );

/** Servers and tools that are started by a command, and data that the standard library looks for. */
export const STARTED: ReadonlySet<string> = new Set(
  words(
    'gunicorn uvicorn uwsgi daphne hypercorn granian waitress gevent supervisor tzdata setuptools wheel pip ipython ipykernel jupyter jupyterlab notebook',
  ),
);

/** What `pip freeze` lists of the most common packages, and nobody asks for. */
export const BROUGHT_ALONG: ReadonlySet<string> = new Set(
  words(`certifi idna urllib3 charset-normalizer chardet six markupsafe itsdangerous asgiref sqlparse pycparser cffi h11 sniffio
    annotated-types pydantic-core soupsieve zipp packaging pyparsing jmespath s3transfer mako greenlet wcwidth`),
);

/** The top-level modules that a distribution may have, in lower case. */
export function modulesOf(name: string): string[] {
  const bare = name.replace(
    /^(?:python3?|django|py)-|-(?:python3?|py|binary|sdk|client|cli|lib|core|api|headless|ng|plus|bin|fork|\d+)$/g,
    '',
  );
  const spellings = [name, name.replace(/\d+$/, ''), bare, bare.replace(/^py|py$|\d+$/, '')].flatMap((each) => [
    each.replaceAll('-', '_'),
    each.replaceAll('-', ''),
  ]);
  const namespace =
    /^(google|azure|opentelemetry|zope|ruamel|backports|jaraco|sphinxcontrib|snowflake|databricks|llama-index|aws-cdk)-/.exec(
      name,
    )?.[1];
  return [
    ...new Set([...(MODULES.get(name) ?? []), ...spellings, ...(namespace ? [namespace.replace('-', '_')] : [])]),
  ];
}

export function isLoadedBy(declared: ReadonlySet<string>, name: string): boolean {
  return LOADED.some(([loader = '', ...loaded]) => declared.has(loader) && loaded.includes(name));
}

/** The modules of a distribution, if they cannot be told from its name. */
export function listedModulesOf(name: string): readonly string[] {
  return MODULES.get(normalisedDistribution(name)) ?? [];
}
