/** Where the bundle has the built explorer: beside every file of the command. */
export const EXPLORER = new URL('./explorer/', import.meta.url);
