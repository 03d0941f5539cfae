export interface MenuItem {
  label: string;
  action: () => unknown;
  /** Shown at the right: a shortcut, or a word of explanation. */
  hint?: string;
  disabled?: boolean;
}
