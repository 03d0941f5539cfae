export type ThemeName = 'light' | 'dark';

const light = {
  text: '#1b2028',
  muted: '#5b6472',
  axis: '#c3c9d2',
  grid: '#edeff3',
  surface: '#ffffff',
  // Hues after Okabe and Ito, which readers with any common colour blindness tell apart.
  inks: {
    blue: '#0072b2',
    orange: '#dd8500',
    green: '#009e73',
    pink: '#c8619b',
    sky: '#3fa7e0',
    vermilion: '#c94a00',
    graphite: '#333a45',
    slate: '#76808f',
    sand: '#8c7340',
    violet: '#7a2ee6',
    teal: '#00707a',
    olive: '#6f8a00',
    crimson: '#b3123f',
    mist: '#cdd2da',
  },
};

export type Theme = typeof light;
export type Ink = keyof Theme['inks'];

const dark: Theme = {
  text: '#e4e7ec',
  muted: '#9aa3b1',
  axis: '#434a56',
  grid: '#262b33',
  surface: '#1a1d23',
  inks: {
    blue: '#4a9fe8',
    orange: '#f2a93b',
    green: '#2cc79a',
    pink: '#e48fbf',
    sky: '#9bd8f7',
    vermilion: '#f27440',
    graphite: '#dfe3ea',
    slate: '#929cab',
    sand: '#c4ab78',
    violet: '#b98cff',
    teal: '#4fc3cc',
    olive: '#b5cf4a',
    crimson: '#ff6b8f',
    mist: '#4a515e',
  },
};

export const themes: Record<ThemeName, Theme> = { light, dark };

export const FIGURE_FONT = 'Inter, system-ui, sans-serif';
