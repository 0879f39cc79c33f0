//! The zip that an owner unpacks into `resources/`. The same files always give the same bytes.

use std::fs::{self, File};
use std::io::Write;

use anyhow::{Context, Result};
use walkdir::WalkDir;
use zip::write::SimpleFileOptions;
use zip::{DateTime, ZipWriter};

use crate::process::root;

/// Files, and folders with the extension of the files to take from them.
const CONTENTS: [(&str, &str); 15] = [
    ("LICENSE", ""),
    ("README.md", ""),
    ("config.lua", ""),
    ("data/charges.json", ""),
    ("data/weapons.json", ""),
    ("dist/LICENSES.txt", ""),
    ("dist/core.js", ""),
    ("dist/core.wasm", ""),
    ("docs", ".md"),
    ("docs", ".png"),
    ("fxmanifest.lua", ""),
    ("js", ".js"),
    ("locales", ".json"),
    ("lua", ".lua"),
    ("types", ".lua"),
];

pub fn write() -> Result<()> {
    let files = list_files()?;
    let folder = root().join("target/package");
    fs::create_dir_all(&folder)?;
    // Renamed into place, so that nobody reads half a zip.
    let unfinished = folder.join(format!("{}.tmp", std::process::id()));
    let finished = folder.join("mdt_admin.zip");

    let mut zip = ZipWriter::new(File::create(&unfinished)?);
    let options = SimpleFileOptions::default().last_modified_time(DateTime::default()).unix_permissions(0o644);
    for file in &files {
        zip.start_file(format!("mdt_admin/{file}"), options)?;
        zip.write_all(&fs::read(root().join(file))?)?;
    }
    zip.finish()?;
    fs::rename(unfinished, &finished)?;
    eprintln!("Wrote {} ({} files).", finished.display(), files.len());
    Ok(())
}

fn list_files() -> Result<Vec<String>> {
    let mut files = Vec::new();
    for (path, extension) in CONTENTS {
        for entry in WalkDir::new(root().join(path)).sort_by_file_name() {
            let entry = entry.with_context(|| format!("cannot package {path}"))?;
            let file = entry.path().strip_prefix(root())?.to_string_lossy().replace('\\', "/");
            if entry.file_type().is_file() && file.ends_with(extension) {
                files.push(file);
            }
        }
    }
    Ok(files)
}
