//! The interpreter in a browser's worker. It takes requests, and posts messages, in JSON.

mod editor;
mod host;
mod protocol;
#[cfg(test)]
mod tests;
#[cfg(feature = "web")]
mod worker;

use std::sync::Arc;

use host::{DATA_FOLDER, PageHost};
use protocol::{Completion, Message, PageWidth, Port, Request, Response};

use crate::base::source::Source;
use crate::base::stack::spacious;
use crate::interpret::{Colour, Interpreter, Layout, Options, Reply, completions, takes_code};
use crate::lang::calculus::Calculus;
use crate::render::live::Folds;
use crate::syntax;

const FORGOTTEN: &str = "<div class=\"node\"><div class=\"conclusion faint\">\
                         Run the statement again to open this.</div></div>";
const NOTHING_SHOWN: &str = "<p>First show a tree, a chain or a trace.</p>";
const QUIT: &str = "<p>To leave, close the tab. Your work stays in this browser.</p>";

/// Serves one page. Only a page that has asked to start has a prompt.
struct Server {
    port: Port,
    prompt: Option<PagePrompt>,
}

struct PagePrompt {
    port: Port,
    host: Arc<PageHost>,
    interpreter: Interpreter,
    folds: Folds,
    /// The `:set` commands so far, which a script of definitions does not hold. One may name a rule,
    /// so each is kept with its calculus.
    settings: Vec<(Calculus, String)>,
}

impl Server {
    fn new(port: Port) -> Server {
        Server { port, prompt: None }
    }

    fn handle(&mut self, request: &str) {
        match serde_json::from_str(request) {
            // One stack segment serves the whole request.
            Ok(request) => {
                let result = spacious(|| self.respond(request));
                self.port.post(&Message::Done { result });
            }
            Err(error) => self.port.post(&Message::Trap { message: &error.to_string() }),
        }
    }

    fn respond(&mut self, request: Request) -> Response {
        match (request, &mut self.prompt) {
            (Request::Start { seed }, prompt) => {
                *prompt = Some(PagePrompt::new(self.port, seed.into()));
                Response::Started { symbols: &syntax::SYMBOLS }
            }
            (Request::Run { text, room, files, progress }, Some(prompt)) => {
                prompt.host.give(&files, progress, room.columns);
                prompt.run(Source::new("input", text), room)
            }
            (Request::Open { key, room }, Some(PagePrompt { interpreter, folds, .. })) => {
                let html =
                    key.parse().ok().and_then(|key| interpreter.unfolded(key, room.ems, folds));
                Response::Text(html.unwrap_or_else(|| FORGOTTEN.into()))
            }
            (Request::Complete { typed }, Some(prompt)) => {
                let (stem, candidates) = completions(&typed, &prompt.interpreter.vocabulary());
                let candidates = candidates
                    .into_iter()
                    .map(|it| Completion { display: it.display, replacement: it.replacement });
                Response::Completions { stem: stem.into(), candidates: candidates.collect() }
            }
            (Request::Check { file, files, room, calculus }, _) => {
                let calculus = calculus.and_then(|name| Calculus::named(&name)).unwrap_or_default();
                editor::check(self.port, &file, &files, room, calculus)
            }
            (Request::Command { file }, _) => editor::command(&file),
            (Request::Json { file }, _) => editor::json(&file),
            (_, None) => Response::Nothing,
        }
    }
}

impl PagePrompt {
    fn new(port: Port, seed: u64) -> PagePrompt {
        let host = Arc::new(PageHost::new(port, seed));
        let options = Options::default().host(host.clone());
        let interpreter =
            Interpreter::new(options.personal(Colour::Auto, Some(DATA_FOLDER.into())));
        PagePrompt { port, host, interpreter, folds: Folds::new(seed << 32), settings: Vec::new() }
    }

    fn run(&mut self, source: Source, room: PageWidth) -> Response {
        // A blank line gives up waiting for the rest.
        if syntax::is_unfinished(&source.text, takes_code) && !source.text.ends_with('\n') {
            return Response::Nothing;
        }
        let PagePrompt { port, interpreter, folds, settings, .. } = self;
        let source = if source.text.is_empty() { Source::new("input", "\n") } else { source };
        let mut explores = false;
        interpreter.run_source(source, Layout::Prompt, &mut |reply: Reply| {
            if reply.asks_to_explore() {
                explores = true;
                return;
            }
            let (html, lasting) = (&reply.html(room.ems, folds), reply.lasting());
            if let Some(setting) = lasting.clone().filter(|_| reply.is_setting()) {
                settings.retain(|(_, earlier)| *earlier != setting);
                settings.push((reply.calculus(), setting));
            }
            port.post(&Message::Reply { html, is_ok: reply.is_ok(), lasting });
        });
        let remark = |html| port.post(&Message::Reply { html, is_ok: true, lasting: None });
        match explores.then(|| interpreter.explored(room.ems, folds)) {
            Some(Some(html)) => port.post(&Message::Explore { html: &html }),
            Some(None) => remark(NOTHING_SHOWN),
            None => {}
        }
        if interpreter.stay() {
            remark(QUIT);
        }
        let calculus = interpreter.calculus();
        let again = |(own, setting): &(Calculus, String)| match *own == calculus {
            true => format!("{setting}\n"),
            false => {
                format!(":calculus {}\n{setting}\n:calculus {}\n", own.name(), calculus.name())
            }
        };
        let settings: String = settings.iter().map(again).collect();
        Response::Status {
            calculus: calculus.name(),
            prompt: interpreter.prompt(),
            script: interpreter.script() + &settings,
            controls: interpreter.controls(folds),
        }
    }
}
