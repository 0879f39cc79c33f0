//! The README and the docs: their transcripts are what the console prints, and their links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};
use regex_lite::Regex;
use sandbox::{Builder, checkout};

use crate::server::Server;

fn pages(folder: &Path) -> Vec<PathBuf> {
    let docs = fs::read_dir(folder.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|file| file.extension().is_some_and(|extension| extension == "md"))
        .chain([folder.join("README.md")])
        .collect()
}

/// The page, with what a fresh server prints in each of its transcripts. `docs/sandbox.md` describes their form.
fn replayed(page: &str) -> String {
    let mut server = Server::with(Builder::with_samples);
    server.run(":join 1 AB12CD34 Maya Reyes police:4");
    let mut replayed = String::new();
    let mut copied = 0;
    let mut fence = None::<String>;
    for (event, place) in Parser::new(page).into_offset_iter() {
        if let Event::Html(comment) = &event {
            let line = comment.trim().strip_prefix("<!-- sandbox: ").and_then(|rest| rest.strip_suffix(" -->"));
            server.run(line.expect("only the sandbox's lines are HTML"));
        } else if let Some(fence) = fence.take()
            && let Event::Text(block) = &event
        {
            if fence == "console" {
                replayed += &page[copied..place.start];
                copied = place.end;
                for line in block.lines().filter_map(|line| line.strip_prefix("> ")) {
                    replayed += &["> ", line, "\n", &server.run(line)].concat();
                }
            } else if let Some((_, file)) = fence.split_once(' ') {
                server.write(file, block.as_bytes());
            }
        } else if let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) = event {
            fence = Some(info.to_string());
        }
    }
    replayed + &page[copied..]
}

#[test]
fn every_transcript_is_what_the_console_prints() {
    let time = Regex::new(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d").unwrap();
    let with_text = pages(checkout()).into_iter().map(|path| (fs::read_to_string(&path).unwrap(), path));
    let with_transcripts: Vec<_> = with_text.filter(|(page, _)| page.contains("```console")).collect();
    assert!(with_transcripts.len() >= 5);
    for (page, path) in with_transcripts {
        let replayed = replayed(&page);
        let [shown, printed] = [&page, &replayed].map(|text| time.replace_all(text, "TIME").into_owned());
        if shown != printed && std::env::var_os("UPDATE_EXPECT").is_some() {
            fs::write(&path, &replayed).unwrap();
        } else {
            let difference = shown.lines().zip(printed.lines()).find(|(shown, printed)| shown != printed);
            assert!(shown == printed, "{}: {difference:#?}\nUPDATE_EXPECT=1 rewrites it.", path.display());
        }
    }
}

/// The names by which GitHub lets a link reach the page's headings.
fn anchors(page: &str) -> Vec<String> {
    let events = Parser::new(page).into_offset_iter();
    let headings = events.filter(|(event, _)| matches!(event, Event::Start(Tag::Heading { .. })));
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter), "")
    };
    headings.map(|(_, place)| anchor(&page[place])).collect()
}

/// The links and pictures that lead to no file or no heading. Links to the web are not followed.
pub fn dead_links(folder: &Path) -> Vec<String> {
    let mut dead = Vec::new();
    for page in pages(folder) {
        for event in Parser::new_ext(&fs::read_to_string(&page).unwrap(), Options::ENABLE_TABLES) {
            let Event::Start(Tag::Link { dest_url: link, .. } | Tag::Image { dest_url: link, .. }) = event else {
                continue;
            };
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_anchor = || anchors(&fs::read_to_string(&target).unwrap()).iter().any(|other| other == anchor);
            if !(link.starts_with("https:") || target.is_file() && (anchor.is_empty() || has_anchor())) {
                dead.push(format!("{link} in {}", page.file_name().unwrap().display()));
            }
        }
    }
    dead
}

#[test]
fn no_link_is_dead() {
    assert_eq!(dead_links(checkout()), [""; 0]);
}

#[test]
fn a_missing_file_picture_or_heading_is_a_dead_link() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("docs")).unwrap();
    let page = "## `mdt_a` b\n[1](#mdt_a-b) [2](#c) [3](docs/d.md) ![4](e.png) [5](README.md)";
    fs::write(folder.path().join("README.md"), page).unwrap();
    assert_eq!(dead_links(folder.path()), ["#c", "docs/d.md", "e.png"].map(|link| format!("{link} in README.md")));
}

#[test]
fn no_paragraph_is_taken_for_the_rows_of_a_table() {
    for path in pages(checkout()) {
        let page = fs::read_to_string(&path).unwrap();
        for (event, place) in Parser::new_ext(&page, Options::ENABLE_TABLES).into_offset_iter() {
            let is_row = matches!(event, Event::Start(Tag::TableRow));
            assert!(!is_row || page[place.clone()].starts_with('|'), "{}: {}", path.display(), &page[place]);
        }
    }
}

#[test]
fn the_commands_page_has_every_command_and_flag() {
    let page = fs::read_to_string(checkout().join("docs/commands.md")).unwrap();
    let help = Server::boot().run("mdt_help");
    let names: Vec<_> = Regex::new(r"mdt_\w+|--[a-z-]+").unwrap().find_iter(&help).map(|name| name.as_str()).collect();
    assert!(names.len() > 40);
    assert_eq!(names.into_iter().find(|name| !page.contains(name)), None);
}
