/** A file of 12,000 lines that runs from a constructor, and shares nothing with the program that it is linked to. */
export function ballast(functions = 1500) {
  const step = (n: number) => `
static struct ballast ballast_${n};
static void ballast_step_${n}(struct ballast *from) {
  struct ballast *here = &ballast_${n};
  if (here->weight++ > ${n}) here->next = here;
  here->previous = from;
  from->next = here;
  ${n > 0 ? `ballast_step_${n - 1}(here);` : ''}
}`;
  return `struct ballast { struct ballast *next, *previous; int weight; };
${Array.from({ length: functions }, (_, n) => step(n)).join('')}
__attribute__((constructor)) static void ballast_start(void) { ballast_step_${functions - 1}(&ballast_0); }
`;
}
