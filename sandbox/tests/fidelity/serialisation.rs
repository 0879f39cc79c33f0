use crate::{boot_with, check, check_contains};

#[test]
fn values_change_on_the_way_to_javascript() {
    let mut sandbox = boot_with(&[("server.js", "exports('show', (value) => JSON.stringify(value));")]);
    for (lua, seen) in [
        ("{}", "[]"),
        ("{ 1, 2.5, 'three' }", r#"[1,2.5,"three"]"#),
        ("{ [1] = 'a', [3] = 'c' }", r#"{"1":"a","3":"c"}"#),
        ("{ [0] = true }", r#"{"0":true}"#),
        ("9007199254740993", "9007199254740992"),
        ("'Übermacht 🚓'", r#""Übermacht 🚓""#),
    ] {
        check(&mut sandbox, &format!(":lua exports.mdt_admin:show({lua})"), seen);
    }

    let nest = ":lua local t = {} for _ = 1, 20 do t = { t } end return exports.mdt_admin:show(t)";
    check(&mut sandbox, nest, &format!("{}null{}", "[".repeat(16), "]".repeat(16)));
    check(&mut sandbox, r#":lua exports.mdt_admin:show('caf\xE9 noir') == '"caf\xE9 noir"'"#, "false");
}

#[test]
fn values_change_on_the_way_to_lua() {
    let mut sandbox = boot_with(&[("server.js", "exports('make', (code) => (0, eval)(`(${code})`));")]);
    for (javascript, probe, seen) in [
        ("2 ** 31 - 1", "math.type(v)", "integer"),
        ("2 ** 31", "math.type(v)", "float"),
        ("-(2 ** 31)", "math.type(v)", "integer"),
        ("undefined", "v", "nil"),
        ("[1, null, 3]", "v[2], v[3]", "nil\t3"),
        ("{ 1: true, gone: null }", "v[1], v", "nil\t{\"1\":true}"),
        ("new Uint8Array([0, 255]).buffer", "v:byte(1, 2)", "0\t255"),
        ("Buffer.from([7])", "type(v), v['0']", "table\t7"),
    ] {
        check(&mut sandbox, &format!(":lua local v = exports.mdt_admin:make('{javascript}') return {probe}"), seen);
    }
    check_contains(&mut sandbox, ":lua exports.mdt_admin:make('1n')", "Unsupported type \"bigint\"");
}

#[test]
fn json_follows_rapidjson() {
    let mut sandbox = boot_with(&[]);
    for (lua, seen) in [
        ("json.encode({}), json.encode(json.decode('{}'))", "[]\t{}"),
        ("json.encode({ [1] = 1, [3] = 3 }), json.encode({ [50] = 1 })", "[1,null,3]\t{\"50\":1}"),
        ("json.encode({ 1.0, 2 / 3, 1 / 0, 0 / 0 })", "[1.0,0.66666666666666,Infinity,NaN]"),
        ("json.decode('9007199254740993'), json.decode('[null, 2]')[1]", "9007199254740993\tnil"),
        ("local value, offset, message = json.decode('[1,]') return value, offset, type(message)", "nil\t4\tstring"),
        ("local t = {} for _ = 1, 32 do t = { t } end return pcall(json.encode, t) == false", "true"),
        ("json.encode('a\"\\n')", r#""a\"\n""#),
    ] {
        check(&mut sandbox, &format!(":lua {lua}"), seen);
    }
}

#[test]
fn hashes_are_signed_and_vectors_survive_packing() {
    let mut sandbox = boot_with(&[]);
    check(&mut sandbox, ":lua joaat('ADDER'), GetHashKey('adder') & 0xFFFFFFFF", "-1216765807\t3078201489");
    check(&mut sandbox, ":lua #(msgpack.unpack(msgpack.pack(vec3(4, 6, 1))) - vector3(1, 2, 1))", "5.0");
}

#[test]
fn a_function_arrives_as_a_callable_table() {
    let mut sandbox = boot_with(&[
        ("server.js", "exports('apply', (f, n) => f(n) + 1); exports('adder', (a) => (b) => a + b);"),
        (
            "server.lua",
            "exports('kind', function(f) return type(f), f(), pcall(function() return f.x end) == false end)",
        ),
    ]);
    check(&mut sandbox, ":lua exports.mdt_admin:kind(function() return 7 end)", "table\t7\ttrue");
    check(&mut sandbox, ":lua exports.mdt_admin:apply(exports.mdt_admin:adder(10), 5)", "16");
}

#[test]
fn a_copy_of_a_function_reference_is_packed_as_a_function_again() {
    let mut sandbox = boot_with(&[
        ("server.js", "exports('kind', (value) => typeof value);"),
        (
            "server.lua",
            "exports('copy', function(f)
                return exports.mdt_admin:kind({ __cfx_functionReference = rawget(f, '__cfx_functionReference') })
            end)",
        ),
    ]);
    check(&mut sandbox, ":lua exports.mdt_admin:copy(print)", "function");
}
