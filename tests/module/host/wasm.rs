//! `dist/core.wasm` through its JSON door. The JS imports are traps, which proves that this door needs none.

use std::path::Path;
use std::sync::LazyLock;
use std::{fs, process};

use sha2::{Digest, Sha256};
use wasmtime::{Engine, Instance, InstancePre, Linker, Module, Store};

static LINKED: LazyLock<InstancePre<()>> = LazyLock::new(|| {
    let engine = Engine::default();
    let module = compile(&engine, &fs::read(crate::dist::fresh_module()).unwrap());
    let mut linker = Linker::new(&engine);
    linker.define_unknown_imports_as_traps(&module).unwrap();
    linker.instantiate_pre(&module).unwrap()
});

/// Compiling takes seconds on one core while every test waits, so the latest result is kept, after its module's digest.
fn compile(engine: &Engine, wasm: &[u8]) -> Module {
    let (file, digest) = (Path::new(env!("CARGO_TARGET_TMPDIR")).join("core.compiled"), Sha256::digest(wasm));
    let kept = fs::read(&file).unwrap_or_default();
    // SAFETY: only this function writes the file, and wasmtime refuses what another version of itself compiled.
    let reuse = |code| unsafe { Module::deserialize(engine, code) }.ok();
    kept.strip_prefix(&*digest).and_then(reuse).unwrap_or_else(|| {
        let module = Module::new(engine, wasm).unwrap();
        // Renamed into place, so that another process never reads half of it.
        let unfinished = file.with_extension(process::id().to_string());
        fs::write(&unfinished, [&*digest, &module.serialize().unwrap()].concat()).unwrap();
        fs::rename(unfinished, &file).unwrap();
        module
    })
}

pub struct Wasm {
    store: Store<()>,
    instance: Instance,
}

impl Wasm {
    pub fn new() -> Self {
        let mut store = Store::new(LINKED.module().engine(), ());
        let instance = LINKED.instantiate(&mut store).unwrap();
        Self { store, instance }
    }

    pub fn step(&mut self, input: &str) -> String {
        let Self { store, instance } = self;
        let malloc = instance.get_typed_func::<(u32, u32), u32>(&mut *store, "__wbindgen_malloc").unwrap();
        let free = instance.get_typed_func::<(u32, u32, u32), ()>(&mut *store, "__wbindgen_free").unwrap();
        let step = instance.get_typed_func::<(u32, u32), (u32, u32)>(&mut *store, "step_json").unwrap();
        let memory = instance.get_memory(&mut *store, "memory").unwrap();

        let length = u32::try_from(input.len()).unwrap();
        let address = malloc.call(&mut *store, (length, 1)).unwrap();
        memory.write(&mut *store, address as usize, input.as_bytes()).unwrap();
        let (address, length) =
            step.call(&mut *store, (address, length)).unwrap_or_else(|trap| panic!("{input:.2000}\n{trap:?}"));
        let output = memory.data(&*store)[address as usize..][..length as usize].to_vec();
        free.call(&mut *store, (address, length, 1)).unwrap();
        String::from_utf8(output).unwrap()
    }
}
