/** Whither's own messages. Those that have a command return its JSON, with absolute paths. */
import type { TextDocumentPositionParams } from 'vscode-languageserver/node';
import type * as results from '../workspace/results.js';

export type { Extent, Graph, GraphField, GraphNode } from '../workspace/results.js';

type NoParams = Record<string, never>;

/** `title` is what the extension calls the target. */
export type WhyParams = TextDocumentPositionParams & { readonly target: string; readonly title?: string };

/** Each request's parameters and result. */
export interface Requests {
  'whither/pointsTo': [TextDocumentPositionParams, results.PointsToResult | null];
  'whither/raises': [TextDocumentPositionParams, results.RaisesResult | null];
  'whither/values': [TextDocumentPositionParams, results.ValuesResult | null];
  'whither/why': [WhyParams, results.WhyResult | null];
  'whither/calls': [NoParams, results.CallsResult];
  'whither/check': [NoParams, results.CheckResult];
  'whither/doctor': [NoParams, results.DoctorResult];
  /** The same, as lines for people. */
  'whither/doctorText': [NoParams, string[]];
  /** Answered once the workspace is loaded, and every change before it shows in answers and diagnostics. */
  'whither/settled': [NoParams, null];
  /** All the targets, callees or exceptions of which a hover shows the first few. */
  'whither/list': [TextDocumentPositionParams, Listing | null];
  'whither/graph': [TextDocumentPositionParams & { readonly opened?: readonly string[] }, results.Graph | null];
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
  /** Hovers may link to `whither.why` and `whither.showAll`. */
  readonly commandLinks?: boolean;
}
