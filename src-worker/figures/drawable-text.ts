const ZERO_WIDTH_SPACE = '\u200b';

/** ECharts keeps the widths of texts in a plain object, so a name such as `__proto__` would write to every object. */
export const drawable = (text: string): string => (text in Object.prototype ? text + ZERO_WIDTH_SPACE : text);
