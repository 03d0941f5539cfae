/** Without the control characters that XML and TeX refuse. Tabs and line ends stay. */
export function printable(text: string): string {
  return text.replace(/(?![\t\n\r])[\p{Cc}\uFFFE\uFFFF]/gu, '');
}
