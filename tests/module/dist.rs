use std::fs;
use std::path::Path;

#[path = "../../xtask/src/digest.rs"]
mod digest;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn was_built_from_these_sources() {
    let recorded = fs::read_to_string(root().join("dist/sources.sha256")).unwrap();
    assert_eq!(recorded.trim(), digest::of_sources(root()).unwrap(), "dist/ is stale: run `cargo xtask build`");
}

#[test]
fn is_under_1_5_mb() {
    let size = fs::metadata(root().join("dist/core.wasm")).unwrap().len();
    assert!(size < 1_500_000, "{size} bytes");
}

#[test]
fn the_manifest_has_the_crates_version() {
    let manifest = fs::read_to_string(root().join("fxmanifest.lua")).unwrap();
    assert!(manifest.contains(concat!("\nversion '", env!("CARGO_PKG_VERSION"), "'")));
}
