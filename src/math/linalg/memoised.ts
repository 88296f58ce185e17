/**
 * Caches the result of `compute` for each argument, compared by identity. Many pairs share a start or an end, so this
 * avoids repeating the matrix products for each pair.
 */
export function memoised<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) known.set(key, (value = compute(key)));
    return value;
  };
}
