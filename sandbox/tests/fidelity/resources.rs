use sandbox::{FRAMEWORKS, MariaDb, Sandbox};

use crate::{JOIN, blank, boot_with, check, check_contains};

const LUA_ONLY: &str = "fx_version 'cerulean'\nserver_script 'server.lua'\n";

#[test]
fn lifecycle_events_are_immediate_or_queued() {
    let watcher = "for _, name in ipairs({ 'ResourceStart', 'ResourceStop', 'ServerResourceStart', \
                   'ServerResourceStop' }) do
        AddEventHandler('on' .. name, function(resource) print(name, GetResourceState(resource)) end)
    end";
    let files = [("fxmanifest.lua", LUA_ONLY), ("server.lua", watcher)];
    let mut sandbox = blank().extra_resource("watcher", &files).boot().unwrap();
    let expected = "ResourceStop\tstarted\nStopping resource mdt_admin\nResourceStart\tstarting
Started resource mdt_admin\nServerResourceStop\tstarted\nServerResourceStart\tstarted";
    check(&mut sandbox, ":restart", expected);
}

#[test]
fn dependencies_start_first_and_take_their_dependents_down() {
    let needy = |needs: &str| format!("fx_version 'cerulean'\ndependencies {{ {needs} }}");
    let mut sandbox = blank()
        .extra_resource("addon", &[("fxmanifest.lua", &needy("'mdt_admin', '/onesync', '/server:14583'"))])
        .extra_resource("orphan", &[("fxmanifest.lua", &needy("'nothing'"))])
        .extra_resource("futuristic", &[("fxmanifest.lua", &needy("'/server:99999'"))])
        .boot()
        .unwrap();
    assert!(sandbox.boot_output().contains("Could not find dependency nothing for resource orphan."));
    check(&mut sandbox, ":lua GetResourceState('futuristic'), GetResourceState('qb-core')", "stopped\tmissing");
    check(&mut sandbox, "stop mdt_admin", "Stopping resource addon\nStopping resource mdt_admin");
    check(&mut sandbox, "start addon", "Started resource mdt_admin\nStarted resource addon");
}

#[test]
fn dependents_stop_by_name_before_the_stop_event() {
    let watcher = "AddEventHandler('onResourceStop', function(name) print(name, GetResourceState('mdt_admin')) end)";
    let addon = [("fxmanifest.lua", "fx_version 'cerulean'\ndependency 'mdt_admin'")];
    let builder = blank().write_file("server.lua", watcher);
    let mut sandbox = builder.extra_resource("a", &addon).extra_resource("b", &addon).boot().unwrap();
    let expected = ["a", "b", "mdt_admin"].map(|name| format!("{name}\tstarted\nStopping resource {name}"));
    check(&mut sandbox, "stop mdt_admin", &expected.join("\n"));
}

#[test]
fn a_joining_client_marks_everything_started_and_then_loads_in_start_order() {
    let script = "local own = GetCurrentResourceName()
        print(own, GetResourceState('a'), GetResourceState('b'))
        AddEventHandler('onResourceStart', function() print('immediate') end)
        AddEventHandler('onClientResourceStart', function(name) if #name == 1 then print(own, 'heard', name) end end)";
    let files = [("fxmanifest.lua", "fx_version 'cerulean'\nclient_script 'client.lua'"), ("client.lua", script)];
    let mut sandbox = blank().extra_resource("a", &files).extra_resource("b", &files).boot().unwrap();
    let expected = |first: &str, second: &str| {
        let loads = [first, second].map(|own| format!("[client 1] {own}\tstarted\tstarted"));
        let events = [first, second]
            .map(|name| format!("[client 1] {first}\theard\t{name}\n[client 1] {second}\theard\t{name}"));
        [loads, events].concat().join("\n")
    };
    check(&mut sandbox, JOIN, &expected("a", "b"));

    sandbox.run(":drop 1");
    sandbox.start(JOIN);
    check(&mut sandbox, "restart a", &format!("Stopping resource a\nStarted resource a\n{}", expected("b", "a")));
}

#[test]
fn scripts_set_convars_and_clients_see_the_replicated_ones() {
    let mut sandbox = boot_with(&[("server.js", "SetConvar('c', '3'); SetConvarReplicated('d', '4');")]);
    sandbox.run(JOIN);
    sandbox.run(":lua SetConvar('a', '1') SetConvarReplicated('b', '2')");
    let read = "GetConvar('a', '-') .. GetConvar('b', '-') .. GetConvar('c', '-') .. GetConvar('d', '-')";
    check(&mut sandbox, &format!(":lua {read}"), "1234");
    check(&mut sandbox, &format!(":client 1 {read}"), "[client 1] -2-4");
    check(&mut sandbox, ":client 1 SetConvar, SetConvarReplicated", "[client 1] nil\tnil");
}

#[test]
fn provide_lends_a_state_but_not_exports() {
    let manifest = format!("{LUA_ONLY}provide 'old_name'");
    let mut sandbox = boot_with(&[("fxmanifest.lua", &manifest), ("server.lua", "exports('f', print)")]);
    check(&mut sandbox, ":lua GetResourceState('old_name')", "started");
    check_contains(&mut sandbox, ":lua pcall(function() return exports.old_name.f end)", "No such export f");
}

#[test]
fn an_export_may_wait_and_its_errors_lose_their_message() {
    let server = "exports('slow', function(n) local caller = GetInvokingResource() Wait(100) return n, caller end)
        exports('broken', function() error('the reason') end)";
    let mut sandbox = boot_with(&[("server.lua", server)]);
    check(&mut sandbox, ":lua exports.mdt_admin:slow(4)", "4\tsandbox");

    let output = sandbox.run(":lua local _, e = pcall(exports.mdt_admin.broken) return e:find('the reason')");
    assert!(output.starts_with("SCRIPT ERROR: @mdt_admin/server.lua:2: the reason") && output.ends_with("\nnil\n"));
}

#[test]
fn a_cached_export_is_stale_until_the_tick_after_a_restart() {
    let mut sandbox = boot_with(&[("server.lua", "exports('one', function() return 1 end)")]);
    let call = ":lua (pcall(function() return exports.mdt_admin:one() end))";
    check(&mut sandbox, call, "true");
    sandbox.start(":restart");
    sandbox.take_output();
    check(&mut sandbox, call, "false");
    check(&mut sandbox, call, "true");
}

#[test]
fn clients_load_only_what_the_manifest_sends() {
    let manifest = "fx_version 'cerulean'\nclient_scripts { 'client/**/*.lua' }\nfiles { 'open/*.txt' }";
    let mut sandbox = boot_with(&[
        ("fxmanifest.lua", manifest),
        ("client/a.lua", "print('a')"),
        ("client/deep/b.lua", "print('b')"),
        ("open/note.txt", "sent"),
        ("secret.txt", "kept"),
    ]);
    check(&mut sandbox, JOIN, "[client 1] a\n[client 1] b");
    let read = "LoadResourceFile('mdt_admin', 'open/note.txt'), LoadResourceFile('mdt_admin', 'secret.txt')";
    check(&mut sandbox, &format!(":client 1 {read}"), "[client 1] sent\tnil");
    check(&mut sandbox, &format!(":lua {read}"), "sent\tkept");
    check_contains(&mut sandbox, ":restart", "[client 1] a\n[client 1] b");
}

#[test]
fn examples_and_held_back_resources_start_on_demand() {
    let mut sandbox = blank()
        .write_file("examples/demo/fxmanifest.lua", LUA_ONLY)
        .write_file("examples/demo/server.lua", "print('demo')")
        .not_started("mdt_admin")
        .boot()
        .unwrap();
    check(&mut sandbox, ":lua GetResourceState('mdt_admin')", "stopped");
    check(&mut sandbox, ":start demo", "demo\nStarted resource demo");
    check(&mut sandbox, "ensure mdt_admin", "Started resource mdt_admin");
}

#[test]
fn kvp_belongs_to_one_resource_and_outlives_a_restart() {
    let mut sandbox = boot_with(&[]);
    sandbox.run(":in mdt_admin SetResourceKvp('version', '3')");
    sandbox.run(":restart");
    check(&mut sandbox, ":lua GetResourceKvpString('version')", "nil");
    assert_eq!(sandbox.kvp()["version"], "3");
    sandbox.set_kvp("version", None);
    check(&mut sandbox, ":in mdt_admin GetResourceKvpString('version')", "nil");
}

#[test]
fn a_copy_of_the_checkout_leaves_out_what_no_server_has() {
    let database = MariaDb::shared().create_database();
    let builder = Sandbox::builder(database.url()).not_started("mdt_admin").remove_file("xtask");
    let sandbox = builder.edit_file("LICENSE", str::to_uppercase).boot().unwrap();

    let copy = sandbox.resource_dir().to_owned();
    for left_out in ["target", ".git", "sandbox", "src", "tests", "data/vehicles.json", "xtask"] {
        assert!(!copy.join(left_out).exists(), "{left_out}");
    }
    assert!(std::fs::read_to_string(copy.join("LICENSE")).unwrap().contains("PERMISSION IS HEREBY GRANTED"));
    drop(sandbox);
    assert!(!copy.exists());
}

#[test]
fn every_framework_takes_the_sample_characters() {
    let tables = [("players", "player_vehicles"); 2]
        .into_iter()
        .chain([("users", "owned_vehicles"), ("characters", "vehicles")]);
    for ((framework, _), (characters, vehicles)) in FRAMEWORKS.into_iter().zip(tables) {
        let mut sandbox = blank().framework(framework).with_samples().boot().unwrap();
        let output = sandbox.run(&format!(":join 1 {} Maya Reyes police", sandbox.sample_identifier()));

        let counts = [characters, vehicles].map(|table| sandbox.sql(&format!("SELECT 1 FROM {table}")).len());
        assert_eq!(
            (counts, sandbox.script_errors()),
            ([3, 3], vec![]),
            "{framework}: {}{output}",
            sandbox.boot_output()
        );
    }
}
