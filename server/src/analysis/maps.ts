export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

export function remembered<Key, Answer>(known: Map<Key, Answer>, key: Key, ask: () => Answer): Answer {
  if (!known.has(key)) known.set(key, ask());
  return known.get(key) as Answer;
}
