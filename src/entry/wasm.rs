//! The module's two entry points, both onto [`Engine::step`].

use std::cell::RefCell;

use serde::Serialize;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use crate::entry::engine::{Engine, Envelope, Output};

thread_local! {
    static ENGINE: RefCell<Engine> = RefCell::new(Engine::new());
}

fn handle(envelope: Result<Envelope, impl ToString>) -> Output {
    match envelope {
        Ok(envelope) => ENGINE.with_borrow_mut(|engine| engine.step(envelope)),
        Err(error) => Output::Rejected(error.to_string()),
    }
}

/// The entry point for the loader, which passes JS values in and out.
#[wasm_bindgen]
pub fn step(input: JsValue) -> Result<JsValue, JsValue> {
    let output = handle(serde_wasm_bindgen::from_value(input));
    Ok(output.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// The entry point for hosts without JS, which pass JSON text in and out.
#[wasm_bindgen]
pub fn step_json(input: &str) -> String {
    // Every map in an output has text keys, so this cannot fail.
    serde_json::to_string(&handle(serde_json::from_str(input))).unwrap_or_default()
}
