//! A menu, with what each of its options means.

use std::ops::Range;

use crate::rules::screen::{MenuItem, Screen, ScreenAnswer, Text, phrase};

const PAGE_SIZE: usize = 10;

/// A page of a long menu, counted from 0.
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
    /// The places of its rows in the whole list, and of one more, which tells whether there is a next page.
    pub fn rows(self) -> Range<usize> {
        let first = self.0.saturating_mul(PAGE_SIZE);
        first..first.saturating_add(PAGE_SIZE + 1)
    }

    /// Takes those rows from a list that is at hand.
    pub fn of<T>(self, all: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        all.into_iter().take(self.rows().end).skip(self.rows().start)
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

    /// Adds the rows that [`Page::rows`] names, and the ways to turn the page. A row with no meaning is only a line.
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

    /// Gives the screen, and a function that reads its answer. Closing it, or anything not offered, reads as `None`.
    pub fn finish(mut self) -> (Screen, impl FnOnce(ScreenAnswer) -> Option<MenuAnswer<T>>) {
        self.add(MenuItem::new(phrase(self.way_back)).icon("arrow-left"), Some(MenuAnswer::Back));
        let Self { title, items, meanings, .. } = self;
        let meaning =
            move |answer: ScreenAnswer| meanings.into_iter().nth(usize::try_from(answer.whole_number()? - 1).ok()?)?;
        (Screen::Menu { title, items }, meaning)
    }
}
