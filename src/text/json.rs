//! JSON as owners edit it: comments and trailing commas are fine, and a mistake is given with its line.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_json::error::Category;
use serde_with::{Map, serde_as};

use crate::failure::{Outcome, fail};

/// Parses a file's text. `shape` says what the file should hold, for the message if it holds something else.
pub fn parse<T: DeserializeOwned>(path: &str, text: &str, shape: &str) -> Outcome<T> {
    let text = strict(text);
    if text.trim().is_empty() {
        fail!("{path} is empty. It should hold {shape}. Restore it from the download.");
    }
    serde_json::from_str(text.trim_end()).map_err(|error| {
        let described = error.to_string();
        let problem = described.rsplit_once(" at line ").map_or(&*described, |(problem, _)| problem);
        let fix = match error.classify() {
            Category::Data => format!("The file should hold {shape}."),
            Category::Eof => "Close every quote and bracket.".to_owned(),
            Category::Syntax if problem.contains("recursion") => "Nesting is limited to 127 levels.".to_owned(),
            Category::Syntax | Category::Io => {
                "Look there and on the line before for a missing comma, colon or straight double quote.".to_owned()
            }
        };
        format!("{path}, line {}: {}. {fix}", error.line(), super::excerpt(problem, 100)).into()
    })
}

/// Blanks out what JSON does not allow, and keeps every line where it was.
fn strict(text: &str) -> String {
    // Text pasted from a web page is often indented with no-break spaces. The line break ends a last comment.
    let original = text.replace('\u{a0}', " ") + "\n";
    let mut stripped = original.clone().into_bytes();
    // Where stripping stops, the parser finds the same mistake and knows its line.
    let _ = json_strip_comments::strip_slice(&mut stripped);
    for (byte, _) in stripped.iter_mut().zip(original.bytes()).filter(|(_, was)| *was == b'\n') {
        *byte = b'\n';
    }
    String::from_utf8_lossy(&stripped).into_owned()
}

/// An object's entries in file order, repeated keys included.
#[serde_as]
#[derive(Deserialize)]
pub struct Entries(#[serde_as(as = "Map<_, _>")] pub Vec<(String, Value)>);
