use crate::rules::terminal::menu::{DESCRIBED_ROW, MENU_HEIGHT, Menu, MenuAnswer, Page, TITLE_ROW};
use crate::rules::terminal::screen::{MenuItem, Screen, ScreenAnswer, plain};

fn menu(lines: usize, total: usize, page: usize) -> Menu<usize> {
    let mut menu = Menu::new(plain(""));
    let item = || MenuItem::new(plain("")).about(plain(""));
    (0..lines).for_each(|_| menu.line(item()));
    menu.list(Page(page), (0..total).map(|row| (item(), Some(row))));
    menu
}

#[test]
fn every_page_fits_and_every_row_is_on_one() {
    for (lines, total) in (0..=7).flat_map(|lines| (0..40).map(move |total| (lines, total))) {
        let mut seen = Vec::new();
        for page in 0..menu(lines, total, 0).page_count {
            let menu = menu(lines, total, page);
            seen.extend(menu.rows.iter().filter_map(|(_, meaning)| {
                if let Some(MenuAnswer::Chosen(row)) = meaning { Some(*row) } else { None }
            }));
            let Screen::Menu { items, .. } = menu.finish().0 else { unreachable!() };
            let height: usize =
                items.iter().map(|item| if item.description.is_some() { DESCRIBED_ROW } else { TITLE_ROW }).sum();
            assert!(height <= MENU_HEIGHT, "{lines} lines, page {page} of {total} rows");
        }
        assert_eq!(seen, (0..total).collect::<Vec<_>>());
    }
}

#[test]
fn a_page_that_is_gone_gives_the_last() {
    assert_eq!((menu(0, 9, 5).page, menu(0, 3, 5).page), (1, 0));
}

#[test]
fn only_what_was_offered_is_an_answer() {
    let read = |menu: Menu<usize>, number| menu.finish().1(ScreenAnswer::Number(number));
    assert!(matches!(read(menu(1, 2, 0), 0.0), Some(MenuAnswer::Back)));
    assert!(matches!(read(menu(1, 2, 0), 3.0), Some(MenuAnswer::Chosen(1))));
    assert!([1.0, 4.0, -1.0, 2.5].into_iter().all(|number| read(menu(1, 2, 0), number).is_none()));
    assert!(read(Menu::first(plain("")), 0.0).is_none());
}
