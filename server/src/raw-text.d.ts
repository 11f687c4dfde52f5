/** A data file, bundled as a string. */
declare module '*?raw' {
  const text: string;
  export default text;
}
