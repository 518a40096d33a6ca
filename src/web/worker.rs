//! The one export of the WebAssembly module.

use wasm_bindgen::prelude::wasm_bindgen;

use super::Server;
use super::protocol::{Message, Port};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(json: &str);
}

#[wasm_bindgen]
pub struct Worker(Server);

#[wasm_bindgen]
impl Worker {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Worker {
        let port = Port(post_message);
        std::panic::set_hook(Box::new(move |panic| {
            port.post(&Message::Trap { message: &panic.to_string() });
        }));
        Worker(Server::new(port))
    }

    pub fn handle(&mut self, request: &str) {
        self.0.handle(request);
    }
}
