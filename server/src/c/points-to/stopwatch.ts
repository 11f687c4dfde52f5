export class Stopwatch {
  readonly times: Record<string, number> = {};

  time<Result>(phase: string, run: () => Result): Result {
    const start = performance.now();
    const result = run();
    const label = `${phase} (ms)`;
    this.times[label] = (this.times[label] ?? 0) + performance.now() - start;
    return result;
  }
}
