//! The page's side is tested in Chromium, by tests/ beside this file. These need only Rust.

use std::cell::RefCell;

use serde_json::{Value, json};

use super::Server;
use super::protocol::Port;

thread_local!(static POSTED: RefCell<Vec<Value>> = RefCell::default());

fn started() -> Server {
    let post =
        |json: &str| POSTED.with_borrow_mut(|all| all.push(serde_json::from_str(json).unwrap()));
    let mut server = Server::new(Port(post));
    ask(&mut server, json!({"type": "start", "seed": 1}));
    server
}

/// The HTML of the replies, and the result.
fn ask(server: &mut Server, mut request: Value) -> (String, Value) {
    request["room"] = json!({"columns": 80, "ems": 40});
    (request["files"], request["progress"]) = (json!([]), json!(""));
    server.handle(&request.to_string());
    let mut posted = POSTED.take();
    let result = posted.pop().unwrap()["result"].take();
    (posted.iter().filter_map(|message| message["html"].as_str()).collect(), result)
}

fn run(server: &mut Server, text: &str) -> (String, Value) {
    ask(server, json!({"type": "run", "text": text}))
}

fn text_of(html: &str) -> String {
    html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)).collect()
}

/// What the first fold in some HTML opens into.
fn opened(server: &mut Server, html: &str) -> String {
    let key = html.split("data-open=\"").nth(1).unwrap().split('"').next().unwrap();
    text_of(ask(server, json!({"type": "open", "key": key})).1.as_str().unwrap())
}

#[test]
fn the_script_of_a_status_makes_the_work_again() {
    let work = "let a = |1>\n:calculus lambda\nlet b = \\x. x\n:set ascii on\n:tutorial 1";
    let script = run(&mut started(), work).1["script"].take();
    let mut server = started();
    assert_eq!(run(&mut server, script.as_str().unwrap()).1["prompt"], "lambda> ");
    assert_eq!(text_of(&run(&mut server, "b z").0), "z");
    assert_eq!(text_of(&run(&mut server, ":calculus sx\na").0), "|1&gt; : B");
}

#[test]
fn a_name_opens_into_the_definition_that_the_tree_used() {
    let mut server = started();
    let (tree, _) = run(&mut server, "let a = |1>\n:tree a @ |0>\nlet a = |0>");
    assert!(opened(&mut server, &tree).contains("⊢ |1⟩ : 𝔹"));
}

#[test]
fn a_cut_tree_opens_into_the_rest() {
    let mut server = started();
    let (tree, _) = run(&mut server, &format!(":tree {}|1>", "\\x:B. ".repeat(45)));
    assert!(!text_of(&tree).contains("⊢ |1⟩ : 𝔹"));
    assert!(opened(&mut server, &tree).contains("⊢ |1⟩ : 𝔹"));
}

#[test]
fn the_text_of_a_user_is_escaped_in_every_kind_of_reply() {
    let script = "# <img>\nlet a = |0>\n:list a\n<img>\n:load <img>\n:help <img>\n:step a\n<img>";
    let (html, _) = run(&mut started(), &format!("{script}\n"));
    assert!(html.contains("&lt;img&gt;") && !html.contains("<img"), "{html}");
}

#[test]
fn a_mistake_is_placed_in_utf16_units() {
    let file = json!({"name": "a.lk", "text": "# 𝔹\nλx:𝔹. y"});
    let (_, findings) = ask(&mut started(), json!({"type": "check", "file": file}));
    let problem = &findings["problems"][0];
    assert_eq!((&problem["start"], &problem["end"]), (&json!(12), &json!(13)));
}

#[test]
fn what_lasts_is_what_would_make_the_users_own_work_again() {
    let mut server = started();
    let text = "H |0>\nlet a = it\n:tutorial 2\nlet b = |0>";
    let room = json!({"columns": 80, "ems": 40});
    let request = json!({"type": "run", "text": text, "room": room, "files": [], "progress": ""});
    server.handle(&request.to_string());
    let posted = POSTED.take();
    let lasting = Vec::from_iter(posted.iter().filter_map(|message| message["lasting"].as_str()));
    assert_eq!(lasting, ["let a = (|+⟩)"]);
}
