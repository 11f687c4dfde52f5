/** Modules that are used and not declared: a fault of the program, or a library that was not read. */
import type { Finding } from '../../analysis/findings.js';
import type { Elaborated } from '../elaborate/file.js';

/** What a compiler may provide unasked: the parts of the Basis that have no model here, and its own structures. */
const PROVIDED = [
  /^(?:Pack)?(?:Int|Word|Real|Large|Fixed|Sys|Bool|Char|Wide|Text|Bin)(?:\d|[A-Z_])/,
  /^(?:\w*Sock|\w*SOCK|Socket|SOCKET|Net\w+DB|NET_\w+_DB|Windows|WINDOWS|\w*IO|[A-Z_]+_IO|MONO_\w+|POSIX\w*|OS_\w+)$/,
  /^(?:SML90|SML_?OF_?NJ|Unsafe|UNSAFE\w*|Compiler|Control|CM|Lazy|MLton|MLTON\w*|Mosml|Meta)$/,
  /^(?:\w*Signals|\w*SIGNALS|\w*Buffer|\w+_20\d\d|WIN32\w*|Win32|WINDOWS_\w+|UNIVERSAL|SYNCHRONOUS_SOCKET)$/,
  /^(?:PolyML|RunCall|Thread\w*|Universal\w*|Weak|Signal|SingleAssignment|HashArray|Foreign|CInterface|Asn1)$/,
];

/** Whether the part rests on code that was not read, and that may in turn use the program's own. */
export function lacksCode({ imports, output }: Elaborated): boolean {
  return (
    imports.isOpen() || [...output.missing.values()].some(({ name }) => !PROVIDED.some((names) => names.test(name)))
  );
}

/**
 * One diagnostic for each, at its first use. `described` are the parts that an `.mlb` or `.cm` file lists: that names
 * all their libraries, so nothing is left that could declare the module.
 */
export function undeclaredModules(parts: readonly Elaborated[], described: ReadonlySet<Elaborated>): Finding[] {
  const found = new Map<string, Finding>();
  for (const part of parts) {
    for (const [description, { space, name, span }] of part.output.missing) {
      const comesLater = (other: Elaborated): boolean =>
        other.part.path === span.file && other.exports.get(space, name) !== undefined;
      const isFault = !PROVIDED.some((names) => names.test(name)) && (described.has(part) || parts.some(comesLater));
      const finding: Finding = isFault
        ? { span, code: 'type-error', message: `the ${description} is not declared at this point` }
        : {
            span,
            code: 'missing-include',
            message: `the ${description} is not declared in any file that was read; answers that depend on it are marked incomplete`,
          };
      if (!found.has(finding.message)) found.set(finding.message, finding);
    }
  }
  return [...found.values()];
}
