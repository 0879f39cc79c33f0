//! `dist/core.wasm` under wasmtime. Its JS imports are traps, which proves that a step needs none.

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
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("core.compiled");
    let digest = Sha256::digest(wasm);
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

    pub fn step(&mut self, input: &str, file: Option<&[u8]>) -> String {
        let (input_at, input_length) = self.copy_in(input.as_bytes());
        let (file_at, file_length) = file.map_or((0, 0), |file| self.copy_in(file));
        let Self { store, instance } = self;
        let free = instance.get_typed_func::<(u32, u32, u32), ()>(&mut *store, "__wbindgen_free").unwrap();
        let step = instance.get_typed_func::<(u32, u32, u32, u32), (u32, u32)>(&mut *store, "step").unwrap();
        let memory = instance.get_memory(&mut *store, "memory").unwrap();

        let stepped = step.call(&mut *store, (input_at, input_length, file_at, file_length));
        let (address, length) = stepped.unwrap_or_else(|trap| panic!("{input:.2000}\n{trap:?}"));
        let output = memory.data(&*store)[address as usize..][..length as usize].to_vec();
        free.call(&mut *store, (address, length, 1)).unwrap();
        String::from_utf8(output).unwrap()
    }

    /// Gives the address and the length that the bytes have in the module's memory.
    fn copy_in(&mut self, bytes: &[u8]) -> (u32, u32) {
        let Self { store, instance } = self;
        let malloc = instance.get_typed_func::<(u32, u32), u32>(&mut *store, "__wbindgen_malloc").unwrap();
        let length = u32::try_from(bytes.len()).unwrap();
        let address = malloc.call(&mut *store, (length, 1)).unwrap();
        instance.get_memory(&mut *store, "memory").unwrap().write(store, address as usize, bytes).unwrap();
        (address, length)
    }
}
