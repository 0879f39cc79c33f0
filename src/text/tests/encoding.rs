use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253, WINDOWS_1254,
};

use crate::text::encoding::{decode, is_garbled};

/// Labels that Western owners write, a language to a line.
const WESTERN: [&str; 12] = [
    "Épée|Pistolet lourd à|Fusil à pompe|Clé à molette|Pistolet de détresse|Œil|Cœur|Maître|Fumigène|Ça|Août|Noël|à|É",
    "Île|Hôpital|Excès de vitesse|Délit|Créé|DÉLIT|Médecin légiste|Où|Naïf|Poing américain|Très|Bière|Pièce|Arrêté",
    "Größe|Straße|Körperverletzung|Schlagstöcke|Übergriff|Öl|Maß|Bußgeld|Führerschein|Ärzte|Baseballschläger|süß",
    "Policía|Puño|Año|Cañón|¿Qué?|¡Alto!|Daños|Vehículo|Munición|AGRESIÓN|Rifle de precisión|Nº 5|1ª|Ñ|Él|Sí|Baúl",
    "Fuzil de Precisão|Polícia|Ação|Infrações|Maçã|Não|Pé de cabra|Órgão|MUNIÇÃO|Lança|Ambulância|Três|É|Pá|Facão",
    "Hagelgevär|Våpen|Øks|Kølle|Brækjern|Rån|Stöld|Ö|Å|Kääntö|Pääsy|Yö|Ylinopeus öisin|Blåljus|Færdsel|Sørøst",
    "Þjófnaður|Lögregla|Öxi|Árás|Það|Hnífur|Ríkið",
    "Velocità|Più|Città|È|Perché|Così|Può|Unità|Caffè|Pubblicità",
    "België|Geëist|Één|Coördinatie|Col·lisió|Destrucció|Això",
    "“Pistol”|Sheriff’s Office|‘Taser’|„Pistole“|«Pistolet»|« Épée »|Wait…|A – B|A—B|Pop’s|l’arme|d’état|It´s",
    "€|500 €|€500|£250|90°|20 °C|N° 5|§ 242|§§ 1|½|m²|©|Taser®|Glock™|• Note|5 × 3|±1|µg|¥100|50¢",
    "A\u{a0}B|«\u{a0}Épée\u{a0}»|500\u{a0}€|Délit\u{a0}: vol|«Été»|«À»|Päätöstä|“Ação”|Café’s|Pop’s \
     épée|\u{a0}\u{a0}\u{a0}\u{a0}x",
];

/// For each other code page: labels of a word or two, and a sentence.
const OTHERS: [(&Encoding, &str, &str); 7] = [
    (WINDOWS_1251, "Пистолет|Полиция|Кража|Тяжёлый пистолет|Бита|Поліція", "Угроза причинить вред человеку."),
    (GBK, "手枪|霰弹枪", "以口头或书面形式威胁伤害他人，但没有出示武器。"),
    (EUC_KR, "경찰서|기관단총|절도|로스 산토스 경찰", "무기를 보이지 않고 말이나 글로 다른 사람을 위협하는 행위."),
    (BIG5, "洛聖都警察局", "以口頭或書面形式威脅傷害他人，但沒有出示武器。"),
    (SHIFT_JIS, "ピストル|ロスサントス警察", "武器を見せずに、口頭または書面で他人を脅すこと。"),
    (WINDOWS_1253, "Πιστόλι|Αστυνομία", "Προφορική ή γραπτή απειλή κατά άλλου προσώπου."),
    (WINDOWS_1250, "Broń długa|Ciężki pistolet", "Groźba wyrządzenia krzywdy, złożona ustnie bądź na piśmie."),
];

/// `config.lua`, `weapons.json` and `charges.json`, each with an entry for every label.
fn files(labels: &[&str]) -> [String; 3] {
    [
        ("return {\n  departments = {\n", "    police = { type = 'law', title = '@' },\n", "  },\n}\n"),
        ("{\n  \"weapon_bat\": \"Baseball Bat\",\n", "  \"weapon_pistol\": \"@\",\n", "}\n"),
        ("[\n", "  { \"code\": \"PC-101\", \"title\": \"@\", \"class\": \"felony\", \"fine\": 500 },\n", "]\n"),
    ]
    .map(|(start, entry, end)| {
        labels.iter().fold(start.to_owned(), |file, label| file + &entry.replace('@', label)) + end
    })
}

fn saved_as(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    let (bytes, _, has_lost_letters) = encoding.encode(text);
    assert!(!has_lost_letters, "{} cannot hold {text}", encoding.name());
    bytes.into_owned()
}

/// Says what was read instead, if a file with these labels is not read back from this code page.
fn misreading(encoding: &'static Encoding, labels: &[&str]) -> Option<String> {
    files(labels).iter().find_map(|file| {
        let decoded = decode(&saved_as(encoding, file));
        let code_page = decoded.guessed_code_page.unwrap_or(WINDOWS_1252.name());
        (decoded.text != *file || code_page != encoding.name()).then(|| format!("{labels:?} as {code_page}"))
    })
}

#[test]
fn unicode_is_read_with_or_without_a_mark_and_with_any_line_ending() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    for file in [files(&["Pistol"]), files(&["Épée", "Пистолет", "手枪", "권총", "🚓"])].concat() {
        let endings =
            [file.replace('\n', "\r\n"), file.replace('\n', "\r"), format!("{file}\u{1a}"), format!("{file}\0")];
        for text in [file.clone(), format!("\u{feff}{file}")].into_iter().chain(endings) {
            for bytes in [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into_bytes()] {
                let decoded = decode(&bytes);
                assert_eq!((&decoded.text, decoded.guessed_code_page), (&file, None));
            }
        }
    }
    assert_eq!(decode(b"").text, "");
}

#[test]
fn western_text_is_windows_1252_however_little_there_is() {
    let mut misread = Vec::new();
    for language in WESTERN {
        let labels: Vec<_> = language.split('|').collect();
        let samples = [1, 2, 4, 8, 12, labels.len()].into_iter().flat_map(|count| labels.windows(count));
        misread.extend(samples.filter_map(|labels| misreading(WINDOWS_1252, labels)));
    }
    assert_eq!(misread, [""; 0]);
}

#[test]
fn another_code_page_is_guessed_and_named() {
    let mut misread = Vec::new();
    for (encoding, labels, sentence) in OTHERS {
        let labels: Vec<_> = labels.split('|').collect();
        let sentences = [sentence; 20];
        let samples = labels.chunks(1).chain([&labels[..], &sentences[..1], &sentences]);
        misread.extend(samples.filter_map(|labels| misreading(encoding, labels)));
    }
    assert_eq!(misread, [""; 0]);
}

#[test]
fn a_whole_file_in_another_latin_alphabet_is_guessed() {
    for (encoding, labels) in [
        (
            WINDOWS_1250,
            "Těžká pistole|Krádež vozidla|Překročení rychlosti|Řízení bez oprávnění|Útok na veřejného \
             činitele|Nůž|Loupežné přepadení|Výtržnictví",
        ),
        (
            WINDOWS_1254,
            "Ağır tabanca|Hırsızlık|Bıçak|Pompalı tüfek|Hız sınırını aşmak|Polise \
             saldırı|Kaçakçılık|Rüşvet|Uyuşturucu satışı",
        ),
    ] {
        assert_eq!(misreading(encoding, &labels.split('|').collect::<Vec<_>>()), None);
    }
}

#[test]
fn a_word_that_is_too_short_to_tell_is_marked_as_a_guess_and_plainly_western_text_is_not() {
    for (encoding, label, is_guess) in [
        (WINDOWS_1251, "Нож", true),
        (GBK, "警察局", true),
        (GBK, "盗窃", true),
        (EUC_KR, "권총", true),
        (WINDOWS_1252, "Épée", false),
        (WINDOWS_1252, "Größe", false),
        (WINDOWS_1252, "Policía", false),
        (WINDOWS_1252, "Sheriff’s Office", false),
    ] {
        for file in files(&[label]) {
            assert_eq!(decode(&saved_as(encoding, &file)).guessed_code_page.is_some(), is_guess, "{label}");
        }
    }
}

#[test]
fn a_sign_that_is_in_every_entry_counts_as_one_word() {
    for label in ["£250", "§§ 1", "Hôpital"] {
        assert_eq!(misreading(WINDOWS_1252, &[label; 100]), None);
    }
}

#[test]
fn a_file_that_was_edited_in_two_programs_keeps_its_utf8() {
    for (encoding, utf8, legacy) in [
        (WINDOWS_1252, "'Épée 🚓', ", "'Größe'\n"),
        (WINDOWS_1252, "'Пистолет', ", "'Più'\n"),
        (WINDOWS_1252, "'Пистолет'\n", "'Policía'\n"),
        (WINDOWS_1251, "'Épée'\n", "'Тяжёлый пистолет'\n"),
    ] {
        assert_eq!(decode(&[utf8.into(), saved_as(encoding, legacy)].concat()).text, [utf8, legacy].concat());
    }
}

#[test]
fn only_letters_that_were_lost_are_garbled() {
    for (text, expected) in
        [("???????? ????", true), ("Caf\u{fffd}", true), ("What???", false), ("Пистолет", false), ("", false)]
    {
        assert_eq!(is_garbled(text), expected, "{text}");
    }
}
