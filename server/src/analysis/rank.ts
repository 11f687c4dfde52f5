/** `Target.rank`: the lower, the earlier it is shown. */
export const Rank = {
  OwnType: 0,
  HasType: 1,
  OtherType: 2,
  NoType: 3,
  String: 4,
  Library: 5,
  /** From here on: of another type, and then of none, in a pointer that says what it is to. */
  Cast: 6,
} as const;
