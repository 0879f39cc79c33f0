//! The lines that start with `:`, which do what players and the passing of time would.

mod characters;
mod lists;
mod sql;

use std::fmt;
use std::fs;
use std::rc::Rc;
use std::str::FromStr;
use std::time::Duration;

use serde_json::{Value, json};

use self::characters::Character;
use crate::game::{Models, Vehicle, joaat};
use crate::server::{Invoker, Machine, Player, Server, split_arguments};
use crate::stand_ins::PLAYGROUND;

const USAGES: [(&str, &str); 36] = [
    (":join ID IDENTIFIER FIRST LAST JOB [LICENSE]", "A player loads that character. - for JOB keeps the saved job."),
    (":drop ID", "The player leaves."),
    (":logout ID", "The player goes back to choosing a character."),
    (":job ID JOB", "The player's job changes. Any JOB may be JOB:GRADE."),
    (":as ID COMMAND...", "The player runs a command."),
    (":silent ID [off]", "Nothing that the client sends arrives any more."),
    (":despawn ID", "The player's ped is deleted, and GetPlayerPed still gives its handle."),
    (":character IDENTIFIER FIRST LAST JOB [LICENSE]", "Saves a character who is offline."),
    (":own IDENTIFIER PLATE MODEL", "Registers a vehicle to a character."),
    (":buy ID ITEM SERIAL [cancelled|broke]", "The player buys a weapon, or fails to."),
    (":give ID ITEM SERIAL", "The player gets a weapon, not from a shop."),
    (":item NAME LABEL [IMAGE]", "The inventory's list has this weapon, and its folder that picture."),
    (":dealer MODEL NAME", "The framework's own list has this vehicle."),
    (":language NUMBER", "What GetCurrentLanguage gives on every client. 0 is English."),
    (":spawn NETID MODEL PLATE [DISTANCE]", "Puts a vehicle near the players."),
    (":target ID NETID", "The player picks the vehicle with ox_target."),
    (":aim ID X Y Z", "The player picks that point with ox_target."),
    (":move ID METRES", "The player stands that far from the others."),
    (":press ID KEY", "The player presses a key."),
    (":pick ID TEXT", "Chooses the first option of the open menu whose title holds TEXT."),
    (":back ID", "Clicks the arrow in the open menu's header."),
    (":fill ID VALUE...", "Submits the open form. - keeps a row's default."),
    (":confirm ID", "Answers the open question with yes."),
    (":cancel ID", "Closes whatever is open."),
    (":vehicles FILE", "What clients' games hold: tab-separated model, label and make."),
    (":lua CODE", "Runs server Lua in another resource."),
    (":in RESOURCE CODE", "Runs server Lua inside that resource."),
    (":client ID CODE", "Runs Lua in another resource on that client."),
    (":sql STATEMENT", "Runs SQL, bypassing oxmysql."),
    (":http STATUS [BODY]", "What the next HTTP request is answered with."),
    (":set CONVAR VALUE", "Sets a convar."),
    (":wait SECONDS", "Moves the clock on."),
    (":start NAME", "Starts a stand-in, or a folder of examples/."),
    (":restart [NAME]", "Restarts mdt_admin, or another resource."),
    (":crash", "Ends the sandbox at once. No resource is stopped and no player is saved."),
    (":help", "Shows this. Any line without a colon first goes to the server's console."),
];

/// A `:` line that cannot be carried out as typed. The sandbox is unharmed.
#[derive(Debug)]
pub struct Mistake(String);

impl fmt::Display for Mistake {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Mistake {}

type Outcome<T = ()> = Result<T, Mistake>;

/// Begins a line's work. What follows from it is left to the event loop.
pub(crate) fn begin(server: &Server, line: &str) -> Outcome {
    if server.has_crashed() {
        return Err(Mistake("The server has crashed.".to_owned()));
    }
    let line = line.trim();
    if !line.starts_with(':') {
        server.execute_line(line);
        return Ok(());
    }

    // Code and commands are passed on as typed. Everything else is split into words.
    let (verb, rest) = first_word(line);
    match (verb, first_word(rest)) {
        (_, ("", _)) => return begin_with_words(server, verb, &[]),
        (":sql", _) => sql::print_answer(server, rest),
        (":lua", _) => {
            server.start_resource(PLAYGROUND);
            evaluate(server, &server.machine, PLAYGROUND, rest)?;
        }
        (":http", (status, body)) => server.http_answers.borrow_mut().push_back((number(status)?, body.to_owned())),
        (":in", (resource, code)) if !code.is_empty() => evaluate(server, &server.machine, resource, code)?,
        (":client", (id, code)) if !code.is_empty() => {
            evaluate(server, &player(server, id)?.machine, PLAYGROUND, code)?;
        }
        (":as", (id, command)) if !command.is_empty() => {
            server.execute(Invoker::Player(&*player(server, id)?), command.trim_start_matches('/'));
        }
        _ => {
            let words = split_arguments(rest);
            begin_with_words(server, verb, &words.iter().map(String::as_str).collect::<Vec<_>>())?;
        }
    }
    Ok(())
}

fn begin_with_words(server: &Server, verb: &str, words: &[&str]) -> Outcome {
    match (verb, words) {
        (":join", [id, character @ ..]) => {
            characters::join(server, id, Character::parse(character).ok_or_else(|| usage(verb))?)?;
        }
        (":character", character) => characters::save(server, &Character::parse(character).ok_or_else(|| usage(verb))?),
        (":drop", [id]) => server.disconnect(&*player(server, id)?, "Exiting"),
        (":logout", [id]) => tell_stand_ins(server, "logout", &json!([player(server, id)?.id])),
        (":job", [id, job]) => tell_stand_ins(server, "setJob", &json!([player(server, id)?.id, job])),
        (":silent", [id, off @ ..]) if matches!(off, [] | ["off"]) => player(server, id)?.is_silent.set(off.is_empty()),
        (":despawn", [id]) => player(server, id)?.has_ped.set(false),
        (":own", [identifier, plate, model]) => {
            tell_stand_ins(server, "ownVehicle", &json!([identifier, plate, model]));
        }
        (":buy", [id, item, serial, outcome @ ..]) if matches!(outcome, [] | ["ok" | "cancelled" | "broke"]) => {
            let outcome = outcome.first().unwrap_or(&"ok");
            tell_stand_ins(server, "buy", &json!([player(server, id)?.id, item, serial, outcome]));
        }
        (":give", [id, item, serial]) => tell_stand_ins(server, "give", &json!([player(server, id)?.id, item, serial])),
        (":item", [name, label, image @ ..]) if image.len() <= 1 => {
            lists::add_item(server, name, label, image.first().copied())?;
        }
        (":dealer", [model, name @ ..]) if !name.is_empty() => lists::add_vehicle(server, model, &name.join(" "))?,
        (":language", [language]) => server.game.borrow_mut().language = number(language)?,
        (":spawn", [network_id, model, plate]) => spawn(server, network_id, model, plate, 1.0)?,
        (":spawn", [network_id, model, plate, distance]) => spawn(server, network_id, model, plate, number(distance)?)?,
        (":target", [id, network_id]) => target(server, &*player(server, id)?, number(network_id)?)?,
        (":aim", [id, x, y, z]) => {
            tell_client(server, id, "aim", &json!([number::<f64>(x)?, number::<f64>(y)?, number::<f64>(z)?]))?;
        }
        (":move", [id, metres]) => player(server, id)?.distance.set(number(metres)?),
        (":press", [id, key]) => tell_client(server, id, "press", &json!([key]))?,
        (":pick", [id, text @ ..]) if !text.is_empty() => tell_client(server, id, "pick", &json!([text.join(" ")]))?,
        (":fill", [id, values @ ..]) => tell_client(server, id, "fill", &json!([values]))?,
        (":confirm" | ":cancel" | ":back", [id]) => tell_client(server, id, &verb[1..], &json!([]))?,
        (":vehicles", [_, ..]) => load_models(server, &words.join(" "))?,
        (":set", [convar, value @ ..]) if !value.is_empty() => {
            server.convars.borrow_mut().set(convar, &value.join(" "), false);
        }
        (":wait", [seconds]) => {
            let duration = Duration::try_from_secs_f64(number(seconds)?).map_err(|_| usage(verb))?;
            server.or_fail(server.wait(duration));
        }
        (":start", [name]) => drop(server.start_resource(name)),
        (":restart", []) => server.ensure_resource(crate::RESOURCE),
        (":restart", [name]) => server.ensure_resource(name),
        (":crash", []) => server.crash(),
        (":help", []) => USAGES.iter().for_each(|(usage, meaning)| server.print(&format!("{usage:<48}{meaning}"))),
        _ => return Err(usage(verb)),
    }
    Ok(())
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

fn usage(verb: &str) -> Mistake {
    Mistake(match USAGES.iter().find(|(usage, _)| first_word(usage).0 == verb) {
        Some((usage, _)) => format!("Usage: {usage}"),
        None => format!("There is no line {verb}. Type :help for the list."),
    })
}

fn number<T: FromStr>(word: &str) -> Outcome<T> {
    word.parse().map_err(|_| Mistake(format!("{word} is not a number that fits here.")))
}

fn player(server: &Server, id: &str) -> Outcome<Rc<Player>> {
    server.player(number(id)?).ok_or_else(|| Mistake(format!("Player {id} is not connected.")))
}

fn tell_stand_ins(server: &Server, what: &str, args: &Value) {
    server.raise(&server.machine, &format!("sandbox:{what}"), args, "");
}

fn tell_client(server: &Server, id: &str, what: &str, args: &Value) -> Outcome {
    server.raise(&player(server, id)?.machine, &format!("sandbox:{what}"), args, "");
    Ok(())
}

fn evaluate(server: &Server, machine: &Machine, resource: &str, code: &str) -> Outcome {
    let runtime = machine.lua_runtime(resource);
    let runtime = runtime.ok_or_else(|| Mistake(format!("No Lua of the resource {resource} is running there.")))?;
    server.call_lua::<()>(&runtime, &|| "a line typed at the prompt".to_owned(), "evaluate", code);
    Ok(())
}

fn spawn(server: &Server, network_id: &str, model: &str, plate: &str, distance: f32) -> Outcome {
    let vehicle = Vehicle { model: joaat(model.as_bytes()), plate: plate.to_owned(), distance, routing_bucket: 0 };
    server.game.borrow_mut().vehicles.insert(number::<std::num::NonZeroU16>(network_id)?.get(), vehicle);
    Ok(())
}

fn target(server: &Server, player: &Player, network_id: u16) -> Outcome {
    let game = server.game.borrow();
    let vehicle =
        game.vehicles.get(&network_id).ok_or_else(|| Mistake(format!("There is no vehicle {network_id}.")))?;
    let args = json!([game.vehicle_handle(network_id.into(), true), vehicle.distance]);
    drop(game);
    server.raise(&player.machine, "sandbox:target", &args, "");
    Ok(())
}

fn load_models(server: &Server, file: &str) -> Outcome {
    let models = fs::read_to_string(file).map_err(Into::into).and_then(|table| Models::from_table(&table));
    server.game.borrow_mut().models = models.map_err(|error| Mistake(format!("Cannot read {file}: {error}.")))?;
    Ok(())
}
