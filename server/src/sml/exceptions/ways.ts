/** The sites that one exception from one place passes, as the solution tells. */
import type { Term } from '../core/terms.js';
import type { Body, Site } from './inferred.js';
import type { Solution, Source } from './solution.js';
import { getsOut, isUnder } from './sources.js';
import { PASSED_IN } from './vocabulary.js';

const MAX_PASSING = 8;

/** A site, and the one that the exception goes on to from there. */
export interface Link {
  readonly site: Site;
  readonly next?: Link;
  /** Where the function that has the site is made a value, if the next site calls it as one. */
  readonly value?: Term;
  /** That function, if it is an argument of the next site. */
  readonly given?: Body;
  /** The exception is held as a value on the way to the next site. */
  readonly isHeld?: boolean;
}

/** What the trace is for. Those of hints and warnings are made again after each edit. */
export type Purpose = 'hint' | 'warning' | 'question';

export class Ways {
  constructor(
    readonly solution: Solution,
    readonly source: Source,
    readonly purpose: Purpose,
  ) {}

  passes({ raises }: Site): boolean {
    return this.solution.has(raises, this.source.made);
  }

  escapingFrom(body: Body): Site[] {
    return this.solution.sitesWith(this.source.made, body).filter((site) => getsOut(site, this.source.key));
  }

  /** In the arm of a handler, what is raised may be what that has caught. */
  caughtAround(link: Link): Link[] {
    const { handling, body } = link.site;
    const caught: Site[] = [];
    for (let guard = handling; guard; guard = guard.handling)
      for (const site of body.sites) if (isUnder(site, guard, this.source.key) && this.passes(site)) caught.push(site);
    const raising = caught.length > 0 && this.passingOn(link).find(({ site }) => site.kind === 'raise');
    return caught.map((site) => ({ site, next: raising || link }));
  }

  /** The sites by which callees raise, or call, what they are given. Their solutions have only a marker for that. */
  passingOn(link: Link): Link[] {
    const { solution, source } = this;
    const passed = solution.words.marker(PASSED_IN);
    const links = [link];
    const seen: Body[] = [];
    for (const next of links) {
      for (const { body, value } of solution.namedAt(next.site)) {
        const sites = solution.sitesWith(passed, body);
        if (sites.length === 0 || seen.length >= MAX_PASSING || seen.includes(body)) continue;
        seen.push(body);
        const given = value === next.site.span ? undefined : body;
        for (const site of sites) if (getsOut(site, source.key)) links.push({ site, next, given });
      }
    }
    return links.slice(1);
  }
}
