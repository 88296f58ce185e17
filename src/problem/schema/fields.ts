export type Fields = Record<string, unknown>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function spellingsOf(key: string, fields: Fields): string[] {
  return Object.keys(fields).filter((given) => given.trim().toLowerCase() === key.toLowerCase());
}

/** The value of the field `key`, ignoring letter case and surrounding spaces in the field's name. */
export function fieldNamed(fields: Fields, key: string): unknown {
  return fields[spellingsOf(key, fields)[0]];
}
