// The parser alone loads in a fraction of the time of the whole package, but has no types of its own.
declare module 'css-tree/parser' {
  import { parse } from 'css-tree';
  export default parse;
}
