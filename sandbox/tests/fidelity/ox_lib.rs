use crate::{JOIN, MANIFEST, blank, boot_with, check, check_contains};

const DOUBLE: &str = "lib.callback.register('double', function(n) return n * 2 end)";

#[test]
fn callbacks_work_in_both_directions() {
    let server = "lib.callback.register('who', function(source, n) Wait(100) return source, n end)";
    let mut sandbox = boot_with(&[("server.lua", server), ("client.lua", DOUBLE)]);
    sandbox.run(JOIN);
    check(&mut sandbox, ":lua lib.callback.await('double', 1, 21)", "42");
    check(&mut sandbox, ":lua lib.callback('double', 1, print, 4)", "8");
    check(&mut sandbox, ":client 1 lib.callback.await('who', false, 5)", "[client 1] 1\t5");
    assert_eq!(sandbox.activity_of("sandbox").server_timers.len(), 1, "an answered await keeps its timeout");
}

#[test]
fn await_raises_at_once_or_after_five_minutes() {
    let mut sandbox = boot_with(&[("client.lua", DOUBLE)]);
    let ask = |name: &str| format!(":lua pcall(lib.callback.await, '{name}', 1, 1)");
    check_contains(&mut sandbox, &ask("double"), "target playerId '1' does not exist");
    sandbox.run(JOIN);
    check_contains(&mut sandbox, &ask("unknown"), "callback 'unknown' does not exist");

    sandbox.start(&ask("double"));
    check(&mut sandbox, ":drop 1", "");
    check(&mut sandbox, ":wait 290", "");
    check_contains(&mut sandbox, ":wait 10", "timed out");
}

#[test]
fn any_client_that_knows_the_key_can_answer() {
    let mut sandbox = boot_with(&[("client.lua", "RegisterNetEvent('__ox_cb_ask', function(_, key) print(key) end)")]);
    sandbox.run(JOIN);
    sandbox.run(":join 2 license:def Tom Okafor police");
    sandbox.run(":silent 1");
    let asked = sandbox.run(":lua lib.callback.await('ask', 1)");
    let key = asked.trim().trim_start_matches("[client 1] ");
    check(&mut sandbox, &format!(":client 2 TriggerServerEvent('__ox_cb_sandbox', '{key}', 'from 2')"), "from 2");
}

#[test]
fn require_caches_even_a_failure_and_load_does_not() {
    let mut sandbox = boot_with(&[("lua/fresh.lua", "return {}"), ("lua/broken.lua", "error('the reason')")]);
    let compare =
        ":in mdt_admin require 'lua.fresh' == require 'lua.fresh', lib.load 'lua.fresh' == lib.load 'lua.fresh'";
    check(&mut sandbox, compare, "true\tfalse");
    check_contains(&mut sandbox, ":in mdt_admin pcall(require, 'lua.broken')", "the reason");
    check_contains(&mut sandbox, ":in mdt_admin pcall(require, 'lua.broken')", "circular-dependency");
}

#[test]
fn a_language_overlays_english() {
    let mut sandbox = blank()
        .write_file("fxmanifest.lua", format!("{MANIFEST}ox_lib 'locale'"))
        .write_file("locales/en.json", r#"{ "hello": "Hello %s", "menu": { "title": "Plate" } }"#)
        .write_file("locales/de.json", r#"{ "hello": "Hallo %s" }"#)
        .config_line("setr ox:locale de")
        .boot()
        .unwrap();
    let phrases = ":in mdt_admin locale('hello', 'Maya'), locale('menu.title'), locale('missing')";
    check(&mut sandbox, phrases, "Hallo Maya\tPlate\tmissing");
    check(&mut sandbox, ":in mdt_admin lib.print.info('shown') lib.print.debug('hidden')", "[mdt_admin] [INFO] shown");
}

#[test]
fn add_command_refuses_numeric_text_and_grants_its_group() {
    let server = "lib.addCommand('greet', { restricted = 'group.staff', params = { { name = 'who', type = 'string' } \
                  } },
        function(source, args) lib.notify(source, { title = 'Hi', description = args.who }) end)";
    let mut sandbox = boot_with(&[("server.lua", server)]);
    sandbox.run(JOIN);
    check_contains(&mut sandbox, ":as 1 greet Bo", "Access denied");
    sandbox.run("add_principal player.1 group.staff");
    check(&mut sandbox, ":as 1 greet Bo", "[client 1] notify (info) Hi: Bo");
    check_contains(&mut sandbox, ":as 1 greet 42", "received an invalid string");
}

#[test]
fn a_menu_is_shown_as_raw_text() {
    let mut sandbox = boot_with(&[]);
    sandbox.run(JOIN);
    let show = r":client 1 lib.registerContext({ id = 'm', title = 'Plate', options = { { title = 'Owner', description = '\\*^1' } } })
        lib.showContext('m')";
    check(&mut sandbox, show, "[client 1] menu Plate\n[client 1]   - Owner: \\*^1");
}

#[test]
fn a_second_dialog_gives_nil_at_once_and_an_untouched_row_is_empty() {
    let mut sandbox = boot_with(&[]);
    sandbox.run(JOIN);
    let form =
        "lib.inputDialog('F', { { label = 'A', type = 'input' }, { label = 'B', type = 'number', required = true } })";
    check_contains(&mut sandbox, &format!(":client 1 local values = {form} print(values[1], values[2])"), "form F");
    check(&mut sandbox, &format!(":client 1 {form} == nil"), "[client 1] true");
    check(&mut sandbox, ":fill 1", "[client 1] B is required");
    check(&mut sandbox, ":fill 1 - 5", "[client 1] \t5");

    let ask = ":client 1 print((pcall(lib.alertDialog, { header = 'Q' })))";
    sandbox.run(ask);
    check(&mut sandbox, ":client 1 lib.alertDialog({}) == nil", "[client 1] true");
    check_contains(&mut sandbox, ":client 1 lib.closeAlertDialog('timeout')", "[client 1] false");
    sandbox.run(":client 1 lib.alertDialog({ header = 'Q' })");
    check(&mut sandbox, ":cancel 1", "[client 1] cancel");
}

#[test]
fn a_menus_exit_runs_on_escape_but_not_on_a_click_or_a_replacement() {
    let mut sandbox = boot_with(&[]);
    sandbox.run(JOIN);
    let show = ":client 1 lib.registerContext({ id = 'm', title = 'M', onExit = function() print('exit') end, options \
                = { { title = 'Idle' }, { title = 'Go', onSelect = function() print('go') end } } }) \
                lib.showContext('m')";
    sandbox.run(show);
    assert!(!sandbox.run(show).contains("exit"));
    check(&mut sandbox, ":pick 1 idle", "");
    check(&mut sandbox, ":pick 1 GO", "[client 1] go");
    check(&mut sandbox, ":cancel 1", "");
    sandbox.run(show);
    check(&mut sandbox, ":cancel 1", "[client 1] exit");
}

#[test]
fn a_vector_has_a_type_of_its_own() {
    check(&mut boot_with(&[]), ":lua type(vec3(1, 2, 3))", "vector3");
}

#[test]
fn the_page_changes_numbers_makes_links_and_hides_rows() {
    let mut sandbox = boot_with(&[]);
    sandbox.run(JOIN);
    for (typed, value) in [("1,500", "1"), ("2.500", "3"), ("-5", "0"), ("$1500", "1500")] {
        sandbox.run(":client 1 lib.inputDialog('F', { { label = 'A', type = 'number', min = 0 } })[1]");
        check(&mut sandbox, &format!(":fill 1 {typed}"), &format!("[client 1] {value}"));
    }
    check_contains(
        &mut sandbox,
        r":client 1 lib.alertDialog({ header = 'Q', content = 'www\\.localhost' })",
        "link www.localhost",
    );
    let show = ":client 1 local rows = {} for n = 1, 10 do rows[n] = { title = 'T', description = 'D' } end \
                lib.registerContext({ id = 'm', title = 'M', options = rows }) lib.showContext('m')";
    check_contains(&mut sandbox, show, "2 row(s) are below the fold");
}

#[test]
fn the_back_arrow_runs_on_back_and_then_shows_its_menu() {
    let mut sandbox = boot_with(&[]);
    sandbox.run(JOIN);
    sandbox.run(
        ":client 1 lib.registerContext({ { id = 'a', title = 'A', options = {} }, { id = 'b', title = 'B', menu = \
         'a', onBack = function() print('back') end, options = {} } })",
    );
    for line in [":back 1", ":pick 1 Back"] {
        sandbox.run(":client 1 lib.showContext('b')");
        check(&mut sandbox, line, "[client 1] back\n[client 1] menu A");
    }
    check_contains(&mut sandbox, ":back 1", "no open menu has a back arrow");
}

#[test]
fn an_http_request_is_printed_and_a_failures_body_is_in_its_error() {
    let mut sandbox = boot_with(&[]);
    let request = ":lua PerformHttpRequest('https://a.test', function(status, body, _, failure) print(status, body, \
                   failure) end, 'POST', 'x')";
    sandbox.run(":http 429 {\"a\": 1}");
    check(&mut sandbox, request, "[http] POST https://a.test x\n429\tnil\tHTTP 429: {\"a\": 1}");
    check(&mut sandbox, request, "[http] POST https://a.test x\n204\t\tnil");
}
