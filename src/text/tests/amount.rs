use crate::text::amount::parse_amount;

#[test]
fn separators_and_currency_signs_are_read() {
    for typed in [
        "1500",
        " 1,500 ",
        "1.500",
        "1 500",
        "1\u{202f}500 €",
        "1'500",
        "$1,500",
        "$ 1500",
        "R$ 1.500,00",
        "1,500.00",
        "1500.0",
        "1.500,-",
        "01500",
        "1500 USD",
    ] {
        assert_eq!(parse_amount(typed), Some(1500), "{typed}");
    }
    assert_eq!(["0", "-5", "1,234,567", "900.000"].map(parse_amount), [0, -5, 1_234_567, 900_000].map(Some));
}

#[test]
fn what_is_unclear_is_refused() {
    for typed in [
        "",
        "$",
        "1,50",
        "1.5",
        "900.50",
        "0.500",
        "1,500.000",
        "1.500.00",
        "15,00,000",
        "1500,000",
        "500-2000",
        "1k",
        "Life",
        "+5",
        "--5",
        "$5€",
        "5 5",
        "1e3",
        "١٢",
        "99999999999999999999",
    ] {
        assert_eq!(parse_amount(typed), None, "{typed}");
    }
}
