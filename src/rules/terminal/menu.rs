//! A menu, with what each of its options means. `ox_lib` shows no scrollbar, so a list is cut into pages that fit.
//!
//! Only the client knows how long a text is in its language. It shortens what would still not fit, in `lua/client/fit.lua`.

use std::ops::Range;

use super::screen::{MenuItem, Screen, ScreenAnswer, Text, phrase, plain};

/// The height of `ox_lib`'s menu, and of its rows with the gap between them, in pixels.
pub(super) const MENU_HEIGHT: usize = 563;
pub(super) const TITLE_ROW: usize = 50;
pub(super) const DESCRIBED_ROW: usize = 73;
/// What each further line of a title adds.
const TITLE_LINE: usize = 19;

/// A page of a long menu, counted from 0.
#[derive(Clone, Copy, Default)]
pub struct Page(pub(super) usize);

/// What the rows of a list are like.
#[derive(Clone, Copy)]
pub enum RowSize {
    /// A name, and a line under it.
    Name,
    /// A title that may take two lines, and a line under it.
    Title,
    Sentence,
}

pub enum MenuAnswer<T> {
    Back,
    Turn(Page),
    Chosen(T),
}

/// A row, and what choosing it means. One with no meaning is only a line to read.
pub type MenuRow<T> = (MenuItem, Option<T>);

pub struct Menu<T> {
    title: Text,
    pub(super) rows: Vec<MenuRow<MenuAnswer<T>>>,
    pub(super) page: usize,
    pub(super) page_count: usize,
    has_back: bool,
}

impl<T> Menu<T> {
    pub fn new(title: Text) -> Self {
        Self { title, rows: Vec::new(), page: 0, page_count: 1, has_back: true }
    }

    /// A menu that has nothing to go back to.
    pub fn first(title: Text) -> Self {
        Self { has_back: false, ..Self::new(title) }
    }

    pub fn line(&mut self, item: MenuItem) {
        self.rows.push((item, None));
    }

    pub fn option(&mut self, item: MenuItem, meaning: T) {
        self.rows.push((item, Some(MenuAnswer::Chosen(meaning))));
    }

    /// Begins a list of `total` rows, and gives the places of those that are on `page`, for [`Self::add_rows`]. What
    /// the menu holds so far is on the first page only.
    pub fn begin_list(&mut self, Page(page): Page, total: usize, size: RowSize) -> Range<usize> {
        let height = |(item, _): &MenuRow<_>| if item.description.is_some() { DESCRIBED_ROW } else { TITLE_ROW };
        let room = MENU_HEIGHT.saturating_sub(self.rows.iter().map(height).sum());
        let row = match size {
            RowSize::Name => DESCRIBED_ROW,
            RowSize::Title => DESCRIBED_ROW + TITLE_LINE,
            RowSize::Sentence => DESCRIBED_ROW + 2 * TITLE_LINE,
        };
        if total <= room / row {
            return 0..total;
        }
        let on_first = room.saturating_sub(TITLE_ROW) / row;
        let on_others = (MENU_HEIGHT - 2 * TITLE_ROW) / row;
        self.page_count = 1 + (total - on_first).div_ceil(on_others);
        self.page = page.min(self.page_count - 1);
        if self.page == 0 {
            return 0..on_first;
        }
        self.rows.clear();
        let start = on_first + (self.page - 1) * on_others;
        start..total.min(start + on_others)
    }

    pub fn add_rows(&mut self, rows: impl IntoIterator<Item = MenuRow<T>>) {
        self.rows.extend(rows.into_iter().map(|(item, meaning)| (item, meaning.map(MenuAnswer::Chosen))));
    }

    /// Adds a page of a list that is at hand.
    pub fn list(&mut self, page: Page, rows: impl IntoIterator<Item = MenuRow<T>>) {
        let mut rows = Vec::from_iter(rows);
        let shown = self.begin_list(page, rows.len(), RowSize::Name);
        self.add_rows(rows.drain(shown));
    }

    pub fn has_pages(&self) -> bool {
        self.page_count > 1
    }

    /// Gives the screen, and a function that reads its answer. Closing it, or anything not offered, reads as `None`.
    pub fn finish(mut self) -> (Screen, impl FnOnce(ScreenAnswer) -> Option<MenuAnswer<T>>) {
        let Self { page, page_count, has_back, .. } = self;
        if self.rows.is_empty() {
            self.line(MenuItem::new(phrase("menu.empty")));
        }
        let turn = |key, icon, page| (MenuItem::new(phrase(key)).icon(icon), Some(MenuAnswer::Turn(Page(page))));
        self.rows.extend((page + 1 < page_count).then(|| turn("menu.next", "angles-right", page + 1)));
        self.rows.extend(page.checked_sub(1).map(|previous| turn("menu.previous", "angles-left", previous)));
        let rows = self.rows.into_iter();
        let (items, meanings): (_, Vec<_>) =
            rows.map(|(item, meaning)| (MenuItem { read_only: meaning.is_none(), ..item }, meaning)).unzip();
        let title = if page_count > 1 {
            phrase("menu.page").with(self.title).with(plain(page + 1)).with(plain(page_count))
        } else {
            self.title
        };
        let meaning = move |answer: ScreenAnswer| {
            let place = usize::try_from(answer.whole_number()?).ok()?;
            [has_back.then_some(MenuAnswer::Back)].into_iter().chain(meanings).nth(place)?
        };
        (Screen::Menu { title, items, has_back }, meaning)
    }
}
