/** The libraries that are known by their signatures, for a project that names one whose sources are not at hand. */
import type { Compiler } from '../dialect.js';
import { Env, type Scope } from '../elaborate/environment.js';
import { MODULE_SPACES, type Library } from '../project/description.js';
import { basis } from './basis.js';
import { Modules } from './modules.js';
import mlYacc from './signatures/ml-yacc-lib.sig?raw';
import collections from './signatures/smlnj-lib-collections.sig?raw';
import utilities from './signatures/smlnj-lib-utilities.sig?raw';

const FILES: Record<Library, readonly string[]> = { 'smlnj-lib': [collections, utilities], 'ml-yacc-lib': [mlYacc] };

const known = new Map<string, Env>();

function read(name: Library, compiler: Compiler): Env {
  const scope: Scope = {
    find: (space, wanted) => modules.find(space, wanted) ?? basis(compiler).find(space, wanted),
    isOpen: () => false,
  };
  const modules: Modules = new Modules(FILES[name], scope, true);
  const env = new Env();
  for (const [keyword, module] of modules.headings().map((heading) => heading.split(' '))) {
    const space = MODULE_SPACES.get(keyword);
    const entry = space && modules.find(space, module);
    if (space && entry) env.set(space, module, entry);
  }
  return env;
}

export function library(name: Library, compiler: Compiler): Env {
  const key = `${name} ${compiler}`;
  const env = known.get(key) ?? read(name, compiler);
  known.set(key, env);
  return env;
}
