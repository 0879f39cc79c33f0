//! The module's one entry point.

use std::cell::RefCell;

use wasm_bindgen::prelude::wasm_bindgen;

use crate::entry::engine::{Engine, Output};

thread_local! {
    static ENGINE: RefCell<Engine> = RefCell::new(Engine::new());
}

/// Takes an input and gives the output, both as JSON. `file` is what a `readFile` has asked for.
#[wasm_bindgen]
pub fn step(input: &str, file: Option<Vec<u8>>) -> String {
    let output = match serde_json::from_str(input) {
        Ok(input) => ENGINE.with_borrow_mut(|engine| engine.step(input, file)),
        Err(error) => Output::Rejected(error.to_string()),
    };
    // Every map in an output has text keys, so this cannot fail.
    serde_json::to_string(&output).unwrap_or_default()
}
