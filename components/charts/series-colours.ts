export const seriesColours = [
  "var(--series-first)",
  "hsl(188 94% 43%)",
  "hsl(240 4% 46%)",
  "hsl(271 91% 65%)",
];
