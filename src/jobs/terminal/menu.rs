//! A menu, with what each of its options means.

use crate::rules::screen::{MenuItem, Screen, ScreenAnswer, Text, phrase};
use crate::sql::{Sql, sql};

const PAGE_SIZE: usize = 10;

/// From 0.
#[derive(Clone, Copy, Default)]
pub struct Page(usize);

pub enum MenuAnswer<T> {
    Back,
    Turn(Page),
    Chosen(T),
}

pub struct Menu<T> {
    title: Text,
    items: Vec<MenuItem>,
    meanings: Vec<Option<MenuAnswer<T>>>,
    way_back: &'static str,
}

impl Page {
    /// One row more than is shown, which tells whether there is a next page.
    pub fn limit(self) -> Sql {
        sql!("LIMIT {} OFFSET {}", PAGE_SIZE + 1, self.0.saturating_mul(PAGE_SIZE))
    }

    /// The same, of rows that are at hand.
    pub fn of<T>(self, rows: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        rows.into_iter().skip(self.0.saturating_mul(PAGE_SIZE)).take(PAGE_SIZE + 1)
    }
}

impl<T> Menu<T> {
    pub fn new(title: Text) -> Self {
        Self { title, items: Vec::new(), meanings: Vec::new(), way_back: "menu.back" }
    }

    pub fn first(title: Text) -> Self {
        Self { way_back: "menu.close", ..Self::new(title) }
    }

    pub fn line(&mut self, item: MenuItem) {
        self.add(item, None);
    }

    pub fn option(&mut self, item: MenuItem, meaning: T) {
        self.add(item, Some(MenuAnswer::Chosen(meaning)));
    }

    /// `rows` are those of [`Page::limit`] or [`Page::of`]. One with no meaning is only a line.
    pub fn page(&mut self, Page(number): Page, rows: impl IntoIterator<Item = (MenuItem, Option<T>)>) {
        let (mut rows, before) = (rows.into_iter(), self.items.len());
        for (item, meaning) in rows.by_ref().take(PAGE_SIZE) {
            self.add(item, meaning.map(MenuAnswer::Chosen));
        }
        if self.items.len() == before {
            self.line(MenuItem::new(phrase("menu.empty")));
        }
        if rows.next().is_some() {
            self.add(MenuItem::new(phrase("menu.next")).icon("angles-right"), Some(MenuAnswer::Turn(Page(number + 1))));
        }
        if let Some(previous) = number.checked_sub(1) {
            self.add(
                MenuItem::new(phrase("menu.previous")).icon("angles-left"),
                Some(MenuAnswer::Turn(Page(previous))),
            );
        }
    }

    fn add(&mut self, item: MenuItem, meaning: Option<MenuAnswer<T>>) {
        self.items.push(MenuItem { read_only: meaning.is_none(), ..item });
        self.meanings.push(meaning);
    }

    /// The screen, and what an answer to it means. `None` is closing it, and so is anything that was not offered.
    pub fn finish(mut self) -> (Screen, impl FnOnce(ScreenAnswer) -> Option<MenuAnswer<T>>) {
        self.add(MenuItem::new(phrase(self.way_back)).icon("arrow-left"), Some(MenuAnswer::Back));
        let Self { title, items, meanings, .. } = self;
        let meaning =
            move |answer: ScreenAnswer| meanings.into_iter().nth(usize::try_from(answer.whole_number()? - 1).ok()?)?;
        (Screen::Menu { title, items }, meaning)
    }
}
