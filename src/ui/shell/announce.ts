/** Says something to a screen reader, which may not notice that the focused handle's name has changed. */
export function announce(text: string): void {
  const region = document.getElementById("announcer");
  if (region && region.textContent !== text) region.textContent = text;
}
