import { expect, test, vi } from 'vitest';
import { Supervisor } from '../../server/src/lsp/supervisor.js';
import type { Analysis } from '../../server/src/workspace/analysis.js';
import type { RemoteListener } from '../../server/src/workspace/thread/remote-analysis.js';

test('an analysis that dies is restarted with the open buffers, until it keeps dying', () => {
  const threads: { listener: RemoteListener; analysis: Pick<Analysis, 'configure' | 'setBuffer'> }[] = [];
  const create = (listener: RemoteListener) => {
    const analysis = { configure: vi.fn(), setBuffer: vi.fn() };
    threads.push({ listener, analysis });
    return analysis as unknown as Analysis;
  };
  const onDeath = vi.fn();
  const supervisor = new Supervisor(create, { progress() {}, settled() {} }, onDeath);
  const settings = { roots: ['/root'], defaults: { precision: 'deep' } } as const;
  supervisor.configure(settings);
  supervisor.setBuffer('/root/open.c', { text: 'typed', version: 3 });
  supervisor.setBuffer('/root/closed.c', { text: '', version: 1 });
  supervisor.setBuffer('/root/closed.c', undefined);

  for (const thread of threads) thread.listener.died('out of memory');
  expect(onDeath.mock.calls.map(([, isFinal]) => isFinal)).toEqual([false, false, true]);
  expect(threads[2].analysis.configure).toHaveBeenCalledExactlyOnceWith(settings);
  expect(threads[2].analysis.setBuffer).toHaveBeenCalledExactlyOnceWith('/root/open.c', { text: 'typed', version: 3 });

  supervisor.configure({ ...settings, defaults: { precision: 'fast' } });
  expect(threads).toHaveLength(4);
});
