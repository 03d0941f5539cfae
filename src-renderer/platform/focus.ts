/** Some fields hand over their text only when they lose the focus. */
export function commitFocusedField(): void {
  const focused = document.activeElement;
  if (focused?.matches('input, textarea')) focused.dispatchEvent(new Event('change', { bubbles: true }));
}
