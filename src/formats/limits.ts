// The reader's sizes. Its limits are far above real use. The scanner's AssemblyScript imports this too: whole numbers only.

/** IIS stops at 64 KB by default. */
export const MAX_LINE_BYTES = 2 << 20;
/** How much of a file a thread takes at a time. Smaller pieces repeat the work that each one takes. */
export const PIECE_BYTES = 8 << 20;
/** AzureDiagnostics, the widest table, has a little over 500. */
export const MAX_FIELDS = 1024;
/** How far into a file its format is looked for. */
export const MAX_SNIFF_BYTES = 4 << 20;
/** Skipped lines that are listed; all are counted. */
export const MAX_PROBLEMS = 1000;
/** About 30 years; anything longer is damage, and could overflow a sum. */
export const MAX_DURATION_MS = 1000000000000;
