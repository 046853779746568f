// What the page may ask of the crate in tools/web, and what it answers.

export interface SourceFile {
  name: string;
  text: string;
}

export interface Project {
  files: SourceFile[];
  edition: string | null;
  /** Seconds since 1970. */
  now: number;
}

export interface Place {
  file: string;
  from: number;
  to: number;
}

export interface Fix {
  message: string;
  edits: [Place, string][];
}

export interface Problem {
  is_error: boolean;
  code: string | null;
  message: string;
  /** All that the command line prints of it. */
  text: string;
  place: Place | null;
  fixes: Fix[];
}

export interface Lesson {
  name: string;
  text: string;
  flags: string;
  wrong: string;
  corrected: string;
}

export type Row = [text: string, source: Place | null];

export interface Launch {
  project: Project;
  /** All of the input, or null to have it typed. */
  input: string | null;
  /** As a shell would be given them. */
  arguments: string;
  expected: string | null;
  is_traced: boolean;
}

export type Piece = { output: string } | { errors: string } | { sleep: number };

export interface Ending {
  status: number | null;
  report: string | null;
  place: Place | null;
  /** Those that the program made or changed. One that is large, or is no text, has only its size. */
  files: { name: string; size: number; text: string | null }[];
  /** How the output differs from the expected one, if one was given, and the call that wrote the first wrong character. */
  verdict: { how: string | null; details: string | null; writer: Place | null } | null;
  /** The JSON of `atomc trace`. */
  trace: string | null;
}

export interface Slice {
  pieces: Piece[];
  needs_input: boolean;
  ending: Ending | null;
}

export interface Grid {
  header: string[];
  rows: string[][];
  alerts: [row: number, column: number][];
}

export type Block = { heading: string } | { paragraph: string } | { lines: string[] } | { grid: Grid } | { svg: string };

export interface Parse {
  tokens: string[];
  steps: { stack: string; position: number; action: string; cells: [row: number, column: number][] }[];
  tree: Block;
}

/** A result of the workbench. */
export interface Page {
  blocks: Block[];
  rules?: Block[];
  table?: Grid | null;
  automaton?: Block;
  parse?: Parse | null;
}

/** Each request, with its question and its answer. */
export interface Requests {
  check: [Project, Problem[]];
  phase: [
    { project: Project; file: string; phase: string; is_checked: boolean; is_optimised: boolean },
    { rows: Row[] | null; problems: Problem[] },
  ];
  editor: [{ project: Project; method: string; params: unknown }, unknown];
  lesson: [string, Lesson | null];
  grammar: [{ files: SourceFile[]; words: string[] }, { page: string | null; problems: Problem[]; is_success: boolean }];
  decode: [number[], { refusal: string } | { text: string; is_exact: boolean }];
  /** The answer is null, or says why the program cannot run. */
  launch: [Launch, Problem[] | null];
  advance: [{ steps: number; clock: { now: number; used: number; utc_offset: number } }, Slice];
  /** A line of input, or null for its end. */
  type: [string | null, null];
  stop: [null, Slice];
}

export type Question<Kind extends keyof Requests> = Requests[Kind][0];
export type Answer<Kind extends keyof Requests> = Requests[Kind][1];

/** What a worker sends back. After a fault it is of no more use. */
export type Reply = { answer: string } | { fault: string };
