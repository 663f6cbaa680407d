/**
 * What a tool or a framework does with a package's files without an import. Adding one is adding an entry. Lists have
 * white space between their items, and globs start at the package's folder.
 */
export interface Tool {
  /** Any of these dependencies shows that it is in use. */
  packages: string;
  /** So does any of these files. */
  config?: string;
  /** Programs and routes that it loads by their place. */
  entries?: string;
  /** Settings and helpers that it loads by their place. */
  support?: string;
  /** Files that it imports wherever the code has the name of one of their exports, or for a component its own. */
  autoImports?: string;
  /** Markdown that can import. */
  pages?: string;
  /** Specifiers for folders of the package. */
  aliases?: Readonly<Record<string, string>>;
  /** Modules that it makes up or brings along, so that they need no entry in the manifest. */
  provides?: string;
  /** Packages that it loads if they are installed. */
  loads?: string;
  /** Its commands, where they are not named after it. */
  commands?: string;
}

const SASS = 'sass sass-embedded node-sass less stylus postcss autoprefixer tailwindcss typescript';
const REACT = 'react react-dom';

export const TOOLS: readonly Tool[] = [
  {
    packages: 'next',
    config: 'next.config.*',
    entries: `{,src/}pages/ {,src/}{middleware,proxy,instrumentation,instrumentation-client,mdx-components}.*
      {,src/}app/**/{page,layout,route,loading,error,global-error,not-found,global-not-found,forbidden,unauthorized}.*
      {,src/}app/**/{template,default,sitemap,robots,manifest,opengraph-image,twitter-image}.* {,src/}app/**/{,apple-}icon{,[0-9]}.*`,
    provides: 'server-only client-only styled-jsx',
    loads: `${REACT} ${SASS} sharp critters @mdx-js/* babel-plugin-react-compiler`,
  },
  { packages: 'next-intl', support: '{,src/}i18n/request.* {,src/}i18n.*' },
  {
    packages: 'nuxt',
    config: 'nuxt.config.*',
    entries: `{,src/,app/,layers/*/,layers/*/app/}{pages,layouts,middleware,plugins,modules}/ {,src/,app/}{app,error,router.options}.*
      {,src/,layers/*/}server/{api,routes,middleware,plugins,tasks}/ {,src/,app/}components/{global,content}/ {,src/,app/}store/ i18n/`,
    autoImports:
      '{,src/,app/,layers/*/,layers/*/app/}{components,composables,utils,stores}/ {,src/,layers/*/}{server/utils,shared}/',
    provides: 'vue vue-router h3 ofetch ufo defu consola nitropack vite @nuxt/* @unhead/* @vue/*',
    loads: `vue vue-router ${SASS} core-js @iconify-json/* @nuxt/devtools`,
  },
  {
    packages: '@sveltejs/kit',
    config: 'svelte.config.*',
    entries:
      'src/routes/**/+* src/{params,hooks}/ src/{hooks,service-worker,instrumentation}.* src/service-worker/ src/**/*.remote.*',
    loads: 'svelte vite',
  },
  { packages: '@sveltejs/package', entries: 'src/lib/index.*', commands: 'svelte-package' },
  {
    packages: '@remix-run/react @remix-run/node @remix-run/dev @react-router/dev',
    config: '{remix,react-router}.config.*',
    entries: 'app/routes/ app/{routes,root,entry}.*',
    loads: `${REACT} isbot @react-router/node @remix-run/node`,
    commands: 'remix react-router',
  },
  { packages: '@remix-run/serve @react-router/serve', commands: 'remix-serve react-router-serve' },
  {
    packages: 'astro',
    config: 'astro.config.*',
    entries: 'src/{pages,middleware}/ src/{middleware,actions,actions/index,content/config}.*',
    support: 'db/{config,seed}.*',
    loads: `sharp ${REACT} ${SASS} vue svelte preact solid-js @astrojs/check`,
  },
  {
    packages: 'gatsby',
    entries: 'gatsby-*.* plugins/*/gatsby-*.* src/{pages,templates,api}/ src/html.*',
    provides: '@reach/router',
    loads: `${REACT} ${SASS}`,
  },
  { packages: 'expo-router', entries: '{,src/}app/', loads: 'expo-* react-native-*' },
  {
    packages: 'expo react-native',
    entries: '{App,index}.*',
    provides: '@expo/vector-icons',
    loads: `${REACT} react-native @react-native-community/cli* expo-* @babel/runtime react-native-{web,screens,svg,reanimated,worklets,gesture-handler,safe-area-context}`,
  },
  { packages: '@capacitor/core', loads: '@capacitor/* cordova-*' },
  {
    packages:
      '@solidjs/start @builder.io/qwik-city @tanstack/react-router @tanstack/solid-router @tanstack/react-start',
    entries: '{src,app}/routes/ {src,app}/{root,router,client,server,start,app}.* {src,app}/entry[.-]*',
  },
  { packages: 'vike', entries: '**/+*' },
  {
    packages: '@docusaurus/core',
    entries: 'sidebars*.* src/{pages,theme}/',
    support: 'versioned_sidebars/',
    pages: '**/*.md',
    aliases: { '@site': '.' },
    provides: '@docusaurus/* @theme/* @theme-original/* @theme-init/* @site/* @generated/*',
    loads: `${REACT} ${SASS} @mdx-js/react @docusaurus/* prism-react-renderer`,
    commands: 'docusaurus',
  },
  {
    packages: 'vitepress vuepress unplugin-vue-markdown @slidev/cli',
    pages: '**/*.md',
    support: '**/*.{data,paths}.*',
    provides: 'vue',
    loads: 'vue',
  },
  { packages: '@11ty/eleventy', support: '**/_data/ **/*.{11ty,11tydata}.*', commands: 'eleventy' },
  {
    packages: '@angular/core',
    entries: 'src/polyfills.* src/environments/',
    loads: `@angular/* zone.js rxjs tslib ${SASS}`,
  },
  { packages: '@angular/cli', commands: 'ng' },
  { packages: 'react-scripts', entries: 'src/{setupProxy,service-worker}.*', loads: `${REACT} ${SASS}` },
  { packages: 'react', loads: 'react-dom' },
  {
    packages: 'ember-source',
    entries: '{app,addon}/',
    provides: '@ember/* @glimmer/* ember rsvp',
    loads: 'ember-* @ember/*',
  },
  {
    packages: 'quasar',
    entries: 'src/{boot,router,stores}/ src/App.vue src-*/',
    loads: '@quasar/extras vue vue-router',
  },
  {
    packages: 'nitropack nitro',
    entries: '{,server/}{routes,api,middleware,plugins,tasks}/',
    autoImports: '{,server/}utils/',
    provides: 'h3',
  },
  {
    packages: '@nestjs/core',
    loads: '@nestjs/platform-* reflect-metadata rxjs class-{validator,transformer} swagger-ui-express',
    provides: 'express',
  },
  { packages: '@nestjs/cli', commands: 'nest' },
  { packages: '@fastify/autoload', entries: '{,src/}{routes,plugins}/' },
  {
    packages: '@adonisjs/core',
    entries: '{start,config,commands,providers,bin}/ adonisrc.*',
    loads: 'reflect-metadata',
  },
  {
    packages: '@strapi/strapi',
    entries: 'config/ src/{api,admin,extensions,middlewares,policies}/',
    loads: `@strapi/* ${REACT} react-router-dom styled-components`,
    commands: 'strapi',
  },
  { packages: 'sails', entries: '{api,config}/', loads: 'sails-*' },
  { packages: '@oclif/core', entries: 'src/{commands,hooks}/' },
  { packages: '@raycast/api', entries: 'src/*.* src/tools/', provides: 'react' },
  { packages: 'wxt', entries: '{,src/}entrypoints/', autoImports: '{,src/}{components,composables,hooks,utils}/' },
  { packages: 'convex', entries: 'convex/' },
  { packages: 'electron', entries: '{,src/,electron/}{main,preload,renderer}{,/index}.*' },
  { packages: '@types/vscode', provides: 'vscode' },
  { packages: '@types/k6 k6', provides: 'k6' },
  {
    packages: 'meteor-node-stubs',
    entries: '{client,server}/',
    provides: 'meteor',
    loads: '@babel/runtime meteor-node-stubs',
  },
  { packages: 'unplugin-vue-components', autoImports: 'src/components/' },
  { packages: 'unplugin-auto-import', autoImports: 'src/{composables,stores,hooks}/' },
  { packages: 'unplugin-icons @iconify/tailwind @iconify/tailwind4 unocss', loads: '@iconify-json/* @iconify/json' },
  { packages: 'unplugin-vue-router vite-plugin-pages', entries: '*/pages/' },
  { packages: 'vite-plugin-vue-layouts vite-plugin-vue-layouts-next', entries: '*/layouts/' },
  { packages: 'vite-plugin-pwa', support: '{src,public}/sw.*', loads: 'workbox-*' },
  {
    packages: 'vite webpack parcel @rsbuild/core @rspack/core @vue/cli-service',
    loads: `${SASS} core-js terser *-loader webpack-cli`,
  },
  { packages: '@babel/core', loads: '@babel/runtime* core-js regenerator-runtime' },
  { packages: 'typescript', loads: 'tslib', commands: 'tsc' },
  { packages: '@swc/core', loads: '@swc/helpers', commands: 'swc' },
  { packages: '@stencil/core', entries: 'src/components/' },
  { packages: 'vercel @vercel/node', config: 'vercel.json', entries: 'api/ middleware.*' },
  { packages: 'wrangler netlify-cli', config: '{wrangler,netlify}.*', entries: '{,netlify/}{,edge-}functions/' },
  { packages: '@trigger.dev/sdk', entries: '{,src/}trigger/' },
  { packages: '@temporalio/worker', entries: '{,src/}workflows{,/index}.*' },
  { packages: 'react-email', entries: '{,src/}emails/', commands: 'email' },
  { packages: 'payload', support: '**/importMap.js', loads: 'graphql sharp' },
  { packages: 'sanity', support: 'sanity.{cli,blueprint}.*', loads: `${REACT} styled-components` },
  { packages: 'hardhat', support: '{deploy,ignition,tasks}/' },
  { packages: '@cucumber/cucumber', support: 'features/ cucumber.*', commands: 'cucumber-js' },
  { packages: 'react-cosmos', support: '**/*.fixture.* **/cosmos.decorator.*' },
  { packages: 'msw', support: '**/mockServiceWorker.js' },
  { packages: 'tsd', support: 'test-d/' },
  { packages: 'graphql-codegen @graphql-codegen/cli', support: 'codegen.*', commands: 'graphql-codegen' },
  { packages: 'prisma @prisma/client', support: 'prisma/seed.*', loads: 'prisma @prisma/client pg' },
  {
    packages: 'knex typeorm sequelize drizzle-orm @mikro-orm/core @adonisjs/lucid',
    loads:
      'pg pg-query-stream pg-hstore mysql mysql2 mariadb sqlite3 better-sqlite3 tedious mssql oracledb reflect-metadata',
  },
  { packages: 'express koa fastify', loads: 'ejs pug hbs' },
  { packages: 'ws socket.io discord.js', loads: 'bufferutil utf-8-validate' },
  { packages: '@vueuse/nuxt', loads: '@vueuse/*' },
  { packages: '@nuxtjs/i18n', loads: '@intlify/* vue-i18n', provides: 'vue-i18n' },
  { packages: '@nuxt/content docus', loads: 'better-sqlite3' },
  { packages: '@unocss/nuxt', loads: '@iconify-json/* @iconify/json', provides: 'unocss @unocss/*' },
  { packages: '@rollup/wasm-node', commands: 'rollup' },
  { packages: 'bootstrap', loads: '@popperjs/core popper.js' },
  { packages: 'size-limit', loads: '@size-limit/*' },
  { packages: '@wdio/cli', loads: '@wdio/*', commands: 'wdio' },
  { packages: 'marko', support: '**/{components,tags}/' },
  { packages: 'pino', loads: 'pino-pretty' },
  { packages: '@mui/material @chakra-ui/react', loads: '@emotion/react @emotion/styled framer-motion' },
  { packages: '@apollo/client @apollo/server graphql-request graphql-yoga urql', loads: 'graphql' },
  { packages: '@playwright/test', commands: 'playwright' },
  { packages: 'npm-run-all npm-run-all2', commands: 'run-s run-p' },
  { packages: 'dotenv-cli', commands: 'dotenv' },
  { packages: '@dotenvx/dotenvx', commands: 'dotenvx' },
  { packages: 'pm2', commands: 'pm2-runtime' },
];
