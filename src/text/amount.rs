//! Whole numbers as people write them, in any country.

const CURRENCIES: [&str; 11] = ["us$", "r$", "$", "€", "£", "¥", "zł", "kr", "usd", "eur", "chf"];

/// Reads `1500`, `$1,500`, `1.500 €`, `1 500` and `900.00`. A fraction, a range or a word gives `None`.
pub fn parse_amount(typed: &str) -> Option<i64> {
    let text = typed.trim().to_lowercase();
    let (sign, text) = text.strip_prefix(['-', '−']).map_or((1, &*text), |rest| (-1, rest));
    let without_currency = CURRENCIES.iter().find_map(|sign| text.strip_prefix(sign).or(text.strip_suffix(sign)));
    let number = without_currency.unwrap_or(text).trim();
    let whole = || {
        let (whole, decimals) = number.rsplit_once(['.', ','])?;
        let is_zero = ["0", "00", "-"].contains(&decimals);
        grouped(whole).filter(|_| is_zero && !whole.contains(&number[whole.len()..=whole.len()]))
    };
    Some(sign * grouped(number).or_else(whole)?)
}

/// Reads digits that may have one kind of separator between their thousands.
fn grouped(text: &str) -> Option<i64> {
    let Some(separator) = text.chars().find(|character| !character.is_ascii_digit()) else { return text.parse().ok() };
    let groups: Vec<_> = text.split(separator).collect();
    let is_separator = ",.'’".contains(separator) || separator.is_whitespace();
    let starts_well = (1..=3).contains(&groups[0].len()) && !text.starts_with('0');
    let is_thousands = |group: &&str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    (is_separator && starts_well && groups[1..].iter().all(is_thousands)).then(|| groups.concat().parse().ok())?
}
