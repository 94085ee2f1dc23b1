// Writes dist/fengari.js: fengari's parser and code generator, changed to accept Lua 5.1 in place of 5.3.
// It exports a function that takes the modules of lib/features/scripting/compiler/fengari-host.ts.
import { readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { transform } from 'esbuild'

const read = (path) => readFileSync(createRequire(import.meta.url).resolve(`fengari/${path}`), 'utf8')

// The limits of Lua 5.1 for one function.
const MAX_REGISTERS = 250
const MAX_UPVALUES = 60

/** The token of a single character is its code. */
const tokenOf = (char) => char.charCodeAt(0)

// An edit is a pattern and its replacement.
const replace = (pattern, replacement) => ({ pattern, replacement })
/** Replaces a top-level function, from its name to its closing brace. */
const redefine = (name, source) =>
  replace(new RegExp(`^const ${name} ?= function[^]*?^};`, 'm'), `const ${name} = ${source};`)
/** Adds statements at the start of a top-level function. */
const prepend = (name, source) => replace(new RegExp(`(?<=^const ${name} ?= function.*\\n)`, 'm'), source)

const withoutAssertions = {
  name: 'no assertions',
  reason: 'They check the compiler, not the script, and cost time at every instruction.',
  edits: [replace(/\blua_assert\(/g, 'false && (')],
}

const CODE_GENERATOR_PATCHES = [
  withoutAssertions,
  {
    name: 'constant folding',
    reason: '5.1 has only doubles, and leaves a division by zero or a NaN until run time.',
    edits: [
      redefine(
        'constfolding',
        `(operator, left, right) => {
          const a = tonumeral(left, true);
          const b = tonumeral(right, true);
          const value = a && b ? lobject.fold(operator, a.value, b.value) : undefined;
          if (value === undefined) return false;
          left.k = lparser.expkind.VKFLT;
          left.u.nval = value;
          return true;
        }`,
      ),
    ],
  },
  {
    name: 'constant pool',
    reason: "In 5.1 a function has one constant for 0 and -0, whichever comes first. Fengari's tables are left out.",
    edits: [
      redefine(
        'addk',
        `(fs, _, constant) => {
          const indexes = (fs.constantIndexes ??= new Map());
          if (!indexes.has(constant.value)) indexes.set(constant.value, (fs.nk = fs.f.k.push(constant)) - 1);
          return indexes.get(constant.value);
        }`,
      ),
    ],
  },
  {
    name: 'register limit',
    reason: '5.1 has fewer registers, and other words for running out of them.',
    edits: [
      replace(/(?<=const MAXREGS *= *)\d+/, String(MAX_REGISTERS)),
      replace('function or expression needs too many registers', 'function or expression too complex'),
    ],
  },
  {
    name: 'line of an operator',
    reason: "5.1 reports an operator's errors at the line where its last operand ends.",
    edits: [replace(/(?<=^const code(?:un|bin)expval [^]*?)^ {4}luaK_fixline\(fs, line\);/gm, '')],
  },
]

const PARSER_PATCHES = [
  withoutAssertions,
  {
    name: 'statement list',
    reason: 'In 5.1 a semicolon only follows a statement, and `break` ends its block.',
    edits: [
      redefine(
        'statlist',
        `(ls) => {
          const endsAtUntil = true;
          for (let isLast = false; !isLast && !block_follow(ls, endsAtUntil); ) {
            const { token } = ls.t;
            if (token === ${tokenOf(';')}) llex.luaX_syntaxerror(ls, "unexpected symbol");
            isLast = token === R.TK_RETURN || token === R.TK_BREAK;
            statement(ls);
            if (token !== R.TK_RETURN) testnext(ls, ${tokenOf(';')});
          }
        }`,
      ),
    ],
  },
  {
    name: 'break after then',
    reason: "5.3's short cut for `if … then break` would bypass the rules of the statement list.",
    edits: [replace('if (ls.t.token === R.TK_GOTO || ls.t.token === R.TK_BREAK) {', 'if (false) {')],
  },
  {
    name: 'break outside a loop',
    reason: '5.1 refuses it on the spot, where 5.3 does at the end of the function.',
    edits: [
      replace(
        /(?=let g = newlabelentry\(ls, ls\.dyd\.gt)/,
        `let loop = ls.fs.bl;
        while (loop && !loop.isloop) loop = loop.previous;
        check_condition(ls, loop, "no loop to break");`,
      ),
    ],
  },
  {
    name: 'expression statement',
    reason: 'In 5.1 whatever is not a call must be an assignment, which decides the error for a lone name.',
    edits: [
      replace(
        new RegExp(`if \\(ls\\.t\\.token === ${tokenOf('=')} .*=== ${tokenOf(',')} .*\\{`),
        'if (v.v.k !== expkind.VCALL) {',
      ),
    ],
  },
  {
    name: 'line of a call',
    reason: 'In 5.1 a call is on the line of its arguments, whose parenthesis must be where the function ends.',
    edits: [
      prepend(
        'funcargs',
        `line = ls.linenumber;
        check_condition(ls, ls.t.token !== ${tokenOf('(')} || line === ls.lastline, "ambiguous syntax (function call x new statement)");`,
      ),
    ],
  },
  {
    name: 'arg table',
    reason: 'In 5.1 a vararg function has a local, `arg`, which is filled unless the function uses `...`.',
    edits: [
      replace(
        /(?<=llex\.luaX_next\(ls\);\s*)f\.is_vararg = true;/,
        '$& f.needs_arg = true; new_localvarliteral(ls, "arg"); nparams++;',
      ),
      replace('f.numparams = fs.nactvar;', 'f.numparams = fs.nactvar - Number(f.is_vararg);'),
      replace(/(?=init_exp\(v, expkind\.VVARARG)/, 'fs.f.needs_arg = false;'),
    ],
  },
  {
    name: 'words for limits',
    reason: '5.1 has its own messages for a function that exceeds a limit, and for syntax that nests too deeply.',
    edits: [
      redefine(
        'errorlimit',
        `({ ls, f }, limit, what) =>
          ls.fail((f.linedefined ? "function at line " + f.linedefined : "main function") + " has more than " + limit + " " + what)`,
      ),
      redefine(
        'enterlevel',
        '(ls) => { if (++ls.L.nCcalls > LUAI_MAXCCALLS) ls.fail("chunk has too many syntax levels") }',
      ),
    ],
  },
  {
    name: 'upvalue limit',
    reason: '5.1 allows fewer upvalues, and needs none to reach the globals.',
    edits: [
      replace(
        'fs.nups + 1, lfunc.MAXUPVAL',
        `f.upvalues.filter((up) => up.name !== fs.ls.envn).length + Number(name !== fs.ls.envn), ${MAX_UPVALUES}`,
      ),
    ],
  },
  {
    name: 'unset fields',
    reason: 'Fengari starts them as NaN, for which V8 boxes every small integer that they later hold.',
    edits: [replace(/(?<=[:=] +)NaN\b/g, 'undefined')],
  },
  {
    name: 'entry point',
    reason: "The parser gets our lexer and the function to fill in, and needs none of fengari's Lua state.",
    edits: [
      redefine(
        'luaY_parser',
        `(ls, main, environment) => {
          Object.assign(ls, { L: { nCcalls: 0 }, dyd: new Dyndata(), fs: null, envn: environment });
          ls.dyd.actvar.n = ls.dyd.gt.n = ls.dyd.label.n = 0;
          mainfunc(ls, Object.assign(new FuncState(), { f: main }));
        }`,
      ),
    ],
  },
]

const OPCODE_PATCHES = [
  {
    name: 'constant masks',
    reason: 'Fengari works out the mask of each operand by a call, seven times for each instruction that it writes.',
    edits: [replace(/MASK1\((SIZE_\w+), +0\)/g, '((1 << $1) - 1)')],
  },
]

/** The files of fengari that are bundled, each with its patches. */
const PATCHES = {
  'llimits.js': [],
  'lopcodes.js': OPCODE_PATCHES,
  'lcode.js': CODE_GENERATOR_PATCHES,
  'lparser.js': PARSER_PATCHES,
}

function patched(file) {
  let source = read(`src/${file}`)
  for (const { name, reason, edits } of PATCHES[file]) {
    for (const { pattern, replacement } of edits) {
      const changed = source.replace(pattern, replacement)
      if (changed === source) {
        throw new Error(`The patch "${name}" finds no ${pattern} in fengari's ${file}. Its reason: ${reason}`)
      }
      source = changed
    }
  }
  return source
}

export async function bundleFengari(outfile) {
  // The parentheses have V8 compile a function as it reads it, and not read it again at the call.
  const modules = Object.keys(PATCHES).map((file) => `'./${file}': (function (module, require) {\n${patched(file)}\n})`)
  const { code } = await transform(
    `module.exports = (function (host) {
      const sources = { ${modules.join(',')} }
      const loaded = { ...host }
      function link(name) {
        if (!loaded[name]) sources[name]({ exports: (loaded[name] = {}) }, link)
        return loaded[name]
      }
      return { parse: link('./lparser.js').luaY_parser, opcodes: link('./lopcodes.js').OpCodes }
    })`,
    { minify: true, banner: `/* Contains parts of fengari, changed.\n\n${read('LICENSE')}*/` },
  )
  writeFileSync(outfile, code)
}
