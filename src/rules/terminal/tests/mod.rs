mod menu;
mod screen;
