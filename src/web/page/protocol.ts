// What the page and the interpreter say to each other. src/web/protocol.rs is the other side.

export interface TextFile {
  name: string;
  text: string;
}

/** The room for a reply: in columns of the fixed-width font, and in ems of the other. */
export interface Room {
  columns: number;
  ems: number;
}

export interface Status {
  prompt: string;
  calculus: string;
  /** Makes the definitions and the settings again. */
  script: string;
  /** HTML: the replies to the stepper, the prover or the lesson, if one is waiting. */
  controls: string | null;
}

export interface Candidate {
  display: string;
  replacement: string;
}

/** A mistake in a file. Its place counts UTF-16 units. */
export interface Problem {
  start: number;
  end: number;
  message: string;
  isWarning: boolean;
}

export interface Findings {
  problems: Problem[];
  summary: string;
}

/** For each request, what it takes and what it gives at its end. */
export interface Requests {
  start: { takes: { seed: number }; gives: { symbols: [string, string][] } };
  /** Gives nothing, and runs nothing, where the last statement needs another line. */
  run: {
    takes: { text: string; room: Room; files: TextFile[]; progress: string };
    gives: Status | null;
  };
  open: { takes: { key: string; room: Room }; gives: string };
  complete: { takes: { typed: string }; gives: { stem: string; candidates: Candidate[] } };
  /** With a room, the replies are shown too. */
  check: {
    takes: { file: TextFile; files: TextFile[]; room?: Room; calculus?: string };
    gives: Findings;
  };
  /** Gives the statement that runs a file, or nothing for a handout. */
  command: { takes: { file: TextFile }; gives: string | null };
  json: { takes: { file: TextFile }; gives: string[] };
}

/** What the interpreter tells while it is at work. */
export type News =
  /** `lasting` is the statement, where it has made a definition or a setting. */
  | { type: "reply"; html: string; isOk: boolean; lasting: string | null }
  | { type: "download"; name: string; text: string }
  | { type: "missing"; name: string }
  | { type: "edit"; name: string; text: string }
  | { type: "explore"; html: string }
  | { type: "progress"; line: string };

export type Message = News | { type: "done"; result: unknown } | { type: "trap"; message: string };
