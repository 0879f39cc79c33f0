use std::fs;
use std::path::{Path, PathBuf};

#[path = "../../xtask/src/freshness.rs"]
mod freshness;

/// The root of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The path of the module, which is rebuilt first if the sources have changed.
pub fn fresh_module() -> PathBuf {
    freshness::ensure(root()).unwrap();
    root().join("dist/core.wasm")
}

#[test]
fn was_built_from_these_sources() {
    fresh_module();
    assert!(!freshness::is_stale(root()).unwrap());
}

#[test]
fn an_edit_makes_it_stale_unless_it_is_to_a_unit_test() {
    let copy = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("freshness-{}", std::process::id()));
    let write = |file: &str, text: &str| {
        fs::create_dir_all(copy.join(file).parent().unwrap()).unwrap();
        fs::write(copy.join(file), text).unwrap();
    };
    for file in ["Cargo.toml", "Cargo.lock", "src/lib.rs", "sql-macro/src/lib.rs", "dist/core.wasm", "dist/core.js"] {
        write(file, "");
    }
    for (file, is_stale) in [
        ("src/lib.rs", true),
        ("src/rules/contests.rs", true),
        ("Cargo.toml", true),
        ("sql-macro/src/lib.rs", true),
        ("src/rules/tests.rs", false),
        ("src/rules/tests/link.rs", false),
    ] {
        write("dist/sources.sha256", &freshness::digest(&copy).unwrap());
        write(file, "edited");
        assert_eq!(freshness::is_stale(&copy).unwrap(), is_stale, "{file}");
    }
    fs::remove_dir_all(copy).unwrap();
}

#[test]
fn the_manifest_has_the_crates_version() {
    let manifest = fs::read_to_string(root().join("fxmanifest.lua")).unwrap();
    assert!(manifest.contains(concat!("\nversion '", env!("CARGO_PKG_VERSION"), "'")));
}
