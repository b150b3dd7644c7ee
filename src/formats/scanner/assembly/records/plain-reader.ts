// What the scanner asks of the plain reader: see record-scanner.ts. The file's name is that of the imported module.

export declare function learnShape(start: usize): bool;
export declare function planRow(): usize;
export declare function learnMinute(answer: usize, plan: usize, start: usize, seconds: usize, end: usize): void;
export declare function learnOutcome(answer: usize, plan: usize, start: usize, end: usize): void;
export declare function longDuration(start: usize, end: usize, perMs: f64): f64;
