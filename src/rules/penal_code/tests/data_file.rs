use crate::rules::penal_code::data_file::path_in_data;

#[test]
fn a_name_stays_in_data() {
    for typed in ["my code.csv", "data/my code.csv", r".\data\my code.csv"] {
        assert_eq!(path_in_data(typed).unwrap(), "data/my code.csv");
    }
    for typed in [
        "",
        "../config.lua",
        r"a\..\..\x",
        "data/../x",
        "/etc/x",
        r"C:\x.csv",
        r"\\host\x",
        ".. /x",
        "x.csv:stream",
        "NUL.csv",
        "com1",
        "a\0.csv",
    ] {
        assert!(path_in_data(typed).is_err(), "{typed}");
    }
}
