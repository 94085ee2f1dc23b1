// Writes dist/fengari.js: fengari's parser and code generator, changed to accept Lua 5.1 in place of 5.3.
// It exports a function that takes the modules of lib/features/scripting/compiler/fengari-host.ts.
import { readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { transform } from 'esbuild'

const read = (path) => readFileSync(createRequire(import.meta.url).resolve(`fengari/${path}`), 'utf8')

/** Matches a top-level function from its name to its closing brace. */
const definitionOf = (name) => new RegExp(`^const ${name} ?= function[^]*?^};`, 'm')
const redefine = (name, source) => [definitionOf(name), `const ${name} = ${source};`]
/** Matches from just after the opening line of a top-level function. */
const startOf = (name) => new RegExp(`(?<=^const ${name} ?= function.*\\n)`, 'm')

const PATCHES = {
  'llimits.js': [],
  'lopcodes.js': [],
  'lcode.js': [
    // Folding follows 5.1's arithmetic, and each function has one constant for 0 and -0: whichever comes first.
    redefine(
      'constfolding',
      `(operator, left, right) => {
        const [a, b] = [tonumeral(left, true), tonumeral(right, true)];
        const value = a && b ? lobject.fold(operator, a.value, b.value) : undefined;
        if (value === undefined) return false;
        left.k = lparser.expkind.VKFLT;
        left.u.nval = value;
        return true;
      }`,
    ),
    redefine(
      'addk',
      `(fs, _, constant) => {
        const indexes = (fs.constantIndexes ??= new Map());
        if (!indexes.has(constant.value)) indexes.set(constant.value, (fs.nk = fs.f.k.push(constant)) - 1);
        return indexes.get(constant.value);
      }`,
    ),
    [/(?<=const MAXREGS *= *)255/, '250'],
    // An operator's errors are reported at the line where its last operand ends.
    [/(?<=^const code(?:un|bin)expval [^]*?)^ {4}luaK_fixline\(fs, line\);/gm, ''],
    ['function or expression needs too many registers', 'function or expression too complex'],
  ],
  'lparser.js': [
    // A semicolon only follows a statement, and `break` ends its block.
    redefine(
      'statlist',
      `(ls) => {
        for (let isLast = false; !isLast && !block_follow(ls, 1); ) {
          const { token } = ls.t;
          if (token === 59) llex.luaX_syntaxerror(ls, "unexpected symbol");
          isLast = token === R.TK_RETURN || token === R.TK_BREAK;
          statement(ls);
          if (token !== R.TK_RETURN) testnext(ls, 59);
        }
      }`,
    ),
    ['if (ls.t.token === R.TK_GOTO || ls.t.token === R.TK_BREAK) {', 'if (false) {'],
    [
      /(?=let g = newlabelentry\(ls, ls\.dyd\.gt)/,
      `let loop = ls.fs.bl;
      while (loop && !loop.isloop) loop = loop.previous;
      check_condition(ls, loop, "no loop to break");`,
    ],
    // Whatever is not a call must be an assignment.
    [/if \(ls\.t\.token === 61 [^\n]*=== 44 [^\n]*\{/, 'if (v.v.k !== expkind.VCALL) {'],
    // A call is on the line of its arguments, which must start where the function ends.
    [
      startOf('funcargs'),
      `line = ls.linenumber;
      check_condition(ls, ls.t.token !== 40 || line === ls.lastline, "ambiguous syntax (function call x new statement)");`,
    ],
    // A vararg function has a local, `arg`, which is filled unless the function uses `...`.
    [
      /(?<=llex\.luaX_next\(ls\);\s*)f\.is_vararg = true;/,
      '$& f.needs_arg = true; new_localvarliteral(ls, "arg"); nparams++;',
    ],
    ['f.numparams = fs.nactvar;', 'f.numparams = fs.nactvar - Number(f.is_vararg);'],
    [/(?=init_exp\(v, expkind\.VVARARG)/, 'fs.f.needs_arg = false;'],
    // The limits of 5.1, in its words.
    redefine(
      'errorlimit',
      `({ ls, f }, limit, what) =>
        ls.fail((f.linedefined ? "function at line " + f.linedefined : "main function") + " has more than " + limit + " " + what)`,
    ),
    redefine(
      'enterlevel',
      '(ls) => { if (++ls.L.nCcalls > LUAI_MAXCCALLS) ls.fail("chunk has too many syntax levels") }',
    ),
    ['fs.nups + 1, lfunc.MAXUPVAL', '[...f.upvalues, { name }].filter((up) => up.name !== fs.ls.envn).length, 60'],
    redefine(
      'luaY_parser',
      `(ls, main, environment) => {
        Object.assign(ls, { L: { nCcalls: 0 }, dyd: new Dyndata(), fs: null, envn: environment });
        ls.dyd.actvar.n = ls.dyd.gt.n = ls.dyd.label.n = 0;
        mainfunc(ls, Object.assign(new FuncState(), { f: main }));
      }`,
    ),
  ],
}

function patched(file) {
  return PATCHES[file].reduce(
    (source, [pattern, replacement]) => {
      const changed = source.replace(pattern, replacement)
      if (changed === source) throw new Error(`fengari's ${file} has nothing that matches ${pattern}`)
      return changed
    },
    read(`src/${file}`),
  )
}

export async function bundleFengari(outfile) {
  const modules = Object.keys(PATCHES).map((file) => `'./${file}'(module, require) {\n${patched(file)}\n}`)
  const { code } = await transform(
    `module.exports = (host) => {
      const sources = { ${modules.join(',')} }
      const loaded = { ...host }
      function link(name) {
        if (!loaded[name]) sources[name]({ exports: (loaded[name] = {}) }, link)
        return loaded[name]
      }
      return { parse: link('./lparser.js').luaY_parser, opcodes: link('./lopcodes.js').OpCodes }
    }`,
    { minify: true, banner: `/* Contains parts of fengari, changed.\n\n${read('LICENSE')}*/` },
  )
  writeFileSync(outfile, code)
}
