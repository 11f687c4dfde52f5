/** Whither's own requests. Each returns the command line's JSON, with absolute paths. */
import { RequestType, type TextDocumentPositionParams } from 'vscode-languageserver/node';
import type { CallsResult, CheckResult, PointsToResult } from '../workspace/results.js';

type NoParams = Record<string, never>;

export const PointsToRequest = new RequestType<TextDocumentPositionParams, PointsToResult | null, void>(
  'whither/pointsTo',
);
export const CallsRequest = new RequestType<NoParams, CallsResult, void>('whither/calls');
export const CheckRequest = new RequestType<NoParams, CheckResult, void>('whither/check');
/** Answered once the workspace is loaded, and every change before it shows in answers and diagnostics. */
export const SettledRequest = new RequestType<NoParams, null, void>('whither/settled');
