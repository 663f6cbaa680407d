/** Files that a framework loads by their place. */
interface Framework {
  /** Any of these dependencies, or a configuration file such as `next.config.js`, shows that it is in use. */
  packages: readonly string[];
  config?: RegExp;
  /** Tested on paths relative to the package. */
  entries: RegExp;
}

export const FRAMEWORKS: readonly Framework[] = [
  {
    packages: ['next'],
    config: /^next\.config\./,
    entries:
      /^(?:src\/)?(?:pages\/|app\/(?:.*\/)?(?:page|layout|route|loading|error|global-error|not-found|global-not-found|forbidden|unauthorized|template|default|sitemap|robots|manifest|(?:apple-)?icon\d*|(?:opengraph|twitter)-image)\.|(?:middleware|proxy|instrumentation(?:-client)?|mdx-components)\.)/,
  },
  {
    packages: ['nuxt'],
    config: /^nuxt\.config\./,
    entries:
      /^(?:src\/|app\/)?(?:(?:pages|layouts|components|composables|utils|middleware|plugins|modules|server|stores?|shared)\/|(?:app|error|router\.options)\.)/,
  },
  {
    packages: ['@sveltejs/kit'],
    config: /^svelte\.config\./,
    entries: /^src\/(?:routes\/(?:.*\/)?\+|params\/|hooks[./]|service-worker|instrumentation\.)/,
  },
  {
    packages: ['@remix-run/react', '@remix-run/node', '@remix-run/dev', '@react-router/dev'],
    config: /^(?:remix|react-router)\.config\./,
    entries: /^app\/(?:routes[/.]|root\.|entry\.)/,
  },
  {
    packages: ['astro'],
    config: /^astro\.config\./,
    entries: /^src\/(?:pages\/|middleware[./]|actions\/index\.|content\/config\.)/,
  },
  { packages: ['gatsby'], entries: /^(?:gatsby-\w+\.|src\/(?:pages\/|templates\/|api\/|html\.))/ },
  { packages: ['expo-router'], entries: /^(?:src\/)?app\// },
  { packages: ['expo', 'react-native'], entries: /^(?:App|index)\./ },
  {
    packages: ['@solidjs/start', '@builder.io/qwik-city', '@tanstack/react-router', '@tanstack/react-start'],
    entries: /^(?:src|app)\/(?:routes\/|entry[.-]|(?:root|router|client)\.)/,
  },
  { packages: ['@docusaurus/core'], entries: /^(?:sidebars\.|src\/(?:pages|theme)\/)/ },
  { packages: ['@angular/core'], entries: /^src\/(?:polyfills\.|environments\/)/ },
  { packages: ['react-scripts'], entries: /^src\/(?:setupProxy|service-worker)\./ },
  { packages: ['ember-source'], entries: /^(?:app|addon)\// },
  { packages: ['nitropack', 'nitro'], entries: /^(?:server\/)?(?:routes|api|middleware|plugins|utils)\// },
  { packages: ['@fastify/autoload'], entries: /^(?:src\/)?(?:routes|plugins)\// },
  { packages: ['@oclif/core'], entries: /^src\/(?:commands|hooks)\// },
  { packages: ['convex'], entries: /^convex\// },
  { packages: ['electron'], entries: /^(?:src\/|electron\/)?(?:main|preload|renderer)(?:\/index)?\./ },
  { packages: ['unplugin-vue-components'], entries: /^src\/components\// },
  { packages: ['unplugin-vue-router', 'vite-plugin-pages'], entries: /^src\/pages\// },
  { packages: ['vercel', '@vercel/node'], config: /^vercel\.json$/, entries: /^(?:api\/|middleware\.)/ },
  { packages: ['wrangler'], config: /^(?:wrangler|netlify)\.\w+$/, entries: /^(?:netlify\/)?(?:edge-)?functions\// },
];
