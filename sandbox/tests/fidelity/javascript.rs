use std::fs;

use crate::{blank, boot_with, check, check_contains};

/// `(module (memory (export "memory") 2) (func (export "answer") (result i32) i32.const 42))`
const MODULE: &[u8] = b"\0asm\x01\0\0\0\x01\x05\x01\x60\0\x01\x7f\x03\x02\x01\0\x05\x03\x01\0\x02\
    \x07\x13\x02\x06memory\x02\0\x06answer\0\0\x0a\x06\x01\x04\0\x41\x2a\x0b";

#[test]
fn scripts_are_plain_and_share_one_global() {
    let mut sandbox = boot_with(&[
        ("fxmanifest.lua", "fx_version 'cerulean'\nserver_scripts { 'a.js', 'b.js' }"),
        ("a.js", "const shared = 'from a';"),
        (
            "b.js",
            "const bytes = new TextEncoder().encode('x');
            exports('look', () => [shared, typeof module, typeof __dirname, bytes instanceof Uint8Array].join());
            exports('who', () => { setTimeout(() => console.log(GetInvokingResource()), 10); return \
             GetInvokingResource(); });",
        ),
    ]);
    check(&mut sandbox, ":lua exports.mdt_admin:look()", "from a,undefined,undefined,true");
    check(&mut sandbox, ":lua exports.mdt_admin:who()", "sandbox\nnull");
}

#[test]
fn a_promise_makes_lua_wait_and_a_throw_is_only_printed() {
    let script = "exports('later', async () => new Promise((done) => setTimeout(done, 500, 'ready')));
        exports('broken', () => { throw new Error('the reason'); });";
    let mut sandbox = boot_with(&[("server.js", script)]);
    check(&mut sandbox, ":lua exports.mdt_admin:later()", "ready");

    let output = sandbox.run(":lua local _, e = pcall(exports.mdt_admin.broken) return e:find('the reason')");
    assert!(output.contains("Error: the reason") && output.ends_with("\nnil\n"), "{output}");
    assert_eq!(sandbox.script_errors().len(), 1);
}

#[test]
fn file_work_is_waited_for_and_kept_inside_the_resource() {
    let script = "const fs = require('node:fs/promises');
        const root = GetResourcePath(GetCurrentResourceName());
        async function save(file) {
            const handle = await fs.open(`${root}${file}.tmp`, 'w');
            await handle.writeFile('saved');
            await handle.sync();
            await handle.close();
            await fs.rename(`${root}${file}.tmp`, root + file);
        }
        exports('save', (file, done) => {
            save(file).then(() => done('ok'), (error) => done(error instanceof Error && error.code));
        });";
    let mut sandbox = boot_with(&[("server.js", script)]);
    let save = |file: &str| format!(":lua exports.mdt_admin:save('{file}', print) return");

    check(&mut sandbox, &save("/a.txt"), "ok");
    assert_eq!(fs::read_to_string(sandbox.resource_dir().join("a.txt")).unwrap(), "saved");
    check(&mut sandbox, &save("-sibling.txt"), "ERR_ACCESS_DENIED");
    check(&mut sandbox, &save("/../mdt_admin/b.txt"), "ERR_ACCESS_DENIED");
    sandbox.refuse_file_writes(true);
    check(&mut sandbox, &save("/c.txt"), "EACCES");
}

#[test]
fn a_trapped_instance_stays_broken_and_a_new_one_works() {
    let script = "const compiled = new WebAssembly.Module(readbuffer('core.wasm'));
        let instance = new WebAssembly.Instance(compiled);
        exports('renew', () => { instance = new WebAssembly.Instance(compiled); });
        exports('ask', () => {
            try { return instance.exports.answer(); } catch (e) { return e instanceof WebAssembly.RuntimeError && \
                  e.message; }
        });";
    let mut sandbox = blank().write_file("server.js", script).write_file("core.wasm", MODULE).boot().unwrap();
    let ask = ":lua exports.mdt_admin:ask()";
    check(&mut sandbox, ask, "42");
    assert_eq!(sandbox.memory().wasm_bytes, 2 * 65536);

    sandbox.trap_next_wasm_call();
    check(&mut sandbox, ask, "unreachable");
    check(&mut sandbox, ask, "unreachable");
    sandbox.run(":lua exports.mdt_admin:renew()");
    check(&mut sandbox, ask, "42");
}

#[test]
fn a_rejection_that_nobody_handles_is_a_script_error() {
    let mut sandbox = boot_with(&[("server.js", "exports('drop', () => { Promise.reject(new Error('lost')); });")]);
    check_contains(&mut sandbox, ":lua exports.mdt_admin:drop()", "SCRIPT ERROR: unhandled in JavaScript: Error: lost");
}

#[test]
fn large_values_cross_while_answers_arrive() {
    let mut sandbox = boot_with(&[("server.js", "exports('echo', (value) => value);")]);
    let line = ":lua local big, answered = ('x'):rep(1 << 20), 0
        for _ = 1, 10 do
            MySQL.scalar('SELECT REPEAT(?, 1 << 20)', { 'x' }, function(text) if text == big then answered = answered \
                + 1 end end)
            assert(exports.mdt_admin:echo(big) == big)
        end
        while answered < 10 do Wait(100) end
        return answered";
    check(&mut sandbox, line, "10");
}

#[test]
fn some_builds_name_the_resource_as_its_own_invoker() {
    let mut sandbox = boot_with(&[
        (
            "server.js",
            "exports('js', () => GetInvokingResource()); on('ask', () => console.log(GetInvokingResource()));",
        ),
        ("server.lua", "exports('lua', function() return GetInvokingResource() end)"),
    ]);
    let ask = ":lua TriggerEvent('ask') return exports.mdt_admin:js(), exports.mdt_admin:lua()";
    check(&mut sandbox, ask, "sandbox\nsandbox\tsandbox");
    sandbox.run(":set sandbox:jsInvokerBug true");
    check(&mut sandbox, ask, "mdt_admin\nmdt_admin\tsandbox");

    let before = sandbox.stats().queries.len();
    sandbox.run(":in mdt_admin MySQL.scalar.await('SELECT 1')");
    assert_eq!(sandbox.stats().queries.len(), before + 1);
}

#[test]
fn thousands_of_calls_go_through_while_an_answer_waits_for_its_turn() {
    let mut sandbox = boot_with(&[("server.js", "exports('one', () => 1);")]);
    let busy = ":lua local sum = 0 MySQL.query('SELECT 1', {}, function() print(sum) end) for _ = 1, 5000 do sum = \
                sum + exports.mdt_admin:one() end";
    check(&mut sandbox, busy, "5000");
}
