/** `#viewer-page`: the whole of dist/viewer.html as a module, which scripts/build/viewer.ts writes. */
declare const page: string;
export default page;
