//! What the page and the interpreter say to each other. page/protocol.ts is the other side.

use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
pub struct TextFile {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Copy, Deserialize)]
pub struct PageWidth {
    pub columns: usize,
    pub ems: usize,
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum Request {
    Start {
        seed: u32,
    },
    Run {
        text: String,
        room: PageWidth,
        files: Vec<TextFile>,
        progress: String,
    },
    Open {
        key: String,
        room: PageWidth,
    },
    Complete {
        typed: String,
    },
    /// With a room, the replies are shown too.
    Check {
        file: TextFile,
        files: Vec<TextFile>,
        room: Option<PageWidth>,
        /// That of the prompt, in which a script would start.
        calculus: Option<String>,
    },
    Command {
        file: TextFile,
    },
    Json {
        file: TextFile,
    },
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Message<'a> {
    Reply { html: &'a str, is_ok: bool, lasting: Option<String> },
    Download { name: &'a str, text: &'a str },
    Missing { name: &'a str },
    Edit { name: &'a str, text: &'a str },
    Explore { html: &'a str },
    Progress { line: &'a str },
    Done { result: Response },
    Trap { message: &'a str },
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Response {
    Nothing,
    Started { symbols: &'static [(&'static str, &'static str)] },
    Status { prompt: String, calculus: &'static str, script: String, controls: Option<String> },
    Completions { stem: String, candidates: Vec<Completion> },
    Findings { problems: Vec<EditorProblem>, summary: String },
    Text(String),
    Lines(Vec<String>),
}

#[derive(Serialize)]
pub struct Completion {
    pub display: String,
    pub replacement: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct EditorProblem {
    pub start: usize,
    pub end: usize,
    pub message: String,
    pub is_warning: bool,
}

/// Hands a message in JSON to the page.
#[derive(Clone, Copy, Debug)]
pub struct Port(pub fn(&str));

impl Port {
    pub fn post(self, message: &Message) {
        (self.0)(&serde_json::to_string(message).unwrap_or_default());
    }
}
