//! Asks a client for its vehicles, a page at a time.

use serde::{Deserialize, Serialize};

use crate::host::request::AskClient;
use crate::host::wire::{self, Outgoing};
use crate::host::{Host, RequestError, Source};
use crate::rules::vehicle_cache::{Language, MAX_LABEL_LENGTH, MAX_VEHICLES, ReportedVehicle, VehicleCollector};
use crate::text::excerpt;

const PAGE_SIZE: usize = 200;
const PAGE_DEADLINE_MS: i32 = 4_000;
pub const SILENT: &str = "left or did not answer within 4 seconds";
/// It is twice what a page of the longest allowed ASCII names takes.
const MAX_PAGE_BYTES: i32 = 128 * 1024;
/// The server kicks a client at 128 KiB a second, counting all resources together.
const BYTES_PER_MS: usize = 40;
/// A client that answers each page just in time is given up on as well.
const AVERAGE_PAGE_MS: i64 = 1_200;
const GRACE_MS: i64 = 8_000;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PageRequest<'a> {
    token: &'a str,
    first: usize,
    count: usize,
    max_length: usize,
}

#[derive(Deserialize)]
struct VehiclePage {
    token: String,
    total: usize,
    language: Option<i64>,
    vehicles: Vec<PageEntry>,
}

/// A list of model, label and make. Anything else counts toward the page, and is dropped.
#[derive(Deserialize)]
struct PageEntry(#[serde(deserialize_with = "wire::or_nothing")] Option<Vec<MaybeText>>);

#[derive(Deserialize)]
#[serde(untagged)]
enum MaybeText {
    Given(String),
    Junk(serde::de::IgnoredAny),
}

impl PageEntry {
    fn reported(&self) -> ReportedVehicle<'_> {
        let text = |place: usize| match self.0.as_ref().and_then(|texts| texts.get(place)) {
            Some(MaybeText::Given(text)) => text.as_str(),
            _ => "",
        };
        ReportedVehicle { model: text(0), label: text(1), make: text(2) }
    }
}

/// Fetches every page. The error continues the sentence "Player 3 …".
pub async fn fetch(host: &Host, source: Source) -> Result<(VehicleCollector, Language), String> {
    let mut collector = VehicleCollector::default();
    let mut allowed_until = host.clock_ms().saturating_add(GRACE_MS);
    let mut received = 0;
    let mut announced = None;
    loop {
        let (VehiclePage { total, language, vehicles: entries, .. }, bytes) = ask(host, source, received).await?;
        if total > MAX_VEHICLES {
            return Err(format!("claims {total} vehicles, and the limit is {MAX_VEHICLES}"));
        }
        if *announced.get_or_insert(total) != total || entries.len() != PAGE_SIZE.min(total - received) {
            return Err(MALFORMED.into());
        }
        for entry in &entries {
            collector.add(&entry.reported());
        }
        received += entries.len();
        if received == total {
            return Ok((collector, Language::of_game(language)));
        }
        allowed_until = allowed_until.saturating_add(AVERAGE_PAGE_MS);
        if host.clock_ms() > allowed_until {
            return Err("is answering too slowly".into());
        }
        let pause = i32::try_from(bytes / BYTES_PER_MS).unwrap_or(PAGE_DEADLINE_MS);
        allowed_until = allowed_until.saturating_add(pause.into());
        host.sleep(pause).await;
    }
}

const MALFORMED: &str = "sent a reply that is not the page asked for";

/// Asks for one page, and gives it with its size in bytes.
async fn ask(host: &Host, source: Source, skipped: usize) -> Result<(VehiclePage, usize), String> {
    // ox_lib takes an answer from any client that guesses its key.
    let token = host.token();
    let request = Outgoing::of(&PageRequest {
        token: &token,
        first: skipped + 1,
        count: PAGE_SIZE,
        max_length: MAX_LABEL_LENGTH,
    });
    let request = AskClient { source, callback: "listVehicles", request, max_bytes: MAX_PAGE_BYTES };
    let text = host.ask_within(PAGE_DEADLINE_MS, request).await.map_err(|error| match error {
        RequestError::TimedOut => SILENT.to_owned(),
        RequestError::Failed { message, .. } => format!("could not be asked ({})", excerpt(&message, 200)),
    })?;
    let page: VehiclePage = serde_json::from_str(&text).map_err(|_| MALFORMED)?;
    if page.token != token {
        return Err(MALFORMED.into());
    }
    Ok((page, text.len()))
}
