//! What the name of a column means, in our five languages.

use crate::rules::schema::columns::ColumnName;
use crate::rules::schema::tables::ChargeColumn::{self, Category, Class, Code, Description, Fine, Months, Title};
use crate::text::without_accents;

/// The columns of a penal code, in the order of an export.
pub const COLUMNS: [ChargeColumn; 7] = [Code, Title, Description, Category, Class, Fine, Months];

/// The words for each column. Where a file has two of them, the earlier counts.
const NAMES: [(ChargeColumn, &str); 7] = [
    (Code, "code penalcode chargecode statute codigo"),
    (
        Title,
        "title label offense offence charge chargename crime titel titulo titre violation infraction straftat \
         tatbestand delikt vergehen delito infraccion infracao delit name nombre nom nome",
    ),
    (Description, "description desc definition beschreibung descripcion descricao"),
    (Category, "category kategorie categoria categorie"),
    (Class, "class classification type klasse clase classe"),
    (Fine, "fine amount fineamount fines geldstrafe multa amende bussgeld tarif"),
    (
        Months,
        "months jailtime jail time sentence month monate meses mois prison prisontime haftzeit haft hafteinheiten \
         freiheitsstrafe pena condena carcel prisao peine",
    ),
];
/// Beside one of the usual titles, these hold an internal name.
const WEAK_TITLES: &str = "name nombre nom nome";
const USUAL_TITLES: &str = "title label offense offence charge chargename crime titel titulo titre";
const CLASSES: &str = "felony misdemeanor misdemeanour infraction contravention delit crime";
/// Words that leave the meaning of a name as it is.
const FILLERS: &str = "max maximum base standard recommended penal in en em of the de du la der usd eur dollars";
pub const MONTH_WORDS: [&str; 9] = ["months", "month", "mos", "mo", "monate", "monat", "meses", "mes", "mois"];
const OTHER_TIMES: &str = "years year yrs weeks days day hours hrs seconds jahre tage stunden anos dias horas ans \
                           annees jours heures";
const MINUTES: &str = "min mins minutes minuten minutos";
const THOUSANDS: &str = "k thousands thousand tsd tausend mil miles milliers millions million mio";

/// How well a name fits a column. The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fit {
    has_other_unit: bool,
    is_by_words: bool,
    place_among_names: usize,
}

pub fn name_of(column: ChargeColumn) -> &'static str {
    ColumnName::from(column).as_str()
}

/// The column that a name such as `Fine ($)`, `charge_class` or `Jail (max)` stands for. A name with an unknown word,
/// such as `Parole time`, stands for none.
pub fn meaning(header: &str) -> Option<(ChargeColumn, Fit)> {
    let mut words = words_of(header.split('(').next().unwrap_or_default());
    let fit = |(column, place_among_names), is_by_words| {
        (column, Fit { has_other_unit: other_unit(header, column, false).is_some(), is_by_words, place_among_names })
    };
    if let Some(whole) = look_up(&words.concat()) {
        return Some(fit(whole, false));
    }
    words.retain(|word| !is_among(word, FILLERS) && !is_multiplier(word));
    let mut named: Vec<_> = words.iter().map(|word| look_up(word)).collect::<Option<_>>()?;
    // In `charge_class`, the first word only says whose class it is.
    named.sort_by_key(|(column, place)| (*column == Title, *place));
    let first = *named.first()?;
    named.iter().all(|(column, _)| [first.0, Title].contains(column)).then(|| fit(first, true))
}

/// Whether a column's name yields to another's, where both could be the title.
pub fn yields_to(header: &str, other: &str) -> bool {
    is_among(&words_of(header).concat(), WEAK_TITLES) && is_among(&words_of(other).concat(), USUAL_TITLES)
}

pub fn is_class(cell: &str) -> bool {
    is_among(&words_of(cell).concat(), CLASSES)
}

/// Whether any word of a name is one for this column, as in `heures_prison`.
pub fn hints_at(header: &str, column: ChargeColumn) -> bool {
    words_of(header).iter().any(|word| look_up(word).is_some_and(|(named, _)| named == column))
}

/// What a column's numbers must be, if its name gives another unit. An owner who `has_chosen` a column of minutes
/// counts a minute as a month, as most servers do.
pub fn other_unit(header: &str, column: ChargeColumn, has_chosen: bool) -> Option<&'static str> {
    let words = words_of(header);
    let in_brackets = words_of(header.split_once('(').unwrap_or_default().1);
    let is_in_months = in_brackets.iter().any(|word| MONTH_WORDS.contains(&&**word));
    let is_unclear = !is_in_months && !in_brackets.iter().all(|word| is_among(word, FILLERS));
    let has = |list| words.iter().any(|word| is_among(word, list));
    if column == Months && !is_in_months && (has(OTHER_TIMES) || (!has_chosen && (is_unclear || has(MINUTES)))) {
        Some("months")
    } else {
        (column == Fine && !has("max maximum up") && words.iter().any(|word| is_multiplier(word)))
            .then_some("whole amounts")
    }
}

/// Such as `k`, `x1000` and `000s`.
fn is_multiplier(word: &str) -> bool {
    let digits = word.trim_start_matches('x').trim_end_matches(['s', 'x']);
    let is_power_of_ten = digits.len() > 2 && digits.trim_start_matches('1').bytes().all(|digit| digit == b'0');
    is_power_of_ten || is_among(word.trim_start_matches(['x', '1']), THOUSANDS)
}

fn look_up(word: &str) -> Option<(ChargeColumn, usize)> {
    NAMES.iter().find_map(|(column, names)| Some((*column, names.split(' ').position(|name| name == word)?)))
}

pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// The words in lower case and without accents. `jailTime` is two.
pub fn words_of(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    for letter in text.chars() {
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    let plain = without_accents(&spaced);
    plain.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
