/** Whither's own messages. Those that have a command return its JSON, with absolute paths. */
import type { TextDocumentPositionParams } from 'vscode-languageserver/node';
import type * as results from '../workspace/results.js';
import type * as searches from '../workspace/search-results.js';

export type { Extent, Graph, GraphField, GraphNode } from '../workspace/results.js';
export type { Outline, OutlineRow } from '../workspace/search-results.js';

type NoParams = Record<string, never>;

/** `title` is what the extension calls the target. */
export type WhyParams = TextDocumentPositionParams & { readonly target: string; readonly title?: string };

/** A position, or `function` as the command line spells it. */
export type FunctionParams = TextDocumentPositionParams | { readonly function: string };

export type PathParams = FunctionParams & { readonly from?: TextDocumentPositionParams | string };

export type AccessesParams = TextDocumentPositionParams & { readonly pointee?: boolean };

export type OutlineParams =
  | ({ readonly question: 'callers' | 'path' } & PathParams)
  | ({ readonly question: 'accesses' } & AccessesParams)
  | ({ readonly question: 'why' } & WhyParams)
  | ({ readonly question: 'whyAccess'; readonly access: searches.AccessPlace } & AccessesParams);

/** The parameter `role` meant no function, or several. */
export interface Ambiguous extends searches.Outline {
  readonly role: 'function' | 'from';
  readonly candidates: readonly searches.PlacedFunction[];
}

/** Each request's parameters and result. */
export interface Requests {
  'whither/pointsTo': [TextDocumentPositionParams, results.PointsToResult | null];
  'whither/raises': [TextDocumentPositionParams, results.RaisesResult | null];
  'whither/values': [TextDocumentPositionParams, results.ValuesResult | null];
  'whither/why': [WhyParams, results.WhyResult | null];
  'whither/callers': [FunctionParams, searches.CallersResult | null];
  'whither/path': [PathParams, searches.PathResult | null];
  'whither/accesses': [AccessesParams, searches.AccessesResult | null];
  /** An answer as a tree, in plain text. */
  'whither/outline': [OutlineParams, searches.Outline | Ambiguous];
  'whither/calls': [NoParams, results.CallsResult];
  'whither/check': [NoParams, results.CheckResult];
  'whither/doctor': [NoParams, results.DoctorResult];
  /** The same, as lines for people. */
  'whither/doctorText': [NoParams, string[]];
  /** Answered once the workspace is loaded, and every change before it shows in answers and diagnostics. */
  'whither/settled': [NoParams, null];
  /** All the targets, callees or exceptions of which a hover shows the first few. */
  'whither/list': [TextDocumentPositionParams, Listing | null];
  'whither/graph': [TextDocumentPositionParams & Partial<results.GraphChoices>, results.Graph | null];
}

export interface Listing {
  readonly title: string;
  readonly items: readonly {
    readonly kind: string;
    readonly name: string;
    readonly label?: string;
    readonly extent?: results.Extent;
  }[];
}

/** The notification `whither/status`. */
export interface Status {
  readonly state: 'loading' | 'updating' | 'ready' | 'degraded' | 'stopped';
  readonly message: string;
  readonly troubles: readonly results.Trouble[];
}

/** What a client that has Whither's own commands sends as `capabilities.experimental.whither`. */
export interface ClientFeatures {
  /** Hovers may link to `whither.why`, `whither.showAll`, `whither.showCallers` and `whither.showPath`. */
  readonly commandLinks?: boolean;
}
