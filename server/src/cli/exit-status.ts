export const ExitStatus = { Done: 0, FoundFault: 1, CouldNotRun: 2 } as const;

export type ExitStatus = (typeof ExitStatus)[keyof typeof ExitStatus];
