//! The languages in which the game names its vehicles.

use serde::de::value::{Error, StrDeserializer};
use serde::{Deserialize, Serialize};
use strum::Display;

#[derive(Clone, Copy, Debug, Default, Display, PartialEq, Deserialize, Serialize)]
#[strum(serialize_all = "title_case")]
pub enum Language {
    #[default]
    #[serde(rename = "en")]
    English,
    #[serde(rename = "fr")]
    French,
    #[serde(rename = "de")]
    German,
    #[serde(rename = "it")]
    Italian,
    #[serde(rename = "es")]
    Spanish,
    #[serde(rename = "pt")]
    Portuguese,
    #[serde(rename = "pl")]
    Polish,
    #[serde(rename = "ru")]
    Russian,
    #[serde(rename = "ko")]
    Korean,
    #[serde(rename = "zh-tw")]
    TraditionalChinese,
    #[serde(rename = "ja")]
    Japanese,
    #[serde(rename = "zh-cn", alias = "zh")]
    SimplifiedChinese,
}

impl Language {
    /// From the number that `GetCurrentLanguage` gives. Mexican Spanish counts as Spanish.
    pub fn of_game(number: Option<i64>) -> Self {
        match number {
            Some(1) => Self::French,
            Some(2) => Self::German,
            Some(3) => Self::Italian,
            Some(4 | 11) => Self::Spanish,
            Some(5) => Self::Portuguese,
            Some(6) => Self::Polish,
            Some(7) => Self::Russian,
            Some(8) => Self::Korean,
            Some(9) => Self::TraditionalChinese,
            Some(10) => Self::Japanese,
            Some(12) => Self::SimplifiedChinese,
            Some(_) | None => Self::English,
        }
    }

    /// From a locale such as `de` or `pt-BR`, if the game has that language.
    pub fn of_locale(locale: &str) -> Option<Self> {
        let locale = locale.trim().to_lowercase().replace('_', "-");
        let parse = |code: &str| Self::deserialize(StrDeserializer::<Error>::new(code)).ok();
        parse(&locale).or_else(|| parse(locale.split('-').next()?))
    }
}
