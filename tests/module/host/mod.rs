//! A scripted shim with a simulated clock. Queries are answered by their `purpose`.

pub mod rows;
pub mod wasm;

use std::collections::{BTreeMap, VecDeque};

use serde_json::{Value, json};

use self::wasm::Wasm;

pub const NOW: i64 = 1_800_000_000;
/// Longer pauses are left for [`Host::wait`].
const SKIPPED_PAUSE: i64 = 5_000;

pub enum Reply {
    Value(Value),
    Error(&'static str, Option<i64>),
    Silence,
    /// The usual answer, sent only after the deadline has passed.
    Late,
}

type Script = Box<dyn FnMut(&Value) -> Reply>;

pub struct Host {
    wasm: Wasm,
    pub files: BTreeMap<String, Vec<u8>>,
    pub kvp: BTreeMap<String, String>,
    /// What `config.lua` returns.
    pub config: Value,
    /// Server id to character.
    pub players: BTreeMap<i32, Value>,
    /// Every effect since the last command began.
    pub effects: Vec<Value>,
    /// Which awaited effect of the next command to spoil, and how.
    pub fault: Option<(usize, Reply)>,
    pub awaited: usize,
    /// Replaces the scripted answers, for property tests.
    pub garble: Option<Box<dyn FnMut(Value) -> Value>>,
    scripts: BTreeMap<&'static str, Script>,
    timers: Vec<(i64, Value, Option<Value>)>,
    clock: i64,
}

impl Host {
    /// A Qbox server with a healthy, empty database, not started yet.
    pub fn new() -> Self {
        let shipped = ["config.lua", "data/weapons.json", "data/charges.json"];
        let read = |path: &str| (path.to_owned(), std::fs::read(crate::dist::root().join(path)).unwrap());
        let mut host = Self {
            wasm: Wasm::new(),
            files: shipped.map(read).into(),
            kvp: [("migration_version".to_owned(), "1".to_owned())].into(),
            config: json!([]),
            players: BTreeMap::new(),
            effects: Vec::new(),
            fault: None,
            awaited: 0,
            garble: None,
            scripts: BTreeMap::new(),
            timers: Vec::new(),
            clock: 0,
        };
        rows::script_healthy_database(&mut host);
        host
    }

    pub fn started() -> Self {
        let mut host = Self::new();
        assert_eq!(host.start(), "");
        host
    }

    pub fn start(&mut self) -> String {
        self.send(json!({ "type": "start", "secret": "s3cret" }))
    }

    /// `name` is a query's purpose or an effect's kind.
    pub fn script(&mut self, name: &'static str, script: impl FnMut(&Value) -> Reply + 'static) {
        self.scripts.insert(name, Box::new(script));
    }

    pub fn answer(&mut self, name: &'static str, value: Value) {
        self.script(name, move |_| Reply::Value(value.clone()));
    }

    pub fn join(&mut self, source: i32, id: &str, job: &str) -> String {
        let character = json!({ "id": id, "firstName": "Jo", "lastName": "Doe", "job": job });
        self.players.insert(source, character.clone());
        self.send(json!({ "type": "character", "source": source, "character": character }))
    }

    /// Runs a console line to its end, and gives what it printed.
    pub fn run(&mut self, line: &str) -> String {
        self.run_as(0, line)
    }

    pub fn run_as(&mut self, source: i32, line: &str) -> String {
        let mut words = line.split(' ');
        self.effects = Vec::new();
        self.awaited = 0;
        let name = words.next();
        self.send(
            json!({ "type": "command", "call": 1, "name": name, "source": source, "args": words.collect::<Vec<_>>() }),
        );
        while self.of_kind("reply").is_empty() {
            assert!(self.fire_next_timer(self.clock + 3_600_000), "{line} never ended");
        }
        self.printed_since(0)
    }

    pub fn send(&mut self, input: Value) -> String {
        let before = self.effects.len();
        self.deliver(input, None);
        while self.fire_next_timer(self.clock + SKIPPED_PAUSE) {}
        self.printed_since(before)
    }

    pub fn wait(&mut self, seconds: i64) -> String {
        let before = self.effects.len();
        let until = self.clock + seconds * 1000;
        while self.fire_next_timer(until) {}
        self.clock = until;
        self.printed_since(before)
    }

    pub fn of_kind(&self, kind: &str) -> Vec<&Value> {
        self.effects.iter().filter(|effect| effect["kind"] == kind).collect()
    }

    /// The statements of each transaction, with their values in place and without their guarding comments.
    pub fn transactions(&self) -> Vec<Vec<String>> {
        let statements = |effect: &Value| effect["statements"].as_array().unwrap().iter().map(render).collect();
        self.of_kind("transaction").into_iter().map(statements).collect()
    }

    fn printed_since(&self, start: usize) -> String {
        let lines = self.effects[start..].iter().filter_map(|effect| effect["line"].as_str());
        lines
            .map(|line| ["^1", "^3", "^7"].iter().fold(line.to_owned(), |line, colour| line.replace(colour, "")) + "\n")
            .collect()
    }

    fn fire_next_timer(&mut self, until: i64) -> bool {
        let Some(next) =
            (0..self.timers.len()).filter(|&at| self.timers[at].0 <= until).min_by_key(|&at| self.timers[at].0)
        else {
            return false;
        };
        let (due, id, late) = self.timers.remove(next);
        self.clock = due.max(self.clock);
        self.deliver(json!({ "type": "answer", "id": id, "timedOut": true }), None);
        if let Some(value) = late {
            self.deliver(json!({ "type": "answer", "id": id, "value": value }), None);
        }
        true
    }

    fn deliver(&mut self, input: Value, bytes: Option<Vec<u8>>) {
        let mut inputs = VecDeque::from([(input, bytes)]);
        while let Some((mut input, bytes)) = inputs.pop_front() {
            input["now"] = (NOW + self.clock / 1000).into();
            input["clock"] = self.clock.into();
            let output: Value = serde_json::from_str(&self.wasm.step(&input.to_string(), bytes.as_deref())).unwrap();
            assert_crosses_unchanged(&output);
            assert!(self.garble.is_some() || output["orders"].is_array(), "{output}");
            for order in output["orders"].as_array().into_iter().flatten() {
                inputs.extend(self.perform(order));
            }
        }
    }

    fn perform(&mut self, order: &Value) -> Option<(Value, Option<Vec<u8>>)> {
        let id = &order["id"];
        let effect = &order["effect"];
        self.effects.push(effect.clone());
        match effect["kind"].as_str().unwrap() {
            "cancel" => self.timers.retain(|timer| timer.1 != effect["id"]),
            "setKvp" if id.is_null() => drop(self.usual(effect)),
            _ => {}
        }
        id.as_i64()?;
        let due = order["deadline"].as_i64().map(|deadline| self.clock + deadline);
        let reply = if effect["kind"] == "sleep" { Reply::Silence } else { self.reply(effect) };
        let late = matches!(reply, Reply::Late).then(|| self.usual(effect)).map(|reply| match reply {
            Reply::Value(value) => value,
            _ => Value::Null,
        });
        match (reply, due) {
            (Reply::Value(value), _) => {
                let bytes =
                    (effect["kind"] == "readFile").then(|| self.files.get(&text(&effect["path"])).cloned()).flatten();
                let value = self.garble.as_mut().map_or(value.clone(), |garble| garble(value));
                let value = if effect["kind"] == "query" { as_sent(effect, value).to_string().into() } else { value };
                Some((json!({ "type": "answer", "id": id, "value": value }), bytes))
            }
            (Reply::Error(message, errno), _) => {
                Some((json!({ "type": "answer", "id": id, "error": message, "errno": errno }), None))
            }
            (Reply::Silence | Reply::Late, Some(due)) => {
                self.timers.push((due, id.clone(), late));
                None
            }
            // The shim answers such an effect on the spot, so it can fail but not be slow.
            (Reply::Silence | Reply::Late, None) => {
                Some((json!({ "type": "answer", "id": id, "error": "boom" }), None))
            }
        }
    }

    fn reply(&mut self, effect: &Value) -> Reply {
        self.awaited += 1;
        let place = self.awaited - 1;
        self.fault.take_if(|(spoiled, _)| *spoiled == place).map_or_else(|| self.usual(effect), |(_, reply)| reply)
    }

    fn usual(&mut self, effect: &Value) -> Reply {
        let name = effect["purpose"].as_str().or(effect["kind"].as_str()).unwrap();
        if let Some(script) = self.scripts.get_mut(name) {
            return script(effect);
        }
        Reply::Value(match effect["kind"].as_str().unwrap() {
            "transaction" | "attachBridge" => true.into(),
            "readFile" | "probeFile" => Value::Null,
            "query" | "listLabels" | "findPlayers" | "listFrameworkVehicles" | "listFolder" => json!([]),
            "getResourceName" => "mdt_admin".into(),
            "runLua" => json!({ "returned": self.config }),
            "echo" => json!({ "echo": effect["value"], "largest": u32::MAX, "wholeFloat": 3.0 }),
            "getConvar" => {
                if ["sv_enforceGameBuild", "version"].contains(&&*text(&effect["name"])) { "3258" } else { "" }.into()
            }
            "getKvp" => self.kvp.get(&text(&effect["key"])).cloned().into(),
            "setKvp" => {
                self.kvp.insert(text(&effect["key"]), text(&effect["value"])).map_or(Value::Null, |_| Value::Null)
            }
            "writeFile" => self
                .files
                .insert(text(&effect["path"]), text(&effect["text"]).into())
                .map_or(Value::Null, |_| Value::Null),
            "resourceStates" => json!({ "qbx_core": "started", "qb-core": "started" }),
            "listPlayers" => self.players.keys().map(ToString::to_string).collect(),
            "listCharacters" => self
                .players
                .iter()
                .map(|(source, character)| json!({ "source": source, "character": character }))
                .collect(),
            "askClient" | "listItems" => return Reply::Silence,
            other => panic!("no answer is scripted for {other}"),
        })
    }
}

fn text(value: &Value) -> String {
    value.as_str().unwrap().to_owned()
}

pub fn render(statement: &Value) -> String {
    let mut query = text(&statement["query"]);
    let values = statement["values"].as_array().unwrap();
    assert_eq!(query.matches('?').count(), values.len(), "{query}");
    while let Some((start, end)) = query.find("/*").zip(query.find("*/ ")) {
        query.replace_range(start..end + 3, "");
    }
    let values = values.iter().map(|value| format!("'{}'", text(value))).chain([String::new()]);
    let query: String = query.split('?').zip(values).map(|(piece, value)| piece.to_owned() + &value).collect();
    let mut pieces = query.split("_utf8mb4 X'");
    let start = pieces.next().unwrap().to_owned();
    pieces.fold(start, |plain, piece| {
        let (digits, rest) = piece.split_once('\'').unwrap();
        format!("{plain}'{}'{rest}", String::from_utf8(hex::decode(digits).unwrap()).unwrap())
    })
}

/// Scripted rows as the database would send them. A row with no `part` is from the first read of its query.
fn as_sent(effect: &Value, rows: Value) -> Value {
    let query = text(&effect["statement"]["query"]);
    let reads: Vec<_> = query.split("SELECT /* ").skip(1).filter_map(|read| read.split(" */").next()).collect();
    let as_hex = |cell: &Value| match cell {
        Value::Null => "-".to_owned(),
        Value::String(text) => hex::encode_upper(text),
        Value::Bool(flag) => hex::encode_upper(u8::from(*flag).to_string()),
        other => hex::encode_upper(other.to_string()),
    };
    let encode_row = |row: &Value| {
        let part = row["part"].as_str().and_then(|part| part.parse().ok()).unwrap_or(0);
        let Some(names) = reads.get(part).filter(|_| row.is_object()) else { return row.clone() };
        let cells: Vec<_> = names.split(", ").map(|name| as_hex(&row[name])).collect();
        json!({ "hex_row": format!("{part},{}", cells.join(",")) })
    };
    rows.as_array().map_or(rows.clone(), |rows| rows.iter().map(encode_row).collect())
}

/// Holds every output of every test to what msgpack carries whole.
fn assert_crosses_unchanged(value: &Value) {
    match value {
        Value::Null => panic!("the core sent a null"),
        Value::Number(number) => {
            assert!(number.as_i64().is_some_and(|number| i32::try_from(number).is_ok()), "{number}");
        }
        Value::Array(items) => items.iter().for_each(assert_crosses_unchanged),
        Value::Object(entries) => entries.values().for_each(assert_crosses_unchanged),
        Value::Bool(_) | Value::String(_) => {}
    }
}

#[track_caller]
pub fn assert_has(output: &str, wanted: &str) {
    assert!(output.contains(wanted), "expected {wanted:?} in:\n{output}");
}
